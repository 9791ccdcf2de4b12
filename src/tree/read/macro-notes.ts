import type { Environment } from "../../syntax/jinja/index.ts";

/**
 * A mistake in what a macro wrote may lie in that macro, or in one that it calls. This note names their files.
 * Calls are found by their spelling, so it may also name a file whose macro did not run.
 */
export function macroFileNotes({ macros, onMacroLookup }: Environment, name: string | undefined): string[] {
  const first = name === undefined ? undefined : macros.find(name);
  if (!first) return [];
  const reached = new Set([first]);
  for (const { file, range } of reached) {
    for (const [callee] of file.source.text.slice(range.start, range.end).matchAll(/\b\w+(?=\s*\()/g)) {
      onMacroLookup?.(callee);
      const macro = file.macros.get(callee) ?? macros.find(callee);
      if (macro) reached.add(macro);
    }
  }
  const [own, ...others] = new Set([...reached].map(({ file }) => file.source.file));
  return [`"${name}" is in ${own}${others.length > 0 ? `, and calls macros in ${others.join(", ")}` : ""}`];
}
