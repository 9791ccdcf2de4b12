import { EvaluationError } from "../errors.ts";
import { asString, Instance, iterate, Undefined, type Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { Import, Include } from "../syntax/tree.ts";
import { compileExpression } from "./expressions.ts";
import { Output } from "./output.ts";
import type { Execute, Scope } from "./scope.ts";

/** What an imported file defined at its top level. */
class Module extends Instance {
  readonly type = "module";
  readonly #scope: Scope | undefined;

  constructor(scope: Scope | undefined) {
    super();
    this.#scope = scope;
  }

  attribute(name: string): Value | undefined {
    return name.startsWith("_") ? undefined : this.#scope?.variables.get(name);
  }
}

/** The closure runs the first of the named files that exists, and returns the scope it ran in. */
export function compileInclude(
  node: Include | Import,
  source: TemplateSource,
): (scope: Scope, output: Output) => Scope | undefined {
  const template = compileExpression(node.template, source);
  return (scope, output) => {
    const { run } = scope;
    const named = template(scope);
    const paths = (typeof named === "string" || named instanceof Undefined ? [named] : iterate(named)).map(
      asString,
    );
    for (const path of paths) {
      const execute = run.load(path, source.file);
      if (!execute) continue;
      const inner = node.withContext ? scope.child() : run.isolatedScope();
      try {
        run.budget.enter();
        const site = run.watch.site(source, node.colno);
        run.watch.frame = { name: path, site };
        execute(inner, output);
        run.watch.frame = site.frame;
        run.budget.leave();
      } catch (error) {
        throw source.locateCall(error, node.colno, path);
      }
      return inner;
    }
    if (node.typename === "Include" && node.ignoreMissing) return undefined;
    throw new EvaluationError(`no template ${paths.map((path) => `"${path}"`).join(" or ")}`);
  };
}

export function compileImport(node: Import, source: TemplateSource): Execute {
  const { bind } = node;
  const include = compileInclude(node, source);
  return (scope) => {
    const module = new Module(include(scope, new Output()));
    if (typeof bind === "string") {
      scope.variables.set(bind, module);
      return;
    }
    for (const { name, alias } of bind) {
      const value = module.attribute(name);
      scope.variables.set(
        alias,
        value === undefined ? new Undefined(`the imported file has no "${name}"`) : value,
      );
    }
  };
}
