import { builtPattern, literalPattern } from "../mentions.ts";

const NAME = String.raw`((?:\{\{\{.*?\}\}\}|[^"<>\s])+)`;
const DECLARATION = new RegExp(String.raw`<([\w:-]+)\s(?:[^<>]*?\s)?id="${NAME}"`, "g");
const USE = new RegExp(
  String.raw`(\s(?:id|(?:definition|test|object|state|var)_ref)="|<(?:[\w-]+:)?(?:filter[^<>]*|object_reference|var_ref)>\s*)${NAME}`,
  "g",
);

/**
 * OVAL shorthand for a rule under another id. With a suffix, all else that the file defines is renamed too, so that
 * it can stand beside the original. An external variable is named for its XCCDF value, and stays.
 */
export function renameInOval(text: string, from: string, to: string, suffix?: string): string {
  const declarations = [...text.matchAll(DECLARATION)];
  const namesOf = (external: boolean): string[] =>
    declarations.flatMap(([, tag = "", name = ""]) =>
      tag.endsWith("external_variable") === external ? name : [],
    );
  const external = namesOf(true);
  const own = namesOf(false).filter((name) => !/rule_id/.test(name));
  const mayBe = (a: string, b: string): boolean => /^\w|\w$/.test(a) && builtPattern(a).test(b);
  const isOwn = (name: string): boolean =>
    !external.includes(name) &&
    !/rule_id/.test(name) &&
    own.some((other) => other === name || (other !== from && (mayBe(other, name) || mayBe(name, other))));

  return text
    .replace(USE, (whole, lead: string, name: string) => {
      if (name === from && !external.includes(name)) return lead + to;
      return suffix && isOwn(name) ? `${whole}_${suffix}` : whole;
    })
    .replace(/\{\{%[^]*?%\}\}|\{\{\{[^]*?\}\}\}/g, (code) =>
      code.replace(new RegExp(`(["'])${literalPattern(from)}\\1`, "g"), `$1${to}$1`),
    );
}
