/** Warns of what an author wrote in valid YAML, and the parsed value lacks. */
import type { DiagnosticCode } from "../../base/diagnostics/codes.ts";
import { formatLocation, warning } from "../../base/diagnostics/diagnostic.ts";
import type { Duplicate, Slip } from "../../syntax/yaml/index.ts";
import type { Reader } from "../reader.ts";
import type { Expansion } from "./place.ts";

/** In any other file than an Ansible fix, these are errors like every local tag. */
const ANSIBLE_TAGS = new Set(["!unsafe", "!vault", "!vault-encrypted"]);
const REMEDY = "put the whole value in quotes";

export function reportLosses(
  reader: Reader,
  source: Expansion,
  { duplicates, slips }: { readonly duplicates: readonly Duplicate[]; readonly slips: readonly Slip[] },
): void {
  for (const { key, first, second } of duplicates) {
    const { location } = source.placeOf(second, key.length);
    const other = `the first is at ${formatLocation(source.placeOf(first).location)}`;
    reader.report(warning("duplicate-key", `"${key}" is given twice; the last wins`, location, [other]));
  }
  for (const slip of slips) {
    if (slip.kind === "local-tag" && ANSIBLE_TAGS.has(slip.tag)) continue;
    const { code, message } = describe(slip);
    const { location, notes } = source.placeOf(slip.start, slip.end - slip.start);
    reader.report(warning(code, message, location, [REMEDY, ...notes]));
  }
}

function describe(slip: Slip): { code: DiagnosticCode; message: string } {
  switch (slip.kind) {
    case "lone-tag":
      return { code: "yaml-tag", message: 'YAML takes this "!" for a tag, and drops it: nothing is negated' };
    case "local-tag":
      return {
        code: "yaml-tag",
        message: `YAML takes "${slip.tag}" for a tag, and Ansible knows no such tag`,
      };
    case "cut-by-comment":
      return {
        code: "yaml-comment",
        message: 'YAML takes this "#" for a comment, and the value ends before it',
      };
  }
}
