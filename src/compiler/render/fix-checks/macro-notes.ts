import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { withMacroFilesNote } from "../../../tree/read/macro-notes.ts";
import { Reader } from "../../../tree/reader.ts";

/**
 * A finding points into the file that was rendered, but a quote or a `fi` may be missing in any macro that it calls.
 * This adds the files of those macros, which it learns by having `expand` render the file again.
 */
export async function withMacroFiles(
  reader: Reader,
  findings: readonly Diagnostic[],
  expand: (reader: Reader) => Promise<unknown>,
): Promise<readonly Diagnostic[]> {
  const probe = new Reader(reader.scope);
  await expand(probe);
  const files = [...probe.reads].flatMap((read) => {
    const [, name, folder = ""] = /^macro:([^@]*)@?(.*)/.exec(read) ?? [];
    return (name && reader.scope.tree.macrosWith(folder).fileOf(name)) || [];
  });
  return findings.map((found) => ({ ...found, notes: withMacroFilesNote(found.notes, files) }));
}
