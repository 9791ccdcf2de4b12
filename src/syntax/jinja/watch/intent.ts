/**
 * What the tags around an expression show of its author's intent. `{{% if VALUE %}}PermitRootLogin {{{ VALUE }}}` asks
 * whether there is a value, and "no" is one.
 */
import type { TemplateSource } from "../source.ts";
import type { Expression } from "../syntax/tree.ts";
import { blankStrings } from "../tag-code.ts";
import { nextTagStart, tagAt, type Tag } from "../tags.ts";
import { spell } from "./spelling.ts";

const FILTERS = String.raw`(?:\s*\|\s*\w+|\.\w+\(\))*`;
const WITH_TEXT = String.raw`\s*(?:[=!]=|(?:not\s+)?in\b)\s*[[(]?\s*["']`;
const WITH_BOOLEAN = String.raw`\s*(?:[=!]=|is\s+(?:not\s+)?(?:sameas)?)\s*(?:[Tt]rue|[Ff]alse)\b`;
const SPACED_TEXT = /^["'](?: |%20|(?:\(\?:)?\[?\\s)|(?: |%20)["']$/;
const BEFORE_TEST = String.raw`\b(?:if|not|and)\s[\s(]*`;
const AFTER_TEST = String.raw`\s*(?:(?:and|or|is)\b|\|\s*(?:d|default|select|reject|selectattr|rejectattr)\b)`;

/** Many renders meet the same place of a macro or a template, and its tags are searched only for the first. */
const answers = new WeakMap<TemplateSource, Map<string, boolean>>();

function remembered(source: TemplateSource, question: string, answer: () => boolean): boolean {
  let known = answers.get(source);
  if (!known) answers.set(source, (known = new Map()));
  let found = known.get(question);
  if (found === undefined) known.set(question, (found = answer()));
  return found;
}

/** True if the test of `node`, or what it guards, also prints it, replaces it, or compares it with text. */
export function isUsedAsText(source: TemplateSource, node: Expression): boolean {
  const spelt = spell(node);
  if (spelt === undefined) return false;
  return remembered(source, `text ${spelt} ${node.colno}`, () => findUseAsText(source, node.colno, spelt));
}

function findUseAsText(source: TemplateSource, offset: number, spelt: string): boolean {
  const name = patternOf(spelt);
  const compared = new RegExp(name + FILTERS + WITH_TEXT);
  const passedOn = new RegExp(String.raw`(?<!${BEFORE_TEST})${name}(?!${AFTER_TEST}|\s*=)`);
  const replaced = new RegExp(String.raw`^set\s+${name}`);
  return tagsDecidedAt(source, offset).some(({ kind, keyword, code }, index) => {
    if (compared.test(code)) return true;
    if (index > 0 && replaced.test(code)) return true;
    if (kind !== "expression" && keyword !== "set") return false;
    // Only a subscript has a string literal in it, and the words of other literals are no uses.
    return passedOn.test(spelt.includes("'") ? code : blankStrings(code));
  });
}

/** True if the tag of `node` allows for both kinds of value, as `x == true or x == "true"` does. */
export function isAlsoComparedAs(
  kind: "text" | "boolean",
  source: TemplateSource,
  node: Expression,
): boolean {
  const spelt = spell(node);
  if (spelt === undefined) return false;
  const comparison = kind === "text" ? WITH_TEXT : WITH_BOOLEAN;
  return new RegExp(patternOf(spelt) + FILTERS + comparison).test(tagAround(source, node.colno)?.code ?? "");
}

/** The tag around an offset and, if it is an `if` or `elif`, the tags from there to its `endif`. */
function tagsDecidedAt(source: TemplateSource, offset: number): Tag[] {
  let tag = tagAround(source, offset);
  if (!tag) return [];
  const tags = [tag];
  for (let depth = tag.keyword === "if" || tag.keyword === "elif" ? 1 : 0; depth > 0;) {
    tag = tagAt(source.text, nextTagStart(source.text, tag.end));
    if (!tag) break;
    if (tag.kind !== "comment") tags.push(tag);
    depth += tag.keyword === "if" ? 1 : tag.keyword === "endif" ? -1 : 0;
  }
  return tags;
}

function tagAround({ text }: TemplateSource, offset: number): Tag | undefined {
  for (let start = offset; start > 0;) {
    start = text.lastIndexOf("{{", start - 1);
    const tag = start < 0 ? undefined : tagAt(text, start);
    if (tag && tag.end > offset) return tag;
  }
  return undefined;
}

/**
 * True if a file sets the name only to text with a space at one end, as in `{{% set flag = "-v " %}}`. Such a piece
 * brings its own separator so that it can be left out. The space may be spelt as in a URL or a pattern.
 */
export function isOptionalPiece(source: TemplateSource, name: string): boolean {
  return remembered(source, `piece ${name}`, () => {
    const setting = new RegExp(String.raw`\{\{%[-+]?\s*set\s+${name}\s*=\s*([^]*?)\s*-?%\}\}`, "g");
    const values = Array.from(source.text.matchAll(setting), ([, value = ""]) => value);
    return values.length > 0 && values.every((value) => SPACED_TEXT.test(value));
  });
}

/** True if some `if` of the file tests this very attribute or item, which shows that it is optional. */
export function isTestedSomewhere({ text }: TemplateSource, spelt: string): boolean {
  return new RegExp(String.raw`\b(?:el)?if\s+(?:not\s+)?${patternOf(spelt)}(?!\s*[=!]=)`).test(text);
}

/** Matches an expression as `spell` writes it, in either kind of quotes, where it is not part of a longer one. */
function patternOf(spelt: string): string {
  const escaped = spelt.replace(/\W/g, (sign) => (sign === "'" ? `["']` : `\\${sign}`));
  return String.raw`(?<![\w.])${escaped}(?![\w[]|\.\w+(?![\w(]))`;
}
