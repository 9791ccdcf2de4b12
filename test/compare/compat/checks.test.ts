import { describe, expect, test } from "vitest";
import { CODE_CHECKS, STREAM_CHECKS } from "../../../src/compare/compat/checks.ts";
import {
  CCE,
  check,
  conflicts,
  EXPORT,
  fix,
  group,
  heir,
  inOtherNamespace,
  lines,
  off,
  on,
  platform,
  profile,
  R,
  refine,
  requires,
  rule,
  SUB,
  value,
  verdict,
} from "./streams.ts";

const [a, b, c] = ["a", "b", "c"].map((name) => rule(name));
const reader = rule("a", check("oval", EXPORT) + fix("sh", SUB));
const GROUP_OFF = '<select idref="xccdf_test_group_g" selected="false"/>';
const SEVERE = `<refine-rule idref="${R("a")}" severity="high"/>`;
const [X, Y] = [platform("x"), platform("y")];
const [S390X, X86] = [platform("is_s390x"), platform("is_x86_64")];
const NAMESPACE_BREAK =
  'break: ids now start with "xccdf_other_" and not "xccdf_test_", so tailorings and whatever else names a full id must change';
const migration = (...names) => ({ successors: { rule: new Map([["a", names]]) } });
const history = (...names) => ({
  history: new Map([
    ["a", names.map((name) => ({ name: name.replace("?", ""), inferred: name.endsWith("?") }))],
  ]),
});
const script = (text, attributes = "") =>
  `<check system="http://open-scap.org/page/SCE" ${attributes}><check-content>${text}</check-content></check>`;
const joined = (operator) =>
  `<complex-check operator="${operator}">${script("x")}${script("y")}</complex-check>`;
const tasks = (...bodies) => fix("ansible", bodies.map((body) => `- {${body}}\n`).join(""));
const guarded = (condition, text) =>
  fix(
    "sh",
    `# Remediation is applicable only in certain platforms\nif ${condition}; then\n\n${text}\n\nelse\n    >&amp;2 echo 'Remediation is not applicable, nothing was done'\nfi\n`,
  );
const [BASH_EDIT, ANSIBLE_EDIT] = ["bash", "ansible"].map((name) => [
  `change: the ${name} fix of "a" changed`,
]);

