import { formatLocation } from "../../base/diagnostics/diagnostic.ts";
import type { TextOrigin } from "../../syntax/jinja/index.ts";
import { shortened } from "./jinja-places.ts";

/** Where macros wrote a text. The mistake may also lie in another macro of the same render, as one that gave an argument. */
export function macroNotes({ inMacros = [] }: TextOrigin, macroFiles: Iterable<string>): string[] {
  const chain = inMacros.map((at) => `in the macro "${at.macro}", at ${formatLocation(at)}`);
  return withMacroFilesNote(shortened(chain), macroFiles);
}

/** Adds a note for those of the files that no note names yet. */
export function withMacroFilesNote(notes: readonly string[], macroFiles: Iterable<string>): string[] {
  const others = [...new Set(macroFiles)].filter((file) => !notes.some((note) => note.includes(file)));
  return others.length > 0 ? [...notes, `the text uses macros of ${others.sort().join(", ")}`] : [...notes];
}
