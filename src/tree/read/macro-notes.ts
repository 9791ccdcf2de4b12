import { formatLocation } from "../../base/diagnostics/diagnostic.ts";
import type { Environment, TextOrigin } from "../../syntax/jinja/index.ts";
import { shortened } from "./jinja-places.ts";

/** Where macros wrote a text. The mistake may also lie in another macro that they call, so those files are named too. */
export function macroNotes(environment: Environment, { macro, inMacros = [] }: TextOrigin): string[] {
  const chain = inMacros.map((at) => `in the macro "${at.macro}", at ${formatLocation(at)}`);
  const others = filesReachedFrom(environment, macro).filter(
    (file) => !inMacros.some((at) => at.file === file),
  );
  return [
    ...shortened(chain),
    ...(others.length > 0 ? [`"${macro}" uses macros in ${others.join(", ")}`] : []),
  ];
}

/** Calls are found by their spelling, so this may also give a file whose macro did not run. */
function filesReachedFrom({ macros, onMacroLookup }: Environment, name: string | undefined): string[] {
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
  return [...new Set([...reached].map(({ file }) => file.source.file))];
}
