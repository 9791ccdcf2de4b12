import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { sidesOf } from "../../../src/authoring/refactor/sides.ts";
import { planSplit } from "../../../src/authoring/refactor/split/split.ts";
import { formatDiagnostic } from "../../../src/base/diagnostics/format.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { content } from "../../support/cli.ts";
import { FOO } from "../../support/resolve.ts";
import { buildTree, dedent, makeTree, rule, scratch, writeFiles } from "../../support/tree.ts";

const starter = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
const SSH = "package[openssh-server]";
const COMPONENT = "content/components/openssh.yml";
const POOL = "content/references/cce-acme-avail.txt";
const CCES = ["CCE-10000-8", "CCE-10001-6", "CCE-10002-4", "CCE-10003-2"];
const WITH_CCE = rule(`identifiers:\n  cce@acme: ${CCES[0]}\n`);

const treeWith = (files = {}) =>
  makeTree({
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\npkg_manager: dnf\n",
    "content/applicability/package.yml": starter("content/applicability/package.yml"),
    "content/applicability/machine.yml": "name: cpe:/a:machine\ncheck_id: is_machine\n",
    [COMPONENT]: "name: openssh\npackages:\n  - openssh-server\nrules:\n  - foo\n",
    [POOL]: `${CCES.slice(1).join("\n")}\n`,
    [FOO]: WITH_CCE,
    ...files,
  });
const read = (root, path) => readFileSync(join(root, path), "utf8");

async function split(root, at, options = {}) {
  const plan = await withTree(root, {}, (tree) => planSplit(tree, { rule: "foo", at, ...options }));
  applyPlan(root, plan);
  return plan.notes;
}

const refusal = (root, at, options = {}) =>
  withTree(root, {}, (tree) => planSplit(tree, { rule: "foo", at, ...options })).then(
    () => "accepted",
    (cause) =>
      cause.diagnostics?.map((each) => formatDiagnostic(each)).join("\n") ??
      [cause.message, ...cause.notes].join("\n"),
  );

test.each([
  [`${SSH}>=8.7`, `before_8_7 ${SSH}<8.7`, `since_8_7 ${SSH}>=8.7`],
  [`${SSH} < 8.7`, `before_8_7 ${SSH}<8.7`, `since_8_7 ${SSH}>=8.7`],
  [`${SSH}>8.7p1`, `until_8_7p1 ${SSH}<=8.7p1`, `after_8_7p1 ${SSH}>8.7p1`],
  ["os_linux[rhel]>=9.2", "before_9_2 not os_linux[rhel]>=9.2", "since_9_2 os_linux[rhel]>=9.2"],
  ["not machine", "machine machine", "not_machine not machine"],
  ["a or b", "not_a_or_b not (a or b)", "a_or_b a or b"],
])("the sides of %s", (at, ...expected) => {
  const sides = sidesOf(at);
  expect([sides.old, sides.new].map(({ name, platform }) => `${name} ${platform}`)).toEqual(expected);
});

