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

/** It is stored as JSON in the table `scans`. */
export interface NamesInFile {
  readonly mentions?: Mentions;
  /** The macros that the file defines. */
  readonly macros?: readonly { readonly name: string; readonly mentions: Mentions }[];
  /** The properties that the file defines. */
  readonly properties?: readonly string[];
  /** The templates that a rule uses. */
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
    const openingTags = tagsIn(text).filter(({ keyword }) => keyword === "macro");
    return {
      macros: openingTags.map(({ code, start }, index) => ({
        name: /^macro\s+(\w+)/.exec(code)?.[1] ?? "",
        mentions: mentionsIn(text.slice(start, openingTags[index + 1]?.start), path),
      })),
    };
  }
  const mentions = mentionsIn(text, path);
  if (!/\/rule\.ya?ml$/.test(path)) return { mentions };
  const templateBlocks = (text.match(TEMPLATE_BLOCK) ?? []).join("\n");
  return {
    mentions,
    templates: captures(templateBlocks, /\bname(?:@\w+)?:\s*["']?([\w.-]+)/g),
    values: captures(templateBlocks, /: +["']?([\w.-]+)["']? *(?:[,}]|$)/gm),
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