/** For each check: the old items, the new items, all that the check says of them, and options. */
const FIXTURES = {
  "namespace-changed": [
    [[a], inOtherNamespace([a]), [NAMESPACE_BREAK]],
    [[profile(), a], inOtherNamespace([profile(), a]), [NAMESPACE_BREAK], { tailor: on("a") }],
    [[a], inOtherNamespace([b]), []],
    [[a], [a, ...inOtherNamespace([a])], []],
  ],
  "check-changed": [
    [[rule("a", script("x"))], [rule("a", script("y"))], ['change: the sce check of "a" changed']],
    [
      [rule("a", script("x"))],
      [rule("a", script("x", 'negate="true"'))],
      ['change: the sce check of "a" changed'],
    ],
    [
      [rule("a", joined("AND"))],
      [rule("a", joined("OR"))],
      ['change: the logic that joins the checks of "a" changed'],
    ],
    [[rule("a", script("x"))], [rule("a", script("x  \n\n"))], []],
    [[rule("a", script("x"))], [a], []],
    [[rule("a", script("cat a.log var_b"))], [heir("b", "a", script("cat b.log var_b"))], []],
    [
      [rule("a", script("x"))],
      [heir("b", "a", script("x")), heir("c", "a", script("y"))],
      ['change: the sce check of "a" changed in "c"'],
    ],
    [[profile(), rule("a", script("x"))], [profile(), rule("a", script("y"))], [], { tailor: "" }],
    [
      [profile(), rule("a", script("x"))],
      [profile(), rule("a", script("y"))],
      ['change: the sce check of "a" changed'],
      { tailor: on("a") },
    ],
  ],
  "fix-changed": [
    [[rule("a", fix("sh"))], [rule("a", fix("sh", "false"))], BASH_EDIT],
    [[rule("a", fix("sh"))], [rule("a", X + guarded("x", "true"))], []],
    [[rule("a", fix("sh"))], [rule("a", X + guarded("x", "false"))], BASH_EDIT],
    [[rule("a", X + guarded("x", "true"))], [rule("a", X + guarded("! x", "true"))], BASH_EDIT],
    [[rule("a", tasks("p: yes, q: 1"))], [rule("a", tasks("q: 1, p: true"))], []],
    [
      [rule("a", tasks("p: 1, tags: [a, low_severity, NIST-800-53-AC-1]"), 'severity="low"')],
      [rule("a", CCE + tasks("p: 1, tags: [a, high_severity, CCE-10000-8]"), 'severity="high"')],
      [],
    ],
    [[rule("a", tasks("p: 1, tags: [a]"))], [rule("a", tasks("p: 1, tags: [a, never]"))], ANSIBLE_EDIT],
    [[rule("a", tasks("p: 1, when: own"))], [rule("a", X + tasks("p: 1, when: [x, own]"))], []],
    [[rule("a", tasks("p: 1, when: own"))], [rule("a", X + tasks("p: 1, when: [x, not own]"))], ANSIBLE_EDIT],
    [[rule("a", X + tasks("p: 1, when: x"))], [rule("a", X + tasks("p: 1, when: not x"))], ANSIBLE_EDIT],
    [[rule("a", fix("ansible", "["))], [rule("a", fix("ansible", "[["))], ANSIBLE_EDIT],
    [
      [profile(on("a")), rule("a", fix("sh"))],
      [profile(on("b")), heir("b", "a", fix("sh")), heir("c", "a", fix("sh", "false"))],
      [],
      { tailor: "" },
    ],
  ],
  "profile-removed": [
    [[profile()], [], ['break: the profile "p" left the data stream']],
    [
      [profile()],
      [],
      ['break: the profile "p" left the data stream; use "q"'],
      { successors: { profile: new Map([["p", ["q"]]]) } },
    ],
    [
      [profile()],
      [profile("", "p", 'abstract="true"')],
      ['break: the profile "p" is now abstract, and cannot be scanned with'],
    ],
    [[profile()], [], ['break: the profile "p" left the data stream'], { tailor: "" }],
    [[profile(), profile("", "q")], [profile()], [], { tailor: "" }],
  ],
  "rule-removed": [
    [[a, b], [b], ['break: the rule "a" left the data stream']],
    [[rule("a", CCE)], [rule("b", CCE)], ['break: the rule "a" left the data stream; use "b"']],
    [
      [a],
      [group(heir("c", "b"), `cluster-id="${R("a")}"`)],
      ['break: the rule "a" left the data stream; use "c"'],
    ],
    [[profile(), a], [profile()], ['break: the rule "a" left the data stream'], { tailor: on("a") }],
    [[profile(on("a")), a], [profile()], [], { tailor: off("a") }],
    [[a], [heir("b", "a")], []],
    ...[
      [[rule("b", X86 + CCE)], {}],
      [[rule("b", X86)], migration("b")],
      [[rule("b", X86)], history("b")],
      [[group(rule("b", X86), `cluster-id="${R("a")}"`)], {}],
    ].map(([after, options]) => [
      [rule("a", S390X + CCE)],
      after,
      ['break: the rule "a" left the data stream; "b" cannot replace it on any system that it applied to'],
      options,
    ]),
    [
      [rule("a", S390X)],
      [rule("b", X86), c],
      ['break: the rule "a" left the data stream; use "c"'],
      migration("b", "c"),
    ],
    [
      [rule("a", X + Y)],
      [rule("b", X), rule("c", Y)],
      ['break: the rule "a" left the data stream; use "b" and "c"'],
      migration("b", "c"),
    ],
    [
      [a],
      [rule("b", X)],
      [
        'break: the rule "a" left the data stream; "b" can replace it only in part: not on a system with no x',
      ],
      migration("b"),
    ],
    [
      [a],
      [b],
      ['break: the rule "a" left the data stream; use "b" (inferred from the history)'],
      history("b?"),
    ],
    [
      [a],
      [b, c],
      ['break: the rule "a" left the data stream; use "b" and "c" ("c" inferred from the history)'],
      history("b", "c?", "absent"),
    ],
    [
      [rule("a", CCE)],
      [b, rule("c", CCE)],
      ['break: the rule "a" left the data stream; use "c"'],
      history("b"),
    ],
  ],
  "rule-replaced": [
    [[a], [heir("b", "a", X)], ['change: the rule "a" was renamed to "b", for only some of its systems']],
    [
      [rule("a", S390X)],
      [heir("b", "a", X86)],
      ['change: the rule "a" was renamed to "b", for none of its systems'],
    ],
    [[a], [heir("b", "a")], ['change: the rule "a" was renamed to "b"']],
    [[a], [heir("b", "a"), heir("c", "a")], ['change: the rule "a" was split into "b" and "c"']],
    [[heir("b", "a")], [heir("b", "a")], []],
  ],
  "fix-removed": [
    [
      [rule("a", fix("sh") + fix("ansible"))],
      [rule("a", fix("sh"))],
      ['break: the ansible fix of "a" is gone'],
    ],
    [
      [rule("a", fix("sh"))],
      [heir("b", "a", fix("sh")), heir("c", "a")],
      ['break: the bash fix of "c" is gone'],
    ],
    [[rule("a", fix("sh"))], [rule("a", fix("sh", "other") + fix("ansible"))], []],
  ],
  "check-removed": [
    [
      [rule("a", check("oval") + check("ocil"))],
      [rule("a", check("ocil"))],
      ['break: the oval check of "a" no longer runs'],
    ],
    [
      [rule("a", check("oval"))],
      [rule("a", check("oval"), 'role="unchecked"')],
      ['break: the oval check of "a" no longer runs'],
    ],
    [[rule("a", check("ocil"))], [a], ['break: the ocil check of "a" no longer runs']],
    [
      [rule("a", check("ocil"))],
      [rule("a", check("oval"))],
      ['change: the ocil check of "a" no longer runs'],
    ],
  ],
  "requirement-added": [
    [[a, b], [rule("a", requires("b")), b], ['break: the rule "a" now requires "b"']],
    [[a, b], [group(requires("b") + a), b], ['break: the rule "a" now requires "b"']],
    [
      [rule("a", requires("b", "c")), b, c],
      [rule("a", requires("b")), b, c],
      ['break: the rule "a" now requires "b"'],
    ],
    [
      [profile(), a, b],
      [profile(), rule("a", requires("b")), b],
      ['break: the rule "a" now requires "b"'],
      { tailor: on("a") },
    ],
    [
      [profile(), a, b],
      [profile(), rule("a", requires("b")), b],
      ['change: the rule "a" now requires "b"'],
      { tailor: on("a") + on("b") },
    ],
    [[rule("a", requires("b")), b], [rule("a", requires("c", "d")), heir("c", "b"), heir("d", "b")], []],
  ],
  "conflict-added": [
    [[a, b], [rule("a", conflicts("b")), b], ['break: the rule "a" now conflicts with "b"']],
    [[a], [rule("a", conflicts("b")), b], ['change: the rule "a" now conflicts with "b"']],
    [
      [profile(), a],
      [profile(on("b")), rule("a", conflicts("b")), b],
      ['break: the rule "a" now conflicts with "b"'],
      { tailor: on("a") },
    ],
    [[rule("a", conflicts("b")), b], [rule("a", conflicts("c")), heir("c", "b")], []],
  ],
  "applicability-narrowed": [
    [
      [a],
      [group(platform("machine") + a)],
      ['break: the rule "a" no longer applies to a system with no machine'],
    ],
    [
      [platform("x") + platform("y")],
      [platform("x")],
      ["break: the benchmark no longer applies to a system with no x, y"],
    ],
    [
      [profile()],
      [profile(platform("x"))],
      ['break: the profile "p" no longer applies to a system with no x'],
    ],
    [[rule("a", platform("x"))], [a], []],
    [
      [rule("a", platform("x") + platform("y"))],
      [heir("b", "a", platform("x")), heir("c", "a", platform("y"))],
      [],
    ],
  ],
  "variable-removed": [
    [[value()], [], ['break: the variable "v" left the data stream']],
    [
      [value()],
      [],
      ['break: the variable "v" left the data stream; use "w"'],
      { successors: { variable: new Map([["v", ["w"]]]) } },
    ],
    [[profile(), value()], [profile()], [], { tailor: "" }],
  ],
  "variable-retyped": [
    [
      [value()],
      [value(undefined, 'type="boolean"')],
      ['break: the type of "v" changed from number to boolean'],
    ],
    [
      [value()],
      [value(undefined, 'type="number" operator="less than"')],
      ['break: the operator of "v" changed from equals to less than'],
    ],
    [
      [value()],
      [value(undefined, 'type="string"')],
      ['change: the type of "v" changed from number to string'],
    ],
  ],
  "selector-removed": [
    [[value({ x: 1 })], [value({ y: 1 })], ['break: the selector "x" of "v" left the data stream; use "y"']],
    [
      [profile(), value({ x: 1, y: 2 })],
      [profile(), value({ y: 2 })],
      ['break: the selector "x" of "v" left the data stream'],
      { tailor: refine("x") },
    ],
    [[profile(), value({ x: 1, y: 2 })], [profile(), value({ y: 2 })], [], { tailor: refine("y") }],
  ],
  "variable-unread": [
    [
      [value(), reader],
      [value(), rule("a", check("oval") + fix("sh", SUB))],
      ['break: the oval check of "a" no longer reads "v"'],
    ],
    [
      [value(), reader],
      [value(), rule("a", check("oval", EXPORT) + fix("sh"))],
      ['break: the bash fix of "a" no longer reads "v"'],
    ],
    [
      [profile(on("a")), value(), reader],
      [profile(on("a")), value(), rule("a", check("oval"))],
      [],
      { tailor: "" },
    ],
  ],
  "default-changed": [
    [
      [value({ "": 1, x: 2 })],
      [value({ "": 3, x: 4 })],
      [
        'change: the default of "v" changed from "1" to "3"',
        'change: the selector "x" of "v" changed from "2" to "4"',
      ],
    ],
    [[value({ x: 1 })], [value({ y: 2, "": 1 })], []],
  ],
  "selection-changed": [
    [
      [profile(on("a")), a, b],
      [profile(on("b")), a, b],
      ['change: the profile "p" no longer runs 1 rule: a', 'change: the profile "p" now runs 1 rule: b'],
    ],
    [[profile(on("a")), a], [profile(on("b")), heir("b", "a")], []],
  ],
  "setting-changed": [
    [
      [profile(on("a")), value({ "": 1, x: 2 }), reader],
      [profile(on("a") + refine("x")), value({ "": 1, x: 2 }), reader],
      ['change: in the profile "p", "v" changed from "1" to "2"'],
    ],
    [
      [profile(on("a")), value({ "": 1 }), reader],
      [profile(on("a")), value({ "": 2 }), reader],
      ['change: in the profile "t", "v" changed from "1" to "2"'],
      { tailor: "" },
    ],
    [
      [profile(on("a")), value({ "": 1, x: 1 }), reader],
      [profile(on("a") + refine("x")), value({ "": 1, x: 1 }), reader],
      [],
    ],
  ],
  added: [
    [
      [a, value()],
      [profile(), rule("a", fix("sh")), b, value({ "": 5, x: 1 })],
      [
        'change: the profile "p" is new',
        'change: the rule "b" is new',
        'change: the selector "x" of "v" is new',
        'change: the bash fix of "a" is new',
      ],
    ],
    [[a], [heir("b", "a")], []],
  ],
  "tailoring-revived": [
    [
      [profile(on("a")), a],
      [profile(on("b")), b],
      ['break: the profile "t" turns off "a", but its successor "b" now runs (inferred from the history)'],
      { tailor: off("a"), ...history("b?") },
    ],
    [
      [profile(on("a")), rule("a", S390X + CCE)],
      [profile(on("b")), rule("b", X86 + CCE)],
      [],
      { tailor: off("a") },
    ],
    [
      [profile(on("a")), rule("a", CCE)],
      [profile(on("b")), rule("b", CCE)],
      ['break: the profile "t" turns off "a", but its successor "b" now runs'],
      { tailor: off("a") },
    ],
    [
      [profile(on("a")), a],
      [profile(on("b")), a, b],
      ['break: the profile "t" turns off "a", but its successor "b" now runs'],
      { tailor: off("a"), successors: { rule: new Map([["a", ["b"]]]) } },
    ],
    [
      [profile(on("a")), group(a)],
      [profile(on("a")), group(""), a],
      ['break: the profile "t" turns off "a", but it now runs'],
      { tailor: GROUP_OFF },
    ],
    [[profile(on("a")), a], [profile(on("b")), heir("b", "a")], [], { tailor: off("a") }],
    [
      [profile(on("a")), a],
      [profile(on("c")), group(heir("c", "b"), `cluster-id="${R("a")}"`)],
      [],
      { tailor: off("a") },
    ],
  ],
  "tailoring-ignored": [
    [
      [profile(), group(a)],
      [profile(GROUP_OFF), group(a)],
      ['break: the profile "t" selects "a", but that has no effect on "a" now'],
      { tailor: on("a") },
    ],
    [
      [profile(on("a")), heir("a", "x")],
      [profile(on("x")), heir("a", "x"), heir("b", "x")],
      ['break: the profile "t" refines "a", but that has no effect on "b" now'],
      { tailor: SEVERE },
    ],
    [[profile(), a], [profile(), heir("b", "a")], [], { tailor: on("a") + SEVERE }],
  ],
  "tailoring-blocked": [
    [
      [profile(GROUP_OFF), group(a)],
      [profile(GROUP_OFF), group(a)],
      [
        'change: the profile "t" selects "a", which does not run, as the profile that it extends turns off the group "g"; "content migrate --tailoring" mends this',
      ],
      { tailor: on("a") },
    ],
  ],
  "tailoring-stale": [
    [
      [profile(), a],
      [profile()],
      ['change: the tailoring names the rule "a", which is not there'],
      { tailor: off("a") },
    ],
    [[profile(), a], [profile(), heir("b", "a")], [], { tailor: off("a") }],
  ],
};

