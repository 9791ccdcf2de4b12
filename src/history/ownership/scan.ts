// Finds names in a file's text without rendering it. That covers every product at once, since both arms of an
// `if` count, and it is many times cheaper. A name that is put together at render time is missed.
import { isRuleFile, type Source } from "./walk.ts";

/** The names that a rule, template, macro or check mentions. */
export interface Mentions {
  /** Inside Jinja tags or Python, where a macro or property can be read. */
  readonly code: readonly string[];
  /** Anywhere, as the id of a variable or check can be. */
  readonly ids: readonly string[];
}

export interface Scan {
  readonly mentions?: Mentions;
  readonly macros?: readonly (readonly [name: string, mentions: Mentions])[];
  readonly properties?: readonly string[];
  readonly templates?: readonly string[];
  /** The plain values that a rule gives its template. */
  readonly values?: readonly string[];
  readonly formerly?: readonly string[];
}

const COMMENT = /\{\{#[^]*?#\}\}/g;
const TAG = /\{\{\{[^]*?\}\}\}|\{\{%[^]*?%\}\}/g;
const STRING = /"[^"\n]*"|'[^'\n]*'/g;
/** A template that asks which variable it was given does not thereby read that variable for every rule. */
const COMPARED = /[=!]= *["'][\w-]+["']/g;
const MACRO = /\{\{%[-+]?\s*macro\s+(\w+)/;
const TEMPLATE_BLOCK = /^( *)template:.*(?:\n(?:\1 .*|\{\{.*|#.*|))*/gm;

export function scanSource({ kind, path }: Source, source: string): Scan {
  const text = source.replace(COMMENT, "");
  if (kind === "product") return { properties: captures(text, /^(\w+):/gm) };
  if (kind === "property") return { properties: captures(text, /^ +(\w+):/gm) };
  if (kind === "macro") {
    const pieces = text.split(new RegExp(`(?=${MACRO.source})`));
    return {
      macros: pieces.flatMap((piece) => {
        const name = MACRO.exec(piece)?.[1];
        return name === undefined ? [] : [[name, mentionsIn(piece, path)] as const];
      }),
    };
  }
  const mentions = mentionsIn(text, path);
  if (!isRuleFile(path)) return { mentions };
  const uses = (text.match(TEMPLATE_BLOCK) ?? []).join("\n");
  return {
    mentions,
    templates: captures(uses, /\bname(?:@\w+)?:\s*["']?([\w.-]+)/g),
    values: captures(uses, /: +["']?([\w.-]+)["']? *(?:[,}]|$)/gm),
    formerly:
      /^formerly:(\s*\[[^\]]*\]|.*(?:\n\s*- .*)*)/m
        .exec(text)?.[1]
        ?.replace(/#.*/g, "")
        .match(/\w[\w.-]*/g) ?? [],
  };
}

function mentionsIn(text: string, path: string): Mentions {
  const code = path.endsWith(".py")
    ? (text.match(/env_yaml(?:\.get\(|\[)\s*["']\w+/g) ?? []).join(" ")
    : (text.match(TAG) ?? []).join(" ").replace(STRING, "");
  return {
    code: [...new Set(code.match(/[A-Za-z_]\w*/g))],
    ids: [
      ...new Set(
        text
          .replace(COMPARED, "")
          .match(/\w+(?:-\w+)*/g)
          ?.filter((word) => word.includes("_")),
      ),
    ],
  };
}

function captures(text: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(text.matchAll(pattern), (match) => match[1] ?? ""))];
}
