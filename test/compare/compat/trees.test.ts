import { describe, expect, it } from "vitest";
import { compareReleases } from "../../../src/compare/compat/compare-releases.ts";
import { openRelease } from "../../../src/compare/compat/releases/open.ts";
import { TREE_CHECKS } from "../../../src/compare/compat/tree-checks/checks.ts";
import { judgeVersion } from "../../../src/compare/compat/version.ts";
import { makeTree, rule } from "../../support/tree.ts";

async function findings(old, next) {
  const releases = [await openRelease(makeTree(old)), await openRelease(makeTree(next))];
  try {
    return (await compareReleases(...releases)).findings;
  } finally {
    for (const release of releases) release.close();
  }
}

const policy = (controls, levels = "[{id: low}]") => ({
  "controls/pol.yml": `id: pol\ntitle: Policy\nlevels: ${levels}\ncontrols:\n${controls.map((text) => `  - {title: T, ${text}}\n`).join("")}`,
});
const macro = (head, body = "") => ({
  "content/macros/m.jinja": `{{% macro ${head} %}}${body}{{% endmacro %}}`,
});
const template = (parameters, languages = ["bash"], text = "true") => ({
  "content/templates/t/template.yml": `supported_languages: [${languages}]\n${parameters ? `parameters: {${parameters}}` : ""}\n`,
  ...Object.fromEntries(languages.map((language) => [`content/templates/t/${language}.template`, text])),
});
const caller = { "content/guide/bar/rule.yml": rule("template: {name: t, vars: {path: /x}}") };
const properties = (text) => ({ "content/properties/p.yml": `default: {${text}}\n` });
const migration = (text) => ({ "migrations.yml": `migrations:\n  - {version: 1.0.0, ${text}}\n` });
const A = "id: a, levels: [low], rules: [foo]";

/** By check: the old files, the new files, and each message, with "!" before one that breaks. */
const CASES = {
  "select-policy": [
    [policy([A]), {}, '!the policy "pol" was removed'],
    [{}, policy([A]), 'the policy "pol" was added'],
  ],
  "select-control": [
    [policy([A, "id: b, levels: []"]), policy([A]), '!the control "pol:b" was removed'],
    [policy([A]), policy(["id: a, levels: [low]"]), 'the control "pol:a" no longer selects foo'],
  ],
  "select-level": [
    [policy([A], "[{id: low}, {id: high}]"), policy([A]), '!the level "pol:all:high" was removed'],
    [
      policy([A], "[{id: low}, {id: high}]"),
      policy([A], "[{id: low}, {id: high, inherits_from: [low]}]"),
      'the level "pol:all:high" now holds a',
    ],
  ],
  "call-macro": [
    [macro("m()"), {}, '!the macro "m" was removed'],
    [macro("m(a, b=1)"), macro("m(a)"), '!the macro "m" lost its parameter "b"'],
    [macro("m(a=1)"), macro("m(a)"), '!the macro "m" now requires "a"'],
    [macro("m(a)"), macro("m(a, b)"), '!the macro "m" requires the new parameter "b"'],
    [
      macro("m(a=1)"),
      macro("m(b=1, a=1)"),
      '!the macro "m" takes "a" as argument 2, not 1',
      'the macro "m" has the new optional parameter "b"',
    ],
    [macro("m()", "{{{ caller() }}}"), macro("m()"), '!the macro "m" no longer takes a call block'],
    [macro("m(a=1)"), macro("m(a=2)"), 'the macro "m" has another default for "a"'],
    [macro("m(a=[1])"), macro("m( a = [1] )", "other text")],
    [macro("_private()"), {}],
  ],
  "call-template": [
    [template("a: {}"), {}, '!the template "t" was removed'],
    [template("a: {}", ["bash", "ansible"]), template("a: {}"), '!the template "t" no longer gives ansible'],
    [template("a: {}, b: {}"), template("a: {}"), '!the template "t" no longer takes "b"'],
    [template("a: {}"), template("a: {required: true}"), '!the template "t" now requires "a"'],
    [
      template("a: {allowed: [x, z]}"),
      template("a: {allowed: [x]}"),
      '!the template "t" no longer allows z for "a"',
    ],
    [
      template("a: {}"),
      template("a: {type: list}"),
      '!the template "t" wants the type list, not string, for "a"',
    ],
    [template("a: {allowed: [x]}"), template("a: {allowed: [x, z]}")],
    [template("a: {}"), template("a: {}, b: {}"), 'the template "t" has the new optional parameter "b"'],
    [
      template("a: {required: true}"),
      { ...template("b: {required: true}"), ...migration("kind: template-parameter, of: t, from: a, to: b") },
      'the template "t" takes "a" as "b" now; the old name still works',
    ],
    [
      { ...caller, ...template("", ["bash"], "rm {{{ PATH }}}") },
      { ...caller, ...template("", ["bash"], "rm {{{ FILE }}}") },
      '!the template "t" no longer takes "path"',
    ],
  ],
  "read-property": [
    [properties("a: x"), {}, '!the property "a" was removed'],
    [properties("a: {b: x, c: x}"), properties("a: {b: x}"), '!the property "a.c" was removed'],
    [properties("a: x"), properties("a: [x]"), '!the property "a" was a string and is a list now'],
    [properties("a: x"), properties("a: z"), 'the property "a" changed from "x" to "z"'],
    [
      properties("a: x"),
      { ...properties("b: x"), ...migration("kind: property, from: a, to: b") },
      'the property "a" is "b" now; the old name still works',
    ],
  ],
};

