/** What the code inside tags says, as far as its words tell without parsing it. */
import { STRING_PATTERN, type Tag } from "./tags.ts";

/** A name in a tag, and its offset in the text that the tag was found in. */
export interface NameUse {
  readonly name: string;
  readonly offset: number;
}

export const NAME_PATTERN = String.raw`[A-Za-z_\u00aa-\u1fff\u3040-\ud7ff][\w\u00aa-\u1fff\u3040-\ud7ff]*`;

const STRINGS = new RegExp(STRING_PATTERN, "g");
/** After a dot, a name is an attribute. */
const NAMES = new RegExp(String.raw`(?<![\w.])${NAME_PATTERN}`, "g");
const ASSIGNMENT = /\s*=(?!=)/y;
const RESERVED_WORDS = new Set(["and", "or", "not", "in", "is", "if", "else", "import", "as"]);
/** For each statement that binds names, the part of it after the keyword that holds them. */
const BINDING_PART = new Map([
  ["set", /^[^=]*/],
  ["for", /^.*?\bin\b/s],
  ["call", /^\s*\(.*\)(?=\s*\w)/s],
  ...["macro", "with", "import", "from"].map((keyword) => [keyword, /.*/s] as const),
]);

/** Code with each string literal, quotes and all, turned to as many spaces. */
export function blankStrings(code: string): string {
  return code.replace(STRINGS, (literal) => " ".repeat(literal.length));
}

/** Code with each string literal replaced. The literal is given with its quotes and escapes. */
export function replaceStrings(code: string, replacement: (literal: string) => string): string {
  return code.replace(STRINGS, replacement);
}

/**
 * The names that a tag may look up: variables, macros, filters and tests. Attributes are left out, and so is a
 * name before `=`, which is being set or is a keyword argument.
 */
export function namesRead({ kind, code, codeStart, keyword }: Tag): NameUse[] {
  if (kind === "comment") return [];
  const bare = blankStrings(code);
  return [...bare.matchAll(NAMES)].flatMap(({ 0: name, index }) => {
    ASSIGNMENT.lastIndex = index + name.length;
    const isRead = index >= keyword.length && !RESERVED_WORDS.has(name) && !ASSIGNMENT.test(bare);
    return isRead ? { name, offset: codeStart + index } : [];
  });
}

/**
 * The names that these tags may assign or import. Reading such a name may not read the property of that name. It
 * errs on the side of too many: a name in the default of a macro's parameter counts too.
 */
export function namesBound(tags: readonly Tag[]): Set<string> {
  const names = tags.flatMap(({ keyword, code }) => {
    const part = BINDING_PART.get(keyword)?.exec(blankStrings(code).slice(keyword.length));
    return part?.[0].match(NAMES) ?? [];
  });
  return new Set(names.filter((name) => !RESERVED_WORDS.has(name)));
}
