import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ansibleGuard, bashGuard, conditionOf } from "../../../src/model/applicability/conditions.ts";
import { parseExpression } from "../../../src/model/applicability/parse.ts";
import { buildStream } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { rule } from "../../support/tree.ts";
import { assignments, atom, expressionsOver, holds, SEEDED } from "./expressions.ts";

// Only conditions are run here, never a fix. They are made of `true`, `false` and `test`.
function inBash(conditions) {
  const input = conditions
    .map((condition) => `if ${condition}; then echo true; else echo false; fi\n`)
    .join("");
  return execFileSync("bash", { input, encoding: "utf8" }).trim().split("\n").map(JSON.parse);
}

const JINJA = `
import json, sys, jinja2
holds = lambda text: jinja2.Environment().compile_expression(text)()
print(json.dumps([all(map(holds, when)) for when in json.load(sys.stdin)]))`;
const inJinja = (whens) =>
  JSON.parse(execFileSync("/usr/bin/python3", ["-c", JINJA], { input: JSON.stringify(whens) }));

/** The shapes that the condition of one CPE item can have, each with its truth. */
const BASH_ATOMS = new Map([
  ["true", true],
  ["false", false],
  ["! true", false],
  ["true || false", true],
  ["false || false", false],
  ["true && false", false],
  ["false && false || true", true],
  ["false; true", true],
  ["true; false", false],
  ["true\nfalse", false],
  ["{ true; } || ( false )", true],
  ["test '(' = '(' || test ')' = x", true],
]);
const ANSIBLE_ATOMS = new Map([
  ["true", true],
  ["false", false],
  ["not true", false],
  ["true or false", true],
  ["true and false", false],
  ["(true)or(false)or(false)", true],
  ["false if true else true", false],
  ["true if true else false", true],
  ['"(" == "(" or ")" == "x"', true],
]);

/** Every pair of shapes in every position, then a seeded sample of deep guards. */
function guardsOver(atoms) {
  const shapes = [...atoms.keys()].map(atom);
  const pairs = assignments(["p", "q"], shapes).flatMap(({ p, q }) => [
    { inherited: [], own: [p, q] },
    { inherited: [[p]], own: [q] },
    { inherited: [[p], [q]], own: [] },
    { inherited: [[p, q]], own: [] },
    ...["and", "or"].map((kind) => ({ inherited: [], own: [{ kind, operands: [p, q] }] })),
  ]);
  const platforms = fc.array(expressionsOver(fc.constantFrom(...shapes)), { minLength: 1, maxLength: 3 });
  const deep = fc.record({ inherited: fc.array(platforms, { maxLength: 2 }), own: platforms });
  return [...pairs, ...fc.sample(deep, { ...SEEDED, numRuns: 200 })];
}

function misjudged(language, atoms, write, evaluate) {
  const guards = guardsOver(atoms);
  const conditions = (platforms) =>
    platforms.map((platform) => conditionOf(platform, language, ({ name }) => name));
  const written = guards.map(({ inherited, own }) =>
    write({ inherited: inherited.map(conditions), own: conditions(own) }),
  );
  const anyHolds = (platforms) =>
    platforms.length === 0 || platforms.some((one) => holds(one, (name) => atoms.get(name)));
  const verdicts = evaluate(written);
  return written.filter(
    (_, at) => verdicts[at] !== [...guards[at].inherited, guards[at].own].every(anyHolds),
  );
}

test("Bash agrees with the meaning of every guard", () => {
  expect(misjudged("bash", BASH_ATOMS, bashGuard, inBash)).toEqual([]);
});

describeWith(["jinja2"], "Ansible", () => {
  test("Jinja2 agrees with the meaning of every guard", () => {
    expect(misjudged("ansible", ANSIBLE_ATOMS, ansibleGuard, inJinja)).toEqual([]);
  });
});

test("an atom that the language cannot test is left out", () => {
  const write = (source) =>
    conditionOf(parseExpression(source), "bash", ({ name }) => (name === "mute" ? "" : name));
  expect(write("a and not mute")).toBe("( a )");
  expect(bashGuard({ inherited: [[write("mute")]], own: [write("not mute")] })).toBe("");
});

test("a condition that is joined to nothing needs no brackets of its own", () => {
  const conditionOfAtom = ({ name }) => (name === "mute" ? "" : "x or y");
  expect(conditionOf(parseExpression("a and mute"), "ansible", conditionOfAtom)).toBe("( x or y )");
});

const FIX = "# platform = multi_platform_all\n:\n";
const item = (condition) => `name: cpe:/a:item\ncheck_id: present\nbash_conditional: '${condition}'\n`;

async function conditionOfFix(files) {
  const { fix } = await buildStream(files);
  return /^if (.*); then$/m.exec(fix("sh").text)[1];
}

test("a fix runs where all its groups apply, and one of its own platforms", async () => {
  const names = ["a", "b", "c", "d"];
  const condition = await conditionOfFix({
    ...Object.fromEntries(names.map((name) => [`content/applicability/${name}.yml`, item(`$${name}`)])),
    "content/guide/foo": null,
    "content/guide/outer/group.yml": "title: Outer\nplatform: a\n",
    "content/guide/outer/inner/group.yml": "title: Inner\nplatform: b\n",
    "content/guide/outer/inner/foo/rule.yml": rule("platforms: [c, d]\n"),
    "content/guide/outer/inner/foo/bash/shared.sh": FIX,
  });
  const cases = assignments(names);
  const filled = cases.map((truth) => condition.replace(/\$(\w)/g, (_, name) => truth[name]));
  expect(inBash(filled)).toEqual(cases.map(({ a, b, c, d }) => a && b && (c || d)));
});

test.each([
  ["true || false", "false", false],
  ["false", "false || true", false],
  ["true || false", "true", true],
])("with p as `%s` and q as `%s`, whether a fix for `p and q` runs is %s", async (p, q, runs) => {
  const condition = await conditionOfFix({
    "content/applicability/p.yml": item(p),
    "content/applicability/q.yml": item(q),
    "content/guide/foo/rule.yml": rule("platform: p and q\n"),
    "content/guide/foo/bash/shared.sh": FIX,
  });
  expect(inBash([condition])).toEqual([runs]);
});
