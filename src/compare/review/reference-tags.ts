import type { FieldChange } from "./result.ts";

/** True for an Ansible fix in which only tags changed, each of which ends in a reference that changed too. */
export function followsReferences(
  { field, state, lines }: FieldChange,
  others: readonly FieldChange[],
): boolean {
  const references = others.find((other) => other.field === "references");
  if (field !== "ansible" || state !== "changed" || !references) return false;
  const cited = references.lines.flatMap((line) => /^[-+]\w+ (.+) \(.*\)$/.exec(line)?.[1] ?? []);
  return lines
    .filter((line) => /^[-+]/.test(line))
    .every((line) => {
      const tag = /^[-+] +- ([A-Z]\S*)$/.exec(line)?.[1];
      return cited.some((text) => tag === text || tag?.endsWith(`-${text.replaceAll(" ", "_")}`));
    });
}
