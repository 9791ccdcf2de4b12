// Finds names in a file's text without rendering it. That covers every product at once, since both arms of an
// `if` count, and it is many times cheaper. A name that is put together at render time is missed.
import { blankStrings } from "../../syntax/jinja/tag-code.ts";
import { replaceTags, tagsIn } from "../../syntax/jinja/tags.ts";
import type { OwnedFile } from "./sources.ts";

/** The names that a rule, template, macro or check mentions. */
export interface Mentions {
  /** Inside Jinja tags or Python, where a macro or property can be read. */
  readonly code: readonly string[];
  /** Anywhere, as the id of a variable or check can be. */
  readonly ids: readonly string[];
}

export interface NamesInFile {
  readonly mentions?: Mentions;
  readonly macros?: readonly (readonly [name: string, mentions: Mentions])[];
  readonly properties?: readonly string[];
  readonly templates?: readonly string[];
  /** The plain values that a rule gives its template. */
  readonly values?: readonly string[];
}

/** A template that asks which variable it was given does not thereby read that variable for every rule. */
const COMPARED = /[=!]= *["'][\w-]+["']/g;
const TEMPLATE_BLOCK = /^( *)template:.*(?:\n(?:\1 .*|\{\{.*|#.*|))*/gm;

export function namesInFile({ kind, path }: OwnedFile, source: string): NamesInFile {
  const text = replaceTags(source, ({ kind }, written) => (kind === "comment" ? "" : written));
  if (kind === "product") return { properties: captures(text, /^(\w+):/gm) };
  if (kind === "property") return { properties: captures(text, /^ +(\w+):/gm) };
  if (kind === "macro") {
    // What stands between two macros counts as part of the first.
    const heads = tagsIn(text).filter(({ keyword }) => keyword === "macro");
    return {
      macros: heads.map(({ code, start }, index) => [
        /^macro\s+(\w+)/.exec(code)?.[1] ?? "",
        mentionsIn(text.slice(start, heads[index + 1]?.start), path),
      ]),
    };
  }
  const mentions = mentionsIn(text, path);
  if (!/\/rule\.ya?ml$/.test(path)) return { mentions };
  const uses = (text.match(TEMPLATE_BLOCK) ?? []).join("\n");
  return {
    mentions,
    templates: captures(uses, /\bname(?:@\w+)?:\s*["']?([\w.-]+)/g),
    values: captures(uses, /: +["']?([\w.-]+)["']? *(?:[,}]|$)/gm),
  };
}

function mentionsIn(text: string, path: string): Mentions {
  const code = path.endsWith(".py")
    ? (text.match(/env_yaml(?:\.get\(|\[)\s*["']\w+/g) ?? []).join(" ")
    : tagsIn(text)
        .map(({ code }) => blankStrings(code))
        .join(" ");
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
