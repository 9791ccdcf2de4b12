import { count } from "../../base/diagnostics/format.ts";
import { shellWord } from "../../base/shell.ts";
import type { Benchmark, BuiltProfile, Upgrade } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { nestable } from "../../syntax/shell/nesting.ts";
import { hasIndependentFixes } from "./independent-fixes.ts";
import type { OutputFile } from "./output-file.ts";
import { fixesOf, headerComment, type ProfileFix, upgradesOf } from "./profile-fixes.ts";
import { sharedBytes } from "./shared-bytes.ts";

const nestedFix = sharedBytes(nestable);

const PACKAGE_COMMAND = /^[^#\n]*\b(?:apt-get|apt|dnf|yum|zypper)(?: +-\S+)* +(?:install|remove|purge)\b/m;

/**
 * Each fix gets a subshell, as it would get a process from the scanner: its `exit`, `exec`, `set -e` or `cd` reaches no
 * other. It gets no input, as that is the rest of the script when the script is piped to Bash.
 */
export function emitBashScript(benchmark: Benchmark, profile: BuiltProfile): OutputFile {
  const name = `${benchmark.product.id}-script-${profile.id}.sh`;
  const areIndependent = hasIndependentFixes(benchmark.product);
  const inOrder = fixesOf(benchmark, profile, "bash");
  const fixes = areIndependent ? packagesFirst(inOrder) : inOrder;
  const steps = fixes.flatMap(({ rule, text }, index) => {
    const id = xccdfId(benchmark.product, "rule", rule.id);
    const progress = `${index + 1}/${fixes.length}: ${id}`;
    if (text === undefined) return `\necho ${shellWord(`No Bash fix for rule ${progress}`)} >&2\n`;
    return [
      `\n# BEGIN fix for '${id}'\n(\necho ${shellWord(`Remediating rule ${progress}`)} >&2\n`,
      nestedFix(benchmark, text),
      `) </dev/null\n${areIndependent ? onFailure(noteFailure(rule.id)) : ""}# END fix for '${id}'\n`,
    ];
  });
  // One fix is meant not to see the variables of another, and may define functions that it does not call by name.
  const directive = "# shellcheck disable=SC2030,SC2031,SC2317";
  const header = `#!/usr/bin/env bash\n${directive}\n${headerComment(benchmark, profile, { kind: "Bash Remediation Script", usage: `sudo bash ${name}` })}`;
  const upgrades = upgradesOf(benchmark, profile).map((upgrade) => upgradeStep(upgrade, areIndependent));
  const body = [...upgrades, ...steps];
  const ran = fixes.filter(({ text }) => text !== undefined).length;
  const chunks = areIndependent ? [header, "\nfailed_fixes=()\n", ...body, summary(ran)] : [header, ...body];
  return { path: `bash/${name}`, chunks, executable: true };
}

/** Packages decide which other rules apply. */
function packagesFirst(fixes: readonly ProfileFix[]): ProfileFix[] {
  const isOfPackages = ({ text = "" }: ProfileFix): boolean => PACKAGE_COMMAND.test(text);
  return [...fixes.filter(isOfPackages), ...fixes.filter((fix) => !isOfPackages(fix))];
}

/** To follow a subshell. After "||", Bash would ignore a "set -e" in it. */
function onFailure(commands: string): string {
  return `case $? in 0) ;; *) ${commands} ;; esac\n`;
}

function noteFailure(name: string): string {
  return `failed_fixes+=(${shellWord(name)})`;
}

function summary(ran: number): string {
  return `
if [[ \${failed_fixes[*]} ]]; then
    echo "Of ${count(ran, "fix", "fixes")}, these failed, and all others have run:" >&2
    printf '  %s\\n' "\${failed_fixes[@]}" >&2
    exit 1
fi
echo "Of ${count(ran, "fix", "fixes")}, none failed." >&2
`;
}

function upgradeStep({ name, bash }: Upgrade, isCounted: boolean): string {
  if (!bash) return "";
  const say = (text: string): string => `echo ${shellWord(text)} >&2`;
  const body = `(\n${say(`Upgrade step for ${name}`)}\n${nestable(bash.script.replace(/\n?$/, "\n"))})`;
  const noted = isCounted ? `; ${noteFailure(`the upgrade step for ${name}`)}` : "";
  const verdict = onFailure(say(`The upgrade step for ${name} failed`) + noted);
  return `\nif ( ${bash.condition} ); then\n${body}\n${verdict}fi </dev/null\n`;
}
