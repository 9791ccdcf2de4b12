import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { allParse } from "../../../src/syntax/shell/batch.ts";
import { ShellParser } from "../../../src/syntax/shell/parser.ts";
import { scratch, writeFiles } from "../../support/tree.ts";

/** "line:column message", as an author would see it. */
async function verdictOn(script) {
  const fault = await new ShellParser().faultIn(script);
  const show = ({ offset, message }) => {
    const lines = script.slice(0, offset).split("\n");
    return `${lines.length}:${lines.at(-1).length + 1} ${message}`;
  };
  return fault && show(fault) + (fault.cause ? ` <- ${show(fault.cause)}` : "");
}

test.each([
  ["a\nif b; then\n  c\nd", '2:1 this "if" has no "fi"'],
  ["if a; then\n  if b; then\n    c\n  d\nfi", '2:3 this "if" has no "fi"'],
  ["for x in 1; do\n  if b; then\n    c\ndone", '4:1 unexpected token "done" <- 2:3 this "if" has no "fi"'],
  ["f() {\n  a\nb", '1:5 this "{" has no "}"'],
  ["case $x in\n  a) b ;;\nc", /^3:1 unexpected token "newline" <- 1:1 this "case" has no "esac"/],
  ["a\n  fi", '2:3 unexpected token "fi"'],
  ['echo "a\necho "b"\necho "c"', '1:6 this " is never closed'],
  ["a\necho it's\nb", "2:8 this ' is never closed"],
  ["x=$(a\nb\nc", '1:3 this "$(" has no ")"'],
  ["x=(a\nb", '1:3 this "(" has no ")"'],
  ["a\nb &&", "2:1 unexpected end of file"],
  ["a\ncat <<END\nb\n END", '2:5 this here-document never ends: no line holds "END" and nothing else'],
  ["if a; then\ncat <<END\nfi", /^2:5 this here-document never ends/],
  ["a\nb \\", "2:3 this backslash joins the last line to whatever follows"],
  ["a\n[[ b c ]]\nd", /^2:\d+ .*conditional binary operator expected/],
  ["a\n[[ b && ]]\nd", /^2:9 /],
  ["a\nx=(b; c)\nd", '2:5 unexpected token ";"'],
  ["rm !(a)\nshopt -s extglob", /^1:5 unexpected token "\("/],
  ["if a; then\n  shopt -s extglob\n  rm !(a)\nfi", /^3:7 unexpected token "\("/],
  ["shopt -s extglob\nrm !(a)\nfi", '3:1 unexpected token "fi"'],
])("%j is refused", async (script, verdict) => {
  expect(await verdictOn(script)).toEqual(
    typeof verdict === "string" ? verdict : expect.stringMatching(verdict),
  );
});

test.each([
  "",
  "# only a comment \\",
  "a \\\\",
  "a &",
  'echo $"translated"',
  "case $x in a) b ;; *) c ;; esac",
  "x=$(case a in b) c ;; esac)",
  "x=$(cat <<END\na\nEND)",
  "shopt -s nullglob extglob\nif a; then\n  rm !(a)\nfi",
])("%j is accepted", async (script) => {
  expect(await verdictOn(script)).toBeUndefined();
});

test.each([
  ["if a; then b", "fi"],
  ["(", ":)"],
  ["case a in b) c", "esac"],
  ["esac\ncase a in b) c"],
  [")\n( a"],
  ["echo 'a", "b'"],
  ['echo "a', 'b"'],
  ["echo ${a", "}"],
  ["x=(a", "b"],
  ["cat <<END", "END"],
  ["[[ ]]", "fi"],
])("the mistakes of %j and %j do not cancel out", async (...scripts) => {
  expect(await allParse(scripts)).toBe(false);
});

test("each script of a batch gets the verdict that Bash gives it alone", async () => {
  const pieces = [
    ..."a|if a; then a|fi|(|)|{ a|}|case a in a)|;;|esac|while a; do a|done|'|\"|`|$(|${a|$((1|))|x=(".split(
      "|",
    ),
    ...["cat <<E", "E", "[[ a", "]]", "&&", "# '", "a", "a", "a"],
  ];
  const script = fc.array(fc.tuple(fc.constantFrom(...pieces), fc.constantFrom("\n", "\n", " ")), {
    maxLength: 4,
  });
  const numRuns = Number(process.env.CONTENT_SHELL_RUNS ?? 60);
  const scripts = fc.sample(script, { seed: 1, numRuns }).map((parts) => parts.flat().join("").trimEnd());
  const isWhole = (text) => {
    const run = (input) => spawnSync("bash", ["-n", "-D"], { input, encoding: "utf8" });
    const { status, stderr } = run(`${text}\n`);
    return status === 0 && stderr === "" && run(`${text}\n: $"end"\n`).stdout.includes('"end"');
  };
  const expected = scripts.map((text) => [text, isWhole(text)]);
  expect(new Set(expected.map(([, whole]) => whole)).size).toBe(2);

  const parser = new ShellParser();
  expect(await Promise.all(scripts.map(async (text) => [text, !(await parser.faultIn(text))]))).toEqual(
    expected,
  );
});

test("a mistake is found among more text than one batch takes", async () => {
  const parser = new ShellParser();
  const scripts = ["a", "b", "if c", "d", "e"].map((last) => `${"# filler\n".repeat(40_000)}${last}`);
  const faults = await Promise.all(scripts.map((script) => parser.faultIn(script)));
  expect(faults.map((fault) => fault?.offset)).toEqual([undefined, undefined, 360_000, undefined, undefined]);
});

test("nothing runs, not even a start-up file", async () => {
  const dir = scratch();
  const touch = `touch ${join(dir, "ran")}`;
  vi.stubEnv("BASH_ENV", join(writeFiles(dir, { "start.sh": touch }), "start.sh"));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await verdictOn(`set +n\n${touch}\nx=$(${touch})\ncat <<E\n$(${touch})\nE`)).toBeUndefined();
  expect(existsSync(join(dir, "ran"))).toBe(false);
});

test("nesting without end is a mistake like any other", async () => {
  expect(await verdictOn('"${a:-'.repeat(5000))).toMatch(/^1:/);
});
