import { applyEdits, type TextEdit } from "../../../syntax/edit/text.ts";
import { replaceStrings } from "../../../syntax/jinja/tag-code.ts";
import { replaceTags } from "../../../syntax/jinja/tags.ts";
import { builtPattern } from "../mentions/patterns.ts";

/** These patterns run on text whose Jinja expressions are masked, so that one can be a part of a name. */
const NAME = String.raw`([^"<>\s]+)`;
const DECLARATION = new RegExp(String.raw`<([\w:-]+)\s(?:[^<>]*?\s)?id="${NAME}"`, "dg");
const USE = new RegExp(
  String.raw`(?:\s(?:id|(?:definition|test|object|state|var)_ref)="|<(?:[\w-]+:)?(?:filter[^<>]*|object_reference|var_ref)>\s*)${NAME}`,
  "dg",
);

/**
 * OVAL shorthand for a rule under another id. With a suffix, all else that the file defines is renamed too, so that
 * it can stand beside the original. An external variable is named for its XCCDF value, and stays.
 */
export function renameInOval(text: string, from: string, to: string, suffix?: string): string {
  // Elements inside statements and macro arguments count too, so only the expressions without markup are masked.
  const masked = replaceTags(text, ({ kind, code }, written) =>
    kind === "expression" && !/<[\w:-]+[\s>]/.test(code) ? "_".repeat(written.length) : written,
  );
  const declarations = [...masked.matchAll(DECLARATION)];
  const namesOf = (external: boolean): string[] =>
    declarations.flatMap(({ 1: element = "", indices }) =>
      element.endsWith("external_variable") === external ? text.slice(...(indices?.[2] ?? [0, 0])) : [],
    );
  const external = namesOf(true);
  const own = namesOf(false).filter((name) => !/rule_id/.test(name));
  const mayBe = (a: string, b: string): boolean => /^\w|\w$/.test(a) && builtPattern(a).test(b);
  const isOwn = (name: string): boolean =>
    !external.includes(name) &&
    !/rule_id/.test(name) &&
    own.some((other) => other === name || (other !== from && (mayBe(other, name) || mayBe(name, other))));

  const edits = [...masked.matchAll(USE)].flatMap(({ indices }): TextEdit[] => {
    const [start, end] = indices?.[1] ?? [0, 0];
    const name = text.slice(start, end);
    if (name === from && !external.includes(name)) return [{ start, end, replacement: to }];
    return suffix && isOwn(name) ? [{ start, end, replacement: `${name}_${suffix}` }] : [];
  });
  const renamed = (literal: string): string =>
    literal.slice(1, -1) === from ? literal[0] + to + literal[0] : literal;
  return replaceTags(applyEdits(text, edits), ({ kind }, written) =>
    kind === "comment" ? written : replaceStrings(written, renamed),
  );
}
