import { expect, test } from "vitest";
import { rewriteKeys } from "../../../src/authoring/refactor/migrate/keys.ts";
import { findCycle } from "../../../src/model/migrations/chains.ts";
import type { Migration } from "../../../src/model/migrations/migration.ts";
import { formerValue, migrateValue } from "../../../src/model/migrations/values.ts";
import { parseYaml } from "../../../src/syntax/yaml/index.ts";

const move = (from, to, more = {}): Migration => ({ kind: "parameter", from, to, ...more });
const wrap = { when: { type: "string" }, becomes: { name: "FIXED", value: "$old" } };
const roles = [
  move("*._rules", "*._roles", { when: { type: "mapping" } }),
  move("*._roles", "*._bindings", { when: { type: "list" } }),
];

const CASES: [string, Migration[], string, string][] = [
  ["a rename", [move("a", "b")], "# top\na: 1 # why\nz: 2\n", "# top\nb: 1 # why\nz: 2\n"],
  ["the old wins", [move("a", "b")], "b: 2 # mine\na: 1\n", "# mine\nb: 1\n"],
  ["the oldest of a chain wins", [move("b", "c"), move("a", "b")], "a: 1\nb: 2\nc: 3\n", "c: 1\n"],
  [
    "a key moves down",
    [move("secret", "ref.name")],
    "secret: |\n  x\nz: 1\n",
    "ref:\n  name: |\n    x\nz: 1\n",
  ],
  [
    "into a mapping",
    [move("secret", "ref.name")],
    "ref:\n  key: k\nsecret: s\n",
    "ref:\n  name: s\n  key: k\n",
  ],
  ["in braces", [move("secret", "ref.name")], "{secret: s, ref: {key: k}}\n", "{ref: {name: s, key: k}}\n"],
  ["a key moves up", [move("a.b", "c")], "a:\n  b: [1]\nz: 1\n", "c: [1]\nz: 1\n"],
  ["a new shape", [move("x", "x", wrap)], "x: a, b # why\n", 'x: {name: FIXED, value: "a, b"} # why\n'],
  ["the new shape stays", [move("x", "x", wrap)], "x: {name: n}\n", "x: {name: n}\n"],
  [
    "a shape known by its keys keeps the others",
    [move("x", "x", { when: { keys: ["user"] }, becomes: { owner: { name: "$old.user" } } })],
    "x:\n  user: u # who\n  mode: m\n",
    "# who\nx: {mode: m, owner: {name: u}}\n",
  ],
  [
    "items of a list",
    [move("l.*.a", "l.*.b")],
    "l:\n  - a: 1\n  - b: 3\n    a: 2\n",
    "l:\n  - b: 1\n  - b: 2\n",
  ],
  [
    "a key that changes meaning",
    roles,
    "t:\n  _rules: {r: 1}\n  _roles: [x]\n",
    "t:\n  _roles: {r: 1}\n  _bindings: [x]\n",
  ],
  ["marks stay", [move("s.a", "s.b")], "=s:\n  ~a: 1\n", "=s:\n  ~b: 1\n"],
  ["a quoted word stays text", [move("x", "x", wrap)], "x: 'true'\n", "x: {name: FIXED, value: 'true'}\n"],
];

test.each(CASES)("%s, in data and in text", (_, migrations, before, after) => {
  const { value } = migrateValue(migrations, "parameter", parseYaml(before).value);
  expect(findCycle(migrations)).toBeUndefined();
  expect(value).toEqual(parseYaml(after).value);
  expect(migrateValue(migrations, "parameter", value).uses).toEqual([]);
  expect(rewriteKeys(before, () => [{ path: [], kind: "parameter", migrations }])).toBe(after);
});

test("each step of a chain points at what the author wrote", () => {
  const { uses } = migrateValue([move("a", "b"), move("b.x", "c")], "parameter", { a: { x: 1 }, c: 2 });
  expect(uses.map(({ path, overrides }) => [path, overrides])).toEqual([
    [["a"], false],
    [["a", "x"], true],
  ]);
});

test("a reader of an old property gets the old shape", () => {
  const migrations = [move("a", "b", { ...wrap, kind: "property" }), move("b", "c.d", { kind: "property" })];
  expect(formerValue(migrations, "a", { c: { d: { name: "n", value: "v" } } })).toBe("v");
  expect(formerValue(migrations, "a", {})).toBeUndefined();
});

test("a new shape that nothing tells from the old is a cycle", () => {
  expect(findCycle([move("x", "x", { becomes: ["$old"] })])).toHaveLength(1);
});
