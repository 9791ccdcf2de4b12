/** What a file names of the world around it, in every branch, without rendering it. */
import { parseTemplate } from "./syntax/parser.ts";
import type { Call, Expression, Statement } from "./syntax/tree.ts";
import { errorOf, type Template } from "./template.ts";

/** How a call passes its arguments. */
export interface CallShape {
  readonly name: string;
  readonly positional: number;
  readonly keywords: readonly string[];
  /** With `*list` or `**dict`, it may pass anything. */
  readonly spreads: boolean;
}

export interface References {
  /** Each name that is read, with the fixed keys that follow it: `a.b["c"][d]` gives "a.b.c" and "d". */
  readonly paths: ReadonlySet<string>;
  readonly calls: readonly CallShape[];
}

/** Names that a file sets for itself count too. A file that does not parse has none. */
export function referencesIn(templates: readonly Template[]): References {
  const paths = new Set<string>();
  const calls: CallShape[] = [];
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    const node = value as Expression | Statement;
    const path = pathOf(node);
    if (path !== undefined) paths.add(path);
    else if (node.typename !== "FunCall") Object.values(value).forEach(visit);
    else {
      const { callee, args } = node;
      if (callee.typename === "Symbol") calls.push(shapeOf(callee.name, node));
      // A method, as in `a.items()`, is no key.
      visit(callee.typename === "Attribute" ? callee.target : callee);
      visit(args);
    }
  };
  for (const { plain, source } of templates) if (!plain) errorOf(() => visit(parseTemplate(source)));
  return { paths, calls };
}

function pathOf(node: Expression | Statement): string | undefined {
  if (node.typename === "Symbol") return node.name;
  if (node.typename !== "Attribute" && node.typename !== "Item") return undefined;
  const key =
    node.typename === "Attribute" ? node.name : node.key.typename === "Literal" ? node.key.value : undefined;
  const target = pathOf(node.target);
  return target !== undefined && typeof key === "string" ? `${target}.${key}` : undefined;
}

function shapeOf(name: string, { args }: Call): CallShape {
  return {
    name,
    positional: args.positional.length,
    keywords: args.keywords.map((keyword) => keyword.name),
    spreads: Boolean(args.spread ?? args.spreadKeywords),
  };
}