describe("a first split", () => {
  test("declares variants, takes a CCE and records the change", async () => {
    const root = treeWith();
    const notes = await split(root, `${SSH}>=8.7`, { kind: "option-renamed", summary: "A: now B." });
    expect(read(root, FOO)).toBe(
      `${WITH_CCE}\n` +
        dedent(`
        polymorphism: split
        variants:
          - id: before_8_7
            platform: ${SSH}<8.7
          - id: since_8_7
            platform: ${SSH}>=8.7
            identifiers:
              cce@acme: ${CCES[1]}
        `),
    );
    expect(read(root, POOL)).toBe(`${CCES[2]}\n${CCES[3]}\n`);
    expect(read(root, COMPONENT)).toContain(
      dedent(`
      changelog:
        - id: foo-since-8-7
          version: "8.7"
          kind: option-renamed
          summary: 'A: now B.'
          rules: [foo]
      `),
    );
    expect(notes).toContain(`foo no longer applies to systems without ${SSH}.`);
  });

  test("gives rules that build, each with its own CCE", async () => {
    const root = scratch();
    for (const dir of ["content", "products", "controls", "content.yml"])
      cpSync(new URL(`../../../${dir}`, import.meta.url), join(root, dir), { recursive: true });
    writeFiles(root, {
      "content/guide/foo/rule.yml": rule(`identifiers:\n  cce@rhel9: ${CCES[0]}\n`),
      "content/references/cce-rhel9-avail.txt": `${CCES[1]}\n`,
      "products/rhel9/profiles/foo.profile": "title: Foo\ndescription: Foo.\nselections: [foo]\n",
    });
    await split(root, `${SSH}>=9.8`, { names: "old,new" });
    const built = await buildTree(root, { products: ["rhel9"], only: "datastream" });
    expect(built.ok, built.messages).toBe(true);
    const idents = built
      .read()
      .matchAll(/<(?:[\w.-]+:)?Rule [^>]*(?<= )id="[\w.]+_rule_(foo\w*)"[^]*?(CCE-[\d-]+)/g);
    expect(Object.fromEntries([...idents].map((match) => match.slice(1)))).toEqual({
      foo_old: CCES[0],
      foo_new: CCES[1],
    });
  });

  test("finds CCEs inside Jinja, and invents none without a pool", async () => {
    const source = rule(
      `identifiers:\n{{% if product == "acme" %}}\n  cce: ${CCES[0]}\n{{% else %}}\n  cce: ${CCES[3]}\n{{% endif %}}\n`,
    );
    const root = treeWith({ [FOO]: source, "products/zen/product.yml": "product: zen\nfull_name: Zen\n" });
    expect(await split(root, `${SSH}>=8.7`)).toContain(
      "No new CCE for zen: there is no pool for it, such as content/references/cce-zen-avail.txt.",
    );
    expect(read(root, FOO).match(/cce@.*/g)).toEqual([`cce@acme: ${CCES[1]}`]);
  });

  test("passes over a pool's CCE that a rule has", async () => {
    const root = treeWith({ "content/guide/bar/rule.yml": rule(`identifiers:\n  cce: ${CCES[1]}\n`) });
    await split(root, `${SSH}>=8.7`);
    expect(read(root, FOO)).toContain(`cce@acme: ${CCES[2]}`);
  });

  test("--merged takes no CCE", async () => {
    const root = treeWith();
    await split(root, `${SSH}>=8.7`, { merged: true });
    await split(root, `${SSH}>=9.2`);
    expect(read(root, FOO).match(/polymorphism.*|CCE.*/g)).toEqual([CCES[0], "polymorphism: merged"]);
  });

  test.each([
    ["block text", "ocil: |\n  Look.\n"],
    ["a condition that trims", "{{% if true -%}}\nocil: Look.\n{{%- endif -%}}"],
  ])("leaves alone %s at the end of the file", async (_, ending) => {
    const root = treeWith({ [FOO]: `# Why.\n${WITH_CCE}${ending}`.replaceAll("\n", "\r\n") });
    await split(root, "machine");
    const text = read(root, FOO);
    expect(text).not.toMatch(/[^\r]\n/);
    expect(text.replaceAll("\r", "").replace(/\npolymorphism.*\nvariants:\n(?: .*\n)+/, "")).toBe(
      `# Why.\n${WITH_CCE}${ending}`,
    );
  });
});

describe("the changelog", () => {
  const base = "name: openssh\npackages: [openssh-server]\n";
  const record =
    "changelog:\n- A sentence.\n- id: known\n  version: '8.7'\n  kind: config-moved\n  summary: S.\n";
  test.each([
    ["  rules: [bar] # c\n", "  rules: [bar, foo] # c\n"],
    ["  rules:\n  - bar\nrules: []\n", "  rules:\n  - bar\n  - foo\nrules: []\n"],
    ["", "  rules: [foo]\n"],
  ])("joins the record that is named, with %j", async (before, after) => {
    const root = treeWith({ [COMPONENT]: base + record + before });
    await split(root, `${SSH}>=8.7`, { record: "known" });
    expect(read(root, COMPONENT)).toBe(base + record + after);
  });

  test.each([
    [{}, ""],
    [{ kind: "config-moved" }, ""],
    [{ summary: "S." }, "  rules: [foo]\n"],
    [{ summary: "It: moved." }, "- 'It: moved.'\n"],
  ])("gains only what %j says", async (options, added) => {
    const root = treeWith({ [COMPONENT]: base + record });
    await split(root, `${SSH}>=8.7`, options);
    expect(read(root, COMPONENT)).toBe(base + record + added);
  });

  test("does not take the last version without a change for the first with it", async () => {
    const root = treeWith();
    await split(root, `${SSH}>8.7`, { kind: "config-moved", summary: "Moved." });
    expect(read(root, COMPONENT)).toContain(`version: "${SSH}>8.7"`);
  });

  test.each([record, "changelog: []\n"])("gains a record for another change after %j", async (log) => {
    const root = treeWith({ [COMPONENT]: base + log });
    await split(root, `${SSH}>=8.7`, { kind: "config-moved", summary: "Other." });
    expect(read(root, COMPONENT)).toMatch(
      /(S\.|changelog:)\n *- id: foo-since-8-7\n[^]*Other\.\n *rules: \[foo\]\n$/,
    );
  });

  test("is refused on one line", async () => {
    expect(
      await refusal(treeWith({ [COMPONENT]: `${base}changelog: [Old.]\n` }), `${SSH}>=8.7`, {
        summary: "New.",
      }),
    ).toContain(`${COMPONENT}:3:12 error[refused]: cannot add to this list`);
  });
});

