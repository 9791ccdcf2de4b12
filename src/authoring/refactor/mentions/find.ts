/**
 * Finds where a tree names a rule, so that a refactoring can rewrite the place or refuse. It searches the text before
 * Jinja, and so sees all products at once. `written.ts` finds the id where it is spelt out, and `built.ts` where Jinja
 * may put it together.
 */
import { builtMentions } from "./built.ts";
import type { RuleMention, RuleName } from "./mention.ts";
import type { SourceTexts } from "./source-texts.ts";
import { writtenMentions } from "./written.ts";

/** Every mention of a rule, but for the names in its own OVAL, which move with its folder. */
export function findMentions(texts: SourceTexts, rule: RuleName): RuleMention[] {
  return [...texts].flatMap(([path, text]) => [
    ...(text.includes(rule.id) ? writtenMentions(path, text, rule) : []),
    ...(path.startsWith(`${rule.dir}/`) ? [] : builtMentions(texts, path, text, rule.id)),
  ]);
}