describe.each(TREE_CHECKS.map(({ id }) => id))("%s", (check) => {
  it.each(CASES[check].map(([old, next, ...messages]) => [messages, old, next]))(
    "finds %j",
    async (messages, old, next) => {
      const found = await findings(old, next);
      expect(
        found.map(({ check, breaking, message }) => [check, `${breaking ? "!" : ""}${message}`]),
      ).toEqual(messages.map((message) => [check, message]));
    },
  );
});

it("names the successor that a migration declares, and sees no change in a control", async () => {
  const found = await findings(policy([A]), {
    ...policy(["id: a, levels: [low], rules: [bar]"]),
    ...migration("kind: rule, from: foo, to: bar"),
    "content/guide/foo": null,
    "content/guide/bar/rule.yml": rule(),
    "products/acme/profiles/base.profile": "title: A profile\ndescription: What.\nselections: [bar]\n",
  });
  expect(found.find(({ subject }) => subject === "foo").successors).toEqual(["bar"]);
  expect(found.map(({ check }) => check)).not.toContain("select-control");
});

it.each([
  ["1.2.3", "2.0.0", "major", "2.0.0", "sufficient"],
  ["1.2.3", "1.3.0", "major", "2.0.0", "too-low"],
  ["1.2.3", "1.2.3", "major", "2.0.0", "too-low"],
  ["1.2.3", "1.2.4", "minor", "1.3.0", "too-low"],
  ["1.2.3", "1.2.3", "minor", "1.3.0", "pending"],
  ["1.2.3", "1.2.3", "none", "1.2.3", "sufficient"],
  ["0.3.1", "0.3.2", "major", "0.4.0", "too-low"],
  ["0.3.1", "0.3.2", "minor", "0.3.2", "sufficient"],
  ["0.0.3", "0.0.4", "major", "0.0.4", "sufficient"],
  ["1.2", "2.0.0-rc.1", "major", "2.0.0", "sufficient"],
  ["2.0.0-rc.1", "2.0.0-rc.2", "major", "2.0.0", "sufficient"],
])("from %s to %s, a %s change needs %s: %s", (old, declared, bump, minimum, status) => {
  expect(judgeVersion(old, declared, bump)).toEqual({ old, declared, minimum, status });
});
