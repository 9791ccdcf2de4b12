import { filesIn } from "./files.ts";
import { defineUnit } from "./session.ts";

/** DISA's own rule id for each STIG id, from the product's manual STIG among the tree's references. */
export const stigUnit = defineUnit("stig", (reader): Record<string, string> => {
  const prefix = `disa-stig-${reader.product("id")}-`;
  const [file] = filesIn(
    reader,
    reader.layout.references,
    (name) => name.startsWith(prefix) && name.endsWith("-xccdf-manual.xml"),
  );
  const text = (file && reader.text(file)) ?? "";
  // XCCDF puts a rule's version before its prose, so this needs no parse of a megabyte.
  const rules = text.matchAll(
    /<(?:[\w.-]+:)?Rule\s[^>]*?\bid="([^"]+)"[^>]*>\s*<(?:[\w.-]+:)?version>([^<]+)</g,
  );
  return Object.fromEntries([...rules].map(([, ruleId = "", stigId = ""]) => [stigId, ruleId]));
});
