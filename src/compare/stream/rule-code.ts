// A rule's checks and fixes as lines that are equal exactly when the meaning is. `diff` and `compat` both compare these.
import { shortName } from "./document.ts";
import type { Fix, RuleCheck } from "./model.ts";
import { scriptLines, splitGuard, taskLines } from "./scripts.ts";

export function checkLines(check: RuleCheck): string[] {
  const content = check.content();
  const lines = content && check.system === "sce" ? scriptLines(content.join("\n")) : content;
  return [
    // Results name the OVAL definition, so people may depend on its id.
    ...pairs({ definition: check.system === "oval" ? check.name : undefined, ...check.attributes }),
    ...check.exports.map(({ name, valueId }) => `export ${shortName(valueId)} as ${name}`).sort(),
    ...(lines ?? [`not in the stream: ${check.href ?? ""} ${check.name ?? ""}`.trimEnd()]),
  ];
}

export function fixLines({ language, attributes, text }: Fix): string[] {
  const lines =
    language === "ansible"
      ? taskLines(text)
      : scriptLines(language === "bash" ? splitGuard(text).body : text);
  return [...pairs(attributes), ...lines];
}

/** The platform conditions of a Bash fix, which `fixLines` leaves out. */
export function guardLines({ language, text }: Fix): string[] {
  return language === "bash" ? splitGuard(text).guards : [];
}

/** A line `key=value` for each value that is set. */
export function pairs(record: object): string[] {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${JSON.stringify(value)}`);
}
