import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compareVersions, satisfies } from "../../../src/model/applicability/versions.ts";
import { describeWith } from "../../support/tools.ts";

function pairs(pieces, count) {
  const part = fc.array(fc.constantFrom(...pieces), { maxLength: 4 }).map((tail) => `1${tail.join("")}`);
  const version = fc
    .tuple(fc.constantFrom("", "", "", "0:", "1:"), part, part)
    .map(([epoch, upstream, release]) => `${epoch}${upstream}-${release}`);
  const alike = fc
    .tuple(part, part, part)
    .map(([upstream, a, b]) => [`${upstream}-${a}`, `${upstream}-${b}`]);
  const known = [
    ["8.7p1-1", "8.7-1"],
    ["8.10-1", "8.9p1-1"],
    ["1:7.9p1-10", "8.2-1"],
    ["1.0~rc1-1", "1.0-1"],
  ];
  return [...known, ...fc.sample(fc.oneof(fc.tuple(version, version), alike), { numRuns: count, seed: 7 })];
}

const PIECES = [".", ".", "0", "1", "02", "10", "a", "p", "Z", "~", "+", "99999999999999999999"];
const ours = (order, cases) =>
  cases.map(([a, b]) => `${a} ${b} ${Math.sign(compareVersions(order, a, b)) || 0}`);
const input = (cases) => cases.map((pair) => `${pair.join(" ")}\n`).join("");

describeWith(["rpm"], "RPM order", () => {
  test("agrees with rpm", () => {
    const cases = pairs([...PIECES, "^", "_"], 3000);
    const lua = `for line in io.lines() do
      local a, b = line:match("(%S+) (%S+)")
      io.write(line, " ", rpm.vercmp(a, b), "\\n")
    end`;
    const theirs = execFileSync("rpm", ["--eval", `%{lua:${lua}}`], {
      input: input(cases),
      encoding: "utf8",
    });
    expect(ours("rpm", cases)).toEqual(theirs.trim().split("\n"));
  });
});

describeWith(["dpkg"], "dpkg order", () => {
  test("agrees with dpkg --compare-versions", () => {
    const cases = pairs(PIECES, 500);
    const script = `while read -r a b; do
      if dpkg --compare-versions "$a" lt "$b"; then echo "$a $b -1"
      elif dpkg --compare-versions "$a" eq "$b"; then echo "$a $b 0"
      else echo "$a $b 1"; fi
    done`;
    const theirs = execFileSync("sh", ["-c", script], { input: input(cases), encoding: "utf8" });
    expect(ours("dpkg", cases)).toEqual(theirs.trim().split("\n"));
  });
});

test.each([
  ["1.2.3-1.el8", ">", "1.2.3", "0", false],
  ["1.2.3-1.el8", "==", "1.2.3", "0", true],
  ["1.2.3-1.el8", ">", "1.2.3-1", "0", true],
  ["1:7.9p1-10", "<", "8.2", "1", true],
  ["1:7.9p1-10", "<", "8.2", "0", false],
  ["1:7.9p1-10", "<", "0:8.2", "1", false],
])("%s %s %s, with the declared epoch %s, is %s", (installed, comparison, version, epoch, expected) => {
  for (const order of ["rpm", "dpkg"]) {
    expect(satisfies(installed, { comparison, version }, { order, epoch })).toBe(expected);
  }
});
