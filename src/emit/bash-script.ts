import type { Benchmark } from "../model/benchmark.ts";
import { xccdfId } from "../model/ids.ts";
import type { ResolvedProfile } from "../model/resolved.ts";
import { shellWord } from "../model/shell.ts";
import type { OutputFile } from "./output-file.ts";
import { fixesOf, headerComment } from "./profile-fixes.ts";

/** Each fix gets a subshell, as it would get a process from the scanner: its `exit` or `cd` reaches no other. */
export function emitBashScript(benchmark: Benchmark, profile: ResolvedProfile): OutputFile {
  const name = `${benchmark.product.id}-script-${profile.id}.sh`;
  const fixes = fixesOf(benchmark, profile, "bash");
  const steps = fixes.map(({ rule, text }, index) => {
    const id = xccdfId("rule", rule.id);
    const progress = `${index + 1}/${fixes.length}: ${id}`;
    if (text === undefined) return `\necho ${shellWord(`No Bash fix for rule ${progress}`)} >&2\n`;
    return `\n# BEGIN fix for '${id}'\n(\necho ${shellWord(`Remediating rule ${progress}`)} >&2\n${text})\n# END fix for '${id}'\n`;
  });
  // That one fix does not see the variables of another is the intent.
  const directive = "# shellcheck disable=SC2030,SC2031";
  const header = `#!/usr/bin/env bash\n${directive}\n${headerComment(benchmark, profile, `sudo bash ${name}`)}`;
  return { path: `bash/${name}`, chunks: [header + steps.join("")], executable: true };
}
