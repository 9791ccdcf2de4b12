import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gapAt, harmInShell } from "../../../src/syntax/shell/pasted-value.ts";
import { regionsOf } from "../../../src/syntax/shell/regions.ts";
import { scratch } from "../../support/tree.ts";

/** The value goes where the script has "VALUE". */
function harm(script, value) {
  const start = script.indexOf("VALUE");
  return harmInShell(value, gapAt(script, regionsOf(script), start, start + 5));
}

test.each([
  ["x='VALUE'", "Don't", "ends the single quotes"],
  ["x='VALUE'", 'a "b" $(c) `d`\n; \\', undefined],
  ["x='VALUE'", "Don'\\''t", undefined],
  ['# it\'s\nx="VALUE"', "Don't; a|b", undefined],
  ['x="VALUE"', 'a"b', "ends the double quotes"],
  ['x="VALUE"', 'a\\"b \\$c ^d$', undefined],
  ['x="VALUE"', "$(id)", "runs a command"],
  ['x="VALUE"', "`id`", "runs a command"],
  ['x="VALUE"', "$HOME", 'is expanded at its "$"'],
  ['x="VALUE(id)"', "$", "runs a command"],
  ['x="VALUE"', "a\\", "escapes what follows it with its last backslash"],
  ["x=\"a 'VALUE'\"", "$(id)", "runs a command"],
  ["x=\"$(echo 'VALUE')\"", '"$(id)', undefined],
  ["x=\"$(case a in b) echo 'VALUE' ;; esac)\"", "'", "ends the single quotes"],
  ["x=`echo 'VALUE'`", "`", "ends the backticks"],
  ["x=$'VALUE'", "a\\'b", undefined],
  ["x=${y:-VALUE}", "}", "breaks out of the ${ }"],
  ["x=\"${y:-'VALUE'}\"", "$(id)", "runs a command"],
  ["x=$((VALUE << 1))", "a[$(id)]", "is no number, in arithmetic"],
  ["x=$((1 << 2))\ny='VALUE'", "'", "ends the single quotes"],
  ["x=$VALUE", "5", 'becomes the name of a shell variable, as it follows a "$"'],
  ["x=VALUE", "a reboot", "is cut at its first space, outside quotes"],
  ["if a; then local x=VALUE; fi", "a b", "is cut at its first space, outside quotes"],
  ["x=VALUE", "'a b'", undefined],
  ["for x in VALUE; do :; done", 'a b "c d"', undefined],
  ["x=(VALUE)", "a\nb", undefined],
  ["echo VALUE", "a\nb", "starts a new command with its line break"],
  ["echo VALUE", "a;b", 'has a ";" outside quotes, which the shell acts on'],
  ["echo VALUE >f", "a #b", "starts a comment"],
  ["echo VALUE", "don't, won't", "opens a quote"],
  ["[[ $x =~ VALUE ]]", "^(a|b)$", undefined],
  ["case $x in\n  a) ;;\n  VALUE) ;;\nesac", "b|c", undefined],
  ["case $x in a) echo VALUE ;; esac", "b|c", 'has a "|" outside quotes, which the shell acts on'],
  ["a # VALUE", "it's $(id)", undefined],
  ["a # VALUE", "b\nreboot", "ends the comment with its line break"],
  ["cat <<'E'\nVALUE\nE", "' \" $(id)\n\\", undefined],
  ["cat <<-'E'\nVALUE\nE", "a\n\tE\nreboot", "ends the here-document"],
  ["cat <<E\n'VALUE'\nE", "$(id)", "runs a command"],
  ["cat <<A <<'B'\nit's\nA\nVALUE\nB", "$(id)", undefined],
])("in %j, %j: %s", (script, value, effect) => {
  expect(harm(script, value)).toBe(effect);
});

test.each([
  "x='VALUE'",
  'x="VALUE"',
  "x=VALUE",
  "x=$'VALUE'",
  'x="$(echo "VALUE")"',
  "x=`echo 'VALUE'`",
  'x=`echo "VALUE"`',
  'x="${y:-VALUE}"',
  "x=\"${y:-'VALUE'}\"",
  "x=(VALUE)",
  ": VALUE",
  ": # VALUE",
  "read -r x <<E\nVALUE\nE",
  "read -r x <<'E'\nVALUE\nE",
])("no value that passes in %j makes Bash run or expand anything", (script) => {
  const pieces = [..."'\"`\\$(){} \n;#|E", "ran", "$(ran)", "`ran`", "$unset", "\\'", '\\"', "'\\''"];
  const value = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((parts) => parts.join(""));
  const numRuns = Number(process.env.CONTENT_SHELL_RUNS ?? 80);
  const passing = [...new Set(fc.sample(value, { seed: 1, numRuns }))].filter((each) => !harm(script, each));
  expect(passing.length).toBeGreaterThan(5);

  // Without a PATH, a word that is run by mistake can only cause a message.
  const judge = `set -u; PATH=; ran() { echo RAN >&2; }
    while IFS= read -r -d '' script; do
      said=$(eval "$script"$'\\necho end' 2>&1 </dev/null)
      [[ $said == end ]] || printf '%q\\n' "$script"
    done`;
  const input = passing.map((each) => `${script.replace("VALUE", () => each)}\0`).join("");
  expect(
    spawnSync("bash", ["--norc", "-c", judge], { input, encoding: "utf8", cwd: scratch() }),
  ).toMatchObject({
    stdout: "",
    stderr: "",
  });
});
