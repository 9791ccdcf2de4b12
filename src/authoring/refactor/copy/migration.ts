import coerce from "semver/functions/coerce.js";
import { blocksAt, blocksOf } from "../../../syntax/edit/blocks.ts";
import { appendLines } from "../../../syntax/edit/collections.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { indented, insertLines } from "../../../syntax/edit/text.ts";
import type { Draft } from "../draft.ts";
import { editFile } from "../edit-yaml.ts";

/**
 * Declares that a rule became several, so that a tailoring which names it reaches them all. `formerly` would do the
 * same, but upstream's build rejects that key, and does not read this file. Returns the file.
 */
export function declareHeirs(
  draft: Draft,
  treeVersion: string,
  id: string,
  heirs: readonly string[],
): string {
  const file = draft.exists("migrations.yaml") ? "migrations.yaml" : "migrations.yml";
  if (!draft.exists(file)) draft.write(file, "migrations:\n");
  const version = coerce(treeVersion)?.version ?? "0.0.0";
  const lines = heirs.map(
    (heir) => `- { version: ${version}, kind: rule, from: ${spell(id, true)}, to: ${spell(heir, true)} }`,
  );
  editFile(draft, file, (text) => {
    const list = blocksAt(blocksOf(text), "migrations").at(-1);
    if (list) return appendLines(text, list, lines, 2);
    return insertLines(text, text.length, ["migrations:", ...indented(2, lines)]);
  });
  return file;
}