describe("splitting again", () => {
  const overrides =
    '    severity: high # kept\n{{% if product == "acme" %}}\n    title: Newer\n{{% endif %}}\n';
  const variants = (platform) =>
    `${WITH_CCE}variants:\n  - id: early\n    platform: ${SSH}<8.2\n  - id: late\n    platform: ${platform}\n` +
    `    identifiers:\n      cce@acme: ${CCES[3]}\n${overrides}`;

  test("halves only the variant that is cut, and carries its overrides and files", async () => {
    const root = treeWith({
      [FOO]: variants(`${SSH}>=8.2`),
      "content/guide/foo/variants/late/bash/shared.sh": "fix\n",
    });
    await split(root, `${SSH}>=9.2`);
    expect(read(root, FOO)).toBe(
      `${variants(`${SSH}>=8.2,<9.2`)}  - id: since_9_2\n    platform: ${SSH}>=9.2\n${overrides}` +
        `    identifiers:\n      cce@acme: ${CCES[1]}\n`,
    );
    expect(read(root, "content/guide/foo/variants/since_9_2/bash/shared.sh")).toBe("fix\n");
  });

  test("names each half after its variant when several are cut", async () => {
    const root = treeWith({ [FOO]: variants(`${SSH}>=8.2`) });
    await split(root, "machine");
    expect(read(root, FOO).match(/(?<=id: |platform: ).*/g)).toEqual([
      ...["early", `${SSH}<8.2 and not machine`, "early_machine", `${SSH}<8.2 and machine`],
      ...["late", `${SSH}>=8.2 and not machine`, "late_machine", `${SSH}>=8.2 and machine`],
    ]);
  });

  test.each([
    [`${SSH}>=8.2`, `${SSH}>=8.2`, {}, 'this boundary does not cut "foo"'],
    [`${SSH}>=8.2`, `${SSH}>=9`, { merged: true }, '"foo" is split already'],
    [`${SSH}>=8.2`, `${SSH}>=9`, { names: "x,early" }, 'has a variant "early" already'],
    [
      `${SSH}>={{{ 8.2 }}}`,
      `${SSH}>=9`,
      {},
      `${FOO}:11:15 error[refused]: cannot narrow the platform of "late"`,
    ],
  ])("of %s at %s with %j is refused", async (platform, at, options, message) => {
    expect(await refusal(treeWith({ [FOO]: variants(platform) }), at, options)).toContain(message);
  });

  test("is refused if the copy would mean something else", async () => {
    const source = `{{% set n = namespace(i=0) %}}\n${variants(`${SSH}>=8.2`)}    rationale: {{% set n.i = n.i + 1 %}}Number {{{ n.i }}}\n`;
    expect(await refusal(treeWith({ [FOO]: source }), `${SSH}>=9`)).toContain(
      "cannot split this rule safely: it would mean something else for acme",
    );
  });
});

test.each([
  [`${SSH}>=`, {}, '--at: "" is not a version'],
  ["machin", {}, '--at: no platform "machin"\ndid you mean "machine"?'],
  ["package[openssh-servr]>=1", {}, 'did you mean "openssh-server"?'],
  ["machine>=2", {}, '"machine" has no version to compare'],
  ["machine and not machine", {}, "it never applies where machine and not machine"],
  ["machine", { rule: "fooo" }, 'no rule "fooo"\ndid you mean "foo"?'],
  ["machine", { record: "none" }, 'no component of this rule or package has a record "none"'],
  ["machine", { scaffold: "oval,puppet" }, '--scaffold cannot write "puppet"'],
  ["machine", { names: "a" }, "--names takes two different names"],
  ["machine", { names: "a,../b" }, '"../b" cannot be part of an id'],
  ["machine", { names: "a,b" }, 'the id "foo_b" is taken by content/guide/foo_b/rule.yml'],
])("--at %s with %j is wrong usage", async (at, options, message) => {
  expect(await refusal(treeWith({ "content/guide/foo_b/rule.yml": rule() }), at, options)).toContain(message);
});

test("the command tries, splits and shows", () => {
  const root = treeWith();
  const run = (...args) => content(root, ["--root", root, "rule", "split", ...args]);
  expect(run().stdout).toBe("No rule has variants.\n");
  expect(run("foo", "--at", `${SSH}>=8.7`, "--dry-run").stdout).toContain("+polymorphism: split\n");
  expect(read(root, FOO)).toBe(WITH_CCE);
  expect(run("foo", "--merged").status).toBe(2);
  expect(run("foo", "--at", `${SSH}>=8.7`).stdout).toBe(`edit   ${FOO}\nedit   ${POOL}\n`);
  expect(run().stdout).toBe(
    dedent(`
    foo (split)  ${FOO}
      acme
        foo_before_8_7  ${SSH}<8.7   ${CCES[0]}
        foo_since_8_7   ${SSH}>=8.7  ${CCES[1]}
    `),
  );
  expect(JSON.parse(run("foo", "--json").stdout).rules[0].products[0].variants[1]).toEqual({
    name: "since_8_7",
    rule: "foo_since_8_7",
    platform: `${SSH}>=8.7`,
    cce: CCES[1],
  });
});