describe.each([...STREAM_CHECKS, ...CODE_CHECKS])("$id", ({ id, purpose }) => {
  test.each(FIXTURES[id].map((fixture, index) => [index + 1, fixture]))(
    "fixture %i",
    (_, [before, after, expected, options]) => {
      const { findings } = verdict(before, after, options);
      expect(lines(findings.filter((finding) => finding.check === id))).toEqual(expected);
      for (const items of [before, after])
        expect(verdict(items, items)).toEqual({ compatible: true, requiredBump: "none", findings: [] });
    },
  );

  test("has a harmless fixture, and a breaking one unless it never breaks", () => {
    const breaks = FIXTURES[id].map(([, , expected]) => expected.some((line) => line.startsWith("break")));
    expect(breaks).toContain(false);
    expect(breaks.includes(true)).toBe(!purpose.includes("Never breaks"));
  });
});

test.each([
  ["patch", [rule("a", fix("sh", "other"))]],
  ["minor", [rule("a", fix("sh")), b]],
  ["major", [a]],
])("the bump can be %s", (bump, after) => {
  expect(verdict([rule("a", fix("sh"))], after)).toMatchObject({
    requiredBump: bump,
    compatible: bump !== "major",
  });
});

test("what holds for the old release too needs no bump", () => {
  const items = [profile(GROUP_OFF), group(a)];
  expect(verdict(items, items, { tailor: on("a") })).toMatchObject({
    requiredBump: "none",
    findings: [{ check: "tailoring-blocked" }],
  });
});

test("JSON names only successors that apply, and tells if they do in part", () => {
  const removal = (after) => verdict([rule("a", S390X + CCE)], [after]).findings[0];
  expect(removal(rule("b", X86 + CCE))).not.toHaveProperty("successors");
  expect(removal(rule("b", X + CCE))).toMatchObject({ successors: ["b"], partial: true });
  expect(removal(rule("b", CCE))).not.toHaveProperty("partial");
});

test("across a change of namespace, every other finding is as without it", () => {
  const fixtures = Object.entries(FIXTURES).flatMap(([id, all]) => (id === "namespace-changed" ? [] : all));
  for (const [before, after, , options] of fixtures) {
    const [old, next] = [before, after].map((items) => [...items, rule("kept")]);
    const findings = verdict(old, inOtherNamespace(next), options).findings;
    expect(lines(findings)).toEqual([NAMESPACE_BREAK, ...lines(verdict(old, next, options).findings)]);
  }
});

test("a tailoring for another release is refused", () => {
  expect(() => verdict([a], [a], { tailor: "" })).toThrow(
    "extends xccdf_test_profile_p, which <stream> does not have",
  );
});
