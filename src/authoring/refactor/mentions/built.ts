import { posix } from "node:path";
import { hasTags, maskTags, tagsIn } from "../../../syntax/jinja/tags.ts";
import type { RuleMention } from "./mention.ts";
import { builtPattern, literalPattern } from "./patterns.ts";
import type { SourceTexts } from "./source-texts.ts";

/**
 * The names that Jinja may complete to the id. `package_{{{ NAME }}}_installed` counts for `package_vim_installed`
 * if a file that can give values to this one holds "vim".
 */
export function builtMentions(texts: SourceTexts, path: string, text: string, id: string): RuleMention[] {
  if (!hasTags(text)) return [];
  // In these patterns, \0 is a character of a Jinja expression.
  const names = /\.(ya?ml|profile)$/.test(path)
    ? /^ *- +["']?!?([\w.\0-]*\0[\w-]*)(?:\.\w+=\w+)?["']? *$/dgm
    : /definition_ref="([\w.-]*\0[\w.\0-]*)"/dg;
  return [...maskTags(text, "\0").matchAll(names)].flatMap(({ indices }): RuleMention[] => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    const name = text.slice(start, end);
    const parts = builtPattern(name).exec(id)?.slice(1);
    if (!parts || parts.includes(id) || /rule_id/i.test(name)) return [];
    const valueSources = valueSourcesOf(texts, path, text.slice(0, start));
    const isGiven = (part: string): boolean => {
      const value = new RegExp(`["']${literalPattern(part)}["']|[:-] ${literalPattern(part)} *$`, "m");
      return valueSources.some((source) => value.test(source));
    };
    return parts.every(isGiven) ? [{ kind: "opaque", path, offset: start, start, end }] : [];
  });
}

/**
 * The texts that can give a file its values: itself, the products' properties, and the callers of its template or
 * macro.
 */
function valueSourcesOf(texts: SourceTexts, path: string, textBefore: string): string[] {
  const callee = path.endsWith(".template")
    ? posix.basename(posix.dirname(path))
    : tagsIn(textBefore)
        .findLast(({ keyword }) => keyword === "macro")
        ?.code.match(/^macro\s+(\w+)/)?.[1];
  const mayGiveValues = ([other, text]: [string, string]): boolean =>
    other === path ||
    /\/product\.ya?ml$|properties\//.test(other) ||
    (callee !== undefined && text.includes(callee));
  return [...texts].filter(mayGiveValues).map(([, text]) => text);
}
