import { EvaluationError } from "../errors.ts";
import { str } from "../python/text.ts";
import type { Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { Body, FilterOrTest, MacroNode, Statement } from "../syntax/tree.ts";
import { nearMissCheck } from "../watch/near-misses.ts";
import { reportRunawayComment } from "../watch/stray-tags.ts";
import { checkPrinted, notePrintedNone } from "../watch/undefined-values.ts";
import { assign } from "./assignment.ts";
import { compileCall, compileCondition, compileExpression, compileFilterOrTest } from "./expressions.ts";
import { compileImport, compileInclude } from "./imports.ts";
import { compileFor } from "./loops.ts";
import { compileMacro, Macro, type MacroCode } from "./macros.ts";
import { Output, type TemplatePlace } from "./output.ts";
import type { Evaluate, Execute } from "./scope.ts";

/** Each statement is compiled when it first runs, so an untaken branch costs nothing. */
export function compileBody(node: Statement, source: TemplateSource): Execute {
  const statements = node.typename === "NodeList" ? node.children : [node];
  const compiled: Execute[] = [];
  return (scope, output) => {
    for (let index = 0, statement; (statement = statements[index]); index++) {
      try {
        (compiled[index] ??= compileStatement(statement, source))(scope, output);
      } catch (error) {
        throw source.locate(error, statement.colno);
      }
    }
  };
}

export function compileMacroCode(node: MacroNode, source: TemplateSource): MacroCode {
  return compileMacro(node, source, compileBody(node.body, source));
}

function compileStatement(node: Statement, source: TemplateSource): Execute {
  switch (node.typename) {
    case "TemplateData": {
      const { text } = node;
      const place: TemplatePlace = { source, offset: node.colno, literal: true };
      const check = node.raw ? undefined : nearMissCheck(source, node.colno, text);
      return (scope, output) => {
        check?.(scope);
        output.write(text, place);
      };
    }
    case "RunawayComment":
      return (scope) => reportRunawayComment(scope, source, node.colno);
    case "Output":
      return compilePrint(compileExpression(node.value, source), source, node.colno);
    case "NodeList":
      return compileBody(node, source);
    case "If": {
      const cond = compileCondition(node.cond, source);
      const body = compileBody(node.body, source);
      const otherwise = node.else_ && compileBody(node.else_, source);
      return (scope, output) => (cond(scope) ? body(scope, output) : otherwise?.(scope, output));
    }
    case "For":
      return compileFor(
        node,
        source,
        compileBody(node.body, source),
        node.else_ && compileBody(node.else_, source),
      );
    case "Set":
    case "SetBlock": {
      const { target } = node;
      const value =
        node.typename === "Set" ? compileExpression(node.value, source) : compileCapture(node, source);
      return (scope) => assign(scope, target, value(scope));
    }
    case "FilterBlock":
      return compilePrint(compileCapture(node, source), source, node.colno);
    case "Macro": {
      const { name } = node;
      const macro = compileClosure(node, source);
      return (scope) => assign(scope, name, macro(scope));
    }
    case "CallBlock":
      return compilePrint(
        compileCall(node.call, source, compileClosure(node.caller, source)),
        source,
        node.colno,
      );
    case "With": {
      const bindings = node.bindings.map(({ target, value }) => ({
        target,
        value: compileExpression(value, source),
      }));
      const body = compileBody(node.body, source);
      return (scope, output) => {
        const inner = scope.child();
        for (const { target, value } of bindings) assign(inner, target, value(scope));
        body(inner, output);
      };
    }
    case "Include":
      return compileInclude(node, source);
    case "Import":
      return compileImport(node, source);
    case "Extends":
      throw new EvaluationError('"extends" is not supported; use "include" or a macro');
  }
}

function compilePrint(evaluate: Evaluate, source: TemplateSource, offset: number): Execute {
  const place: TemplatePlace = { source, offset, literal: false };
  return (scope, output) => {
    scope.run.lastMacro = undefined;
    const value = evaluate(scope);
    if (value === null) notePrintedNone(scope, source, offset);
    else if (typeof value !== "string") checkPrinted(scope, source, offset, value);
    output.write(str(value), place, scope.run.lastMacro);
  };
}

function compileClosure(node: MacroNode, source: TemplateSource): Evaluate {
  const code = compileMacroCode(node, source);
  return (scope) => new Macro(node.name, () => code, scope);
}

/** The text of a block, passed through its filters. */
function compileCapture(node: { body: Body; filters: FilterOrTest[] }, source: TemplateSource): Evaluate {
  const body = compileBody(node.body, source);
  const filters = node.filters.map((filter) => compileFilterOrTest(filter, source, "filter"));
  return (outer) => {
    const scope = outer.child();
    const output = new Output();
    body(scope, output);
    scope.run.lastMacro = undefined;
    return filters.reduce<Value>((value, filter) => filter(scope, value), output.text);
  };
}
