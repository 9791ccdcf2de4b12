import { shellWord } from "../../base/shell.ts";
import type { Benchmark, BuiltProfile, Upgrade } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { nestable } from "../../syntax/shell/nesting.ts";
import type { OutputFile } from "./output-file.ts";
import { fixesOf, headerComment, upgradesOf } from "./profile-fixes.ts";
import { sharedBytes } from "./shared-bytes.ts";

const nestedFix = sharedBytes(nestable);

/**
 * Each fix gets a subshell, as it would get a process from the scanner: its `exit`, `exec`, `set -e` or `cd` reaches no
 * other. It gets no input, as that is the rest of the script when the script is piped to Bash.
 */
export function emitBashScript(benchmark: Benchmark, profile: BuiltProfile): OutputFile {
  const name = `${benchmark.product.id}-script-${profile.id}.sh`;
  const fixes = fixesOf(benchmark, profile, "bash");
  const steps = fixes.flatMap(({ rule, text }, index) => {
    const id = xccdfId(benchmark.product, "rule", rule.id);
    const progress = `${index + 1}/${fixes.length}: ${id}`;
    if (text === undefined) return `\necho ${shellWord(`No Bash fix for rule ${progress}`)} >&2\n`;
    return [
      `\n# BEGIN fix for '${id}'\n(\necho ${shellWord(`Remediating rule ${progress}`)} >&2\n`,
      nestedFix(benchmark, text),
      `) </dev/null\n# END fix for '${id}'\n`,
    ];
  });
  // That one fix does not see the variables of another is the intent.
  const directive = "# shellcheck disable=SC2030,SC2031";
  const header = `#!/usr/bin/env bash\n${directive}\n${headerComment(benchmark, profile, { kind: "Bash Remediation Script", usage: `sudo bash ${name}` })}`;
  const upgrades = upgradesOf(benchmark, profile).map(upgradeStep);
  return { path: `bash/${name}`, chunks: [header, ...upgrades, ...steps], executable: true };
}

function upgradeStep({ name, bash }: Upgrade): string {
  if (!bash) return "";
  const say = (text: string): string => `echo ${shellWord(text)} >&2`;
  const body = `(\n${say(`Upgrade step for ${name}`)}\n${nestable(bash.script.replace(/\n?$/, "\n"))})`;
  // After "||", Bash would ignore a "set -e" in the step.
  const verdict = `case $? in 0) ;; *) ${say(`The upgrade step for ${name} failed`)} ;; esac`;
  return `\nif ( ${bash.condition} ); then\n${body}\n${verdict}\nfi </dev/null\n`;
}
