import { filesIn } from "../../tree/files.ts";
import { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";

/** DISA's own rule id for each STIG id, from the product's manual STIG among the tree's references. */
export const stigUnit = defineUnit("stig", (reader): Record<string, string> => {
  const file = stigFile(reader);
  const text = (file && reader.text(file)) ?? "";
  // XCCDF puts a rule's version before its prose, so this needs no parse of a megabyte.
  const rules = text.matchAll(
    /<(?:[\w.-]+:)?Rule\s[^>]*?\bid="([^"]+)"[^>]*>\s*<(?:[\w.-]+:)?version>([^<]+)</g,
  );
  return Object.fromEntries([...rules].map(([, ruleId = "", stigId = ""]) => [stigId, ruleId]));
});

/** The product's manual STIG, or DISA's SCAP content for it, from the highest layer that has one. */
export function stigFile(reader: Reader, form: "manual" | "scap" = "manual"): string | undefined {
  const prefixes = reader.product("lineage").map((id) => `disa-stig-${id}-`);
  const isWanted = (name: string): boolean =>
    prefixes.some((prefix) => name.startsWith(prefix)) && name.endsWith(`-xccdf-${form}.xml`);
  const [file] = reader.layers
    .toReversed()
    .flatMap(({ references }) => filesIn(reader, references, isWanted));
  return file;
}
