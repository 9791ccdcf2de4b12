/** Why a fix cannot be exported. The message completes "skipped RULE: ...". */
export class Unexportable extends Error {}

type Lookup = (variable: string) => string | undefined;
type TemplateValue = string | readonly string[];
type TemplateNode = string | { readonly action: string; readonly body: TemplateNode[] };
/** `.` and the `$` variables. An inner scope inherits from the outer one. */
type Scope = Map<string, TemplateValue>;
/** Counts one step and the characters that it printed. */
type Spend = (characters: number) => void;

const MAX_RANGE_DEPTH = 100;
const MAX_WORK = 2_000_000;

/**
 * Fills a fix as the Compliance Operator does. `{{ URL-encoded text }}` is a file's content and a template of its
 * own: it is decoded, filled and encoded again. Then the whole text is filled.
 */
export function fillFix(text: string, lookup: Lookup): string {
  const withFiles = text.replace(/\{\{([^}]*)\}\}/g, (whole, inner: string) => {
    if (!/[%+]/.test(inner)) return whole;
    return pathEscape(fill(queryUnescape(inner.trim()), lookup));
  });
  return fill(withFiles, lookup);
}

function queryUnescape(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll("+", " "));
  } catch {
    throw new Unexportable(`"${text.slice(0, 40)}" is not URL-encoded UTF-8`);
  }
}

/** Go's `url.PathEscape`. */
function pathEscape(text: string): string {
  return encodeURIComponent(text)
    .replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%(24|26|2B|3A|3D|40)/g, (escape) => decodeURIComponent(escape));
}

function fill(text: string, lookup: Lookup): string {
  let work = -text.length;
  const spend: Spend = (characters) => {
    if ((work += characters + 1) > MAX_WORK) throw new Unexportable("its template expands to too much text");
  };
  return run(parse(text), new Map(), lookup, spend);
}

function parse(text: string): TemplateNode[] {
  const root: TemplateNode[] = [];
  const open = [root];
  const pieces = text.split(/(?:\s*\{\{-\s|\{\{)(.*?)(?:\s-\}\}\s*|\}\})/s);
  for (const [index, piece] of pieces.entries()) {
    const node = { action: piece.trim(), body: [] };
    if (index % 2 === 0) {
      if (piece.includes("{{")) throw new Unexportable('a "{{" is never closed');
      open.at(-1)?.push(piece);
    } else if (node.action === "end" && open.length > 1) open.pop();
    else if (/^(if|with|else|end|define|block)\b/.test(node.action)) throw unsupported(node.action);
    else if (!node.action.startsWith("/*")) {
      open.at(-1)?.push(node);
      if (/^range\s/.test(node.action)) open.push(node.body);
      if (open.length > MAX_RANGE_DEPTH + 1)
        throw new Unexportable(`{{range}} is nested more than ${MAX_RANGE_DEPTH} deep`);
    }
  }
  if (open.length > 1) throw new Unexportable("a {{range}} has no {{end}}");
  return root;
}

function run(nodes: readonly TemplateNode[], scope: Scope, lookup: Lookup, spend: Spend): string {
  const counted = (text: string): string => {
    spend(text.length);
    return text;
  };
  const print = (node: TemplateNode): string => {
    if (typeof node === "string") return counted(node);
    const [, range, name, pipeline = ""] = /^(range\s+)?(?:(\$\w+)\s*:=)?(.*)$/s.exec(node.action) ?? [];
    const value = evaluate(pipeline, scope, lookup);
    if (value === undefined) throw unsupported(node.action);
    if (range && typeof value !== "string") {
      const inner = (item: string): Scope => new Map(scope).set(".", item).set(name ?? ".", item);
      return value.map((item) => run(node.body, inner(item), lookup, spend)).join("");
    }
    if (!range && name) scope.set(name, value);
    else if (!range && typeof value === "string") return counted(value);
    else throw unsupported(node.action);
    return "";
  };
  return nodes.map(print).join("");
}

function evaluate(pipeline: string, scope: Scope, lookup: Lookup): TemplateValue | undefined {
  const [first = "", ...functions] = pipeline
    .trim()
    .replace(/^(\w+)\s+([.$]\w*)/, "$2|$1")
    .split(/\s*\|\s*/);
  let value = scope.get(first);
  // Inside a range the dot is the item, which has no fields.
  if (/^\.\w+$/.test(first) && !scope.has(".")) {
    value = lookup(first.slice(1));
    if (value === undefined) throw new Unexportable(`there is no variable "${first.slice(1)}"`);
  }
  for (const name of functions)
    value = name === "toArrayByComma" && typeof value === "string" ? value.split(",") : undefined;
  return value;
}

function unsupported(action: string): Unexportable {
  return new Unexportable(`the template action {{${action}}} is not supported`);
}
