import { mkdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { planExtract } from "../../../src/authoring/refactor/property/extract.ts";
import { formatDiagnostic } from "../../../src/base/diagnostics/format.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { content } from "../../support/cli.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { FOO, fourProducts } from "../lint/trees.ts";

const BASH = "content/guide/foo/bash/shared.sh";
const PROPERTY_FILE = "content/properties/has-x.yml";
const HEADER = "# platform = multi_platform_all\n";
const PAIR = "product in ['acme', 'deb1']";
const IS = 'has_x == "true"';

const guarded = (condition) => `{{% if ${condition} %}}\necho yes\n{{% else %}}\necho no\n{{% endif %}}\n`;
const fix = (...conditions) => HEADER + conditions.map(guarded).join("");
const read = (root, file) => readFileSync(`${root}/${file}`, "utf8");
const plan = (root, request = {}) =>
  withTree(root, {}, (tree) => planExtract(tree, { name: "has_x", ...request }));

async function streams(root) {
  const built = await buildTree(root, { products: "all", only: "datastream", jobs: 1 });
  expect(built.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return Object.fromEntries(
    built.products.flatMap(({ files }) => files.map((file) => [file, built.read(file)])),
  );
}

/** Extracts, checks that every product builds the same bytes as before, and gives the notes. */
async function extract(root, request = {}) {
  const before = await streams(root);
  const made = await plan(root, request);
  applyPlan(root, made);
  expect(await streams(root)).toEqual(before);
  return made.notes;
}

async function refusal(root, request = {}) {
  const cause = await plan(root, request).then(
    () => expect.unreachable("it was not refused"),
    (thrown) => thrown,
  );
  return (
    cause.diagnostics?.map((each) => formatDiagnostic(each)).join("\n") ??
    [cause.message, ...cause.notes].join("\n")
  );
}

test("the largest group is rewritten, with its opposites and its scenarios", async () => {
  const scenario = "content/guide/foo/tests/a.pass.sh";
  const root = fourProducts({
    [BASH]: fix(
      PAIR,
      "product == 'zed'",
      'product == "acme" or product == "deb1"',
      "product not in ['acme', 'deb1']",
    ),
    [FOO]: rule(`{{% set word = "a" if ${PAIR} else "b" %}}\nocil: {{{ word }}}\n`),
    [scenario]: guarded(PAIR),
  });
  expect(await extract(root)).toEqual([
    "This is the largest group. --at FILE:LINE or --product P... chooses another.",
    `${IS} replaces 3 conditions, and 1 in scenarios, for acme, deb1.`,
    'has_x != "true" replaces 1 condition for the other products.',
    `In ${PROPERTY_FILE}, a product that is added later gets "true" if ${PAIR}, and else "false".`,
  ]);
  expect(read(root, BASH)).toBe(fix(IS, "product == 'zed'", IS, 'has_x != "true"'));
  expect(read(root, FOO)).toContain(`"a" if ${IS} else "b"`);
  expect(read(root, scenario)).toBe(guarded(IS));
});

test.each([
  ["'deb' in product", "deb3", "yes"],
  ["'deb' in product", "other", "no"],
  ["product != 'zed'", "other", "yes"],
])("after %s, the later product %s takes the branch %s, as it would have", async (condition, id, branch) => {
  const root = fourProducts({ [BASH]: fix(condition) });
  applyPlan(root, await plan(root));
  writeFiles(root, {
    [`products/${id}/product.yml`]: `product: ${id}\nfull_name: Later\n`,
    [`products/${id}/profiles/base.profile`]: profile(["foo"]),
  });
  expect((await buildTree(root, { products: [id], only: "datastream" })).read()).toContain(`echo ${branch}`);
});

test("a product that extends another, and a condition that reads a later property file", async () => {
  const root = fourProducts({
    "products/kid/product.yml": "product: kid\nfull_name: Kid\nextends: acme\nsize: 1\n",
    "content/properties/zz.yml": "default:\n  size: 2\n",
    [BASH]: fix("product == 'acme' and size == 2"),
  });
  await extract(root);
  expect(read(root, PROPERTY_FILE)).toContain('{{% if product_id in ["acme"] %}}');
});

test("macros, imported files and templates see the property", async () => {
  const macro = (name, condition) => `{{% macro ${name}() %}}${guarded(condition)}{{% endmacro %}}`;
  const files = (condition) => ({
    "content/macros/a.jinja": macro("shared", condition),
    "content/guide/foo/part.jinja": macro("imported", condition),
    "content/templates/t/bash.template": fix(condition) + "echo {{{ HAS_X }}}\n",
  });
  const root = fourProducts({
    ...files(PAIR),
    "content/templates/t/template.yml": "supported_languages: [bash]\n",
    "content/guide/bar/rule.yml": rule("template: {name: t, vars: {has_x: one, product: two}}\n"),
    "products/acme/profiles/base.profile": profile(["foo", "bar"]),
    [BASH]: `${HEADER}{{% from "../part.jinja" import imported %}}{{{ shared() }}}{{{ imported() }}}`,
  });
  await extract(root);
  for (const [file, text] of Object.entries(files(IS))) expect(read(root, file)).toBe(text);
});

test.each([
  [
    "a parameter is called product",
    `{{% macro m(product) %}}${guarded(PAIR)}{{% endmacro %}}{{{ m("acme") }}}`,
  ],
  ["a list is added to its list", guarded(`rule_id and ${PAIR} + ['zed']`)],
  ["it is text in a string", `echo {{{ "${PAIR}" }}}`],
  ["it is raw text", `{{% raw %}}${guarded(PAIR)}{{% endraw %}}`],
])("what looks like a condition stays where %s", async (_, text) => {
  const root = fourProducts({ [FOO]: rule(`{{% if ${PAIR} %}}{{% endif %}}`), [BASH]: HEADER + text });
  await extract(root);
  expect(read(root, BASH)).toBe(HEADER + text);
});

test("a condition stays, with a note, where an including file sets product", async () => {
  const part = "content/guide/foo/part.jinja";
  const root = fourProducts({
    [FOO]: rule(`{{% if(${PAIR}) %}}{{% endif %}}`),
    [BASH]: `${HEADER}{{% set product = "acme" %}}{{% include "${part}" %}}`,
    [part]: guarded(PAIR),
  });
  expect(await extract(root)).toContain(
    `Not rewritten: ${part}:1:8. Reason: a macro, or a file that includes this one, may redefine "product".`,
  );
  expect([read(root, part), read(root, FOO)]).toEqual([guarded(PAIR), rule(`{{% if ${IS} %}}{{% endif %}}`)]);
});

test("only the comparison is replaced in a test that also reads what a target may change", async () => {
  const root = fourProducts({
    "content/properties/p.yml": "parameters:\n  port: 22\n",
    [BASH]: fix(`${PAIR} and parameters.port == 22`),
  });
  await extract(root);
  expect(read(root, BASH)).toBe(fix(`${IS} and parameters.port == 22`));
});

test("a linked file is edited once, and keeps its line ends", async () => {
  const crlf = (text) => text.trimEnd().replaceAll("\n", "\r\n");
  const root = fourProducts({ [BASH]: crlf(fix(PAIR, PAIR)) });
  mkdirSync(`${root}/content/guide/foo/tests`);
  symlinkSync("../bash/shared.sh", `${root}/content/guide/foo/tests/a.pass.sh`);
  expect(await extract(root)).toContain(`${IS} replaces 2 conditions for acme, deb1.`);
  expect(read(root, BASH)).toBe(crlf(fix(IS, IS)));
  expect(readlinkSync(`${root}/content/guide/foo/tests/a.pass.sh`)).toBe("../bash/shared.sh");
});

test("paths narrow the rewrite, and a second run with the name takes the rest", async () => {
  const root = fourProducts({
    [FOO]: rule(`{{% if ${PAIR} %}}{{% endif %}}`),
    [BASH]: fix("product not in ['acme', 'deb1']", "product == 'zed'", "product == 'zed'"),
  });
  await extract(root, { paths: ["rule.yml"], cwd: `${root}/content/guide/foo` });
  expect(read(root, BASH)).not.toContain("has_x");
  expect(await refusal(root, { products: ["zed"] })).toBe(
    '"has_x" is already a property, and picks acme, deb1',
  );
  await extract(root);
  expect(read(root, BASH)).toBe(fix('has_x != "true"', "product == 'zed'", "product == 'zed'"));
  expect(await refusal(root)).toBe("there is no condition on product names to rewrite");
});

test("a layer gets the property, and the layer below stays", async () => {
  const base = fourProducts({ [BASH]: fix(PAIR, "product == 'zed'", "product == 'zed'") });
  const root = writeFiles(scratch(), {
    "content.yml": `extends: ${base}\n`,
    "content/guide/bar/rule.yml": rule(`{{% if ${PAIR} %}}{{% endif %}}`),
  });
  expect(await refusal(root, { products: ["zed"] })).toContain(
    "error[refused]: this file belongs to a tree that this one extends",
  );
  const { changes } = await plan(root);
  expect(changes.map(({ path }) => path)).toEqual(["content/guide/bar/rule.yml", PROPERTY_FILE]);
  expect((await extract(root)).join("\n")).toMatch(
    /Not rewritten: \S*shared\.sh:2:8\. Reason: this file belongs/,
  );
});

test("in upstream's layout, the file is numbered and the stability data gets the property", async () => {
  const product = (id) => ({
    [`products/${id}/product.yml`]: `product: ${id}\nfull_name: ${id}\n`,
    [`products/${id}/profiles/base.profile`]: profile(["foo"]),
  });
  const root = writeFiles(scratch(), {
    ...product("acme"),
    ...product("mid"),
    ...product("zed"),
    "linux_os/guide/foo/rule.yml": rule(),
    "linux_os/guide/foo/bash/shared.sh": fix("product == 'acme'"),
    "product_properties/10-grub.yml": "default:\n  grub: [a]\n",
    "tests/data/product_stability/acme.yml": "grub:\n- a\nproduct: acme\n",
    "tests/data/product_stability/zed.yml": "grub:\n- a",
  });
  await extract(root);
  expect(read(root, "product_properties/10-has-x.yml")).toContain('overrides:\n  has_x: "true"');
  expect(read(root, "tests/data/product_stability/acme.yml")).toBe(
    "grub:\n- a\nhas_x: 'true'\nproduct: acme\n",
  );
  expect(read(root, "tests/data/product_stability/zed.yml")).toBe("grub:\n- a\nhas_x: 'false'\n");
});

const USED = 'error[refused]: Jinja already uses the name "has_x" here';

test.each([
  ["HAS_X", {}, '"HAS_X" cannot name a property'],
  ["range", {}, "has a meaning of its own in Jinja or YAML"],
  ["logo", {}, '"logo" is already a property of acme'],
  ["rule_title", {}, "among the names that the build passes"],
  ["facts", {}, "already a key of product.yml"],
  ["product_to_name", {}, "already a function"],
  [
    "has_x",
    { "content/macros/a.jinja": "{{% macro has_x() %}}{{% endmacro %}}" },
    "a macro in content/macros/a.jinja",
  ],
  ["has_x", { "content/macros/a.jinja": "{{% macro m(has_x) %}}{{% endmacro %}}" }, `a.jinja:1:13 ${USED}`],
  ["has_x", { "content/guide/foo/tests/a.pass.sh": guarded("has_x is defined") }, `a.pass.sh:1:8 ${USED}`],
  ["has_x", { "tests/shared/a.sh": guarded("has_x") }, `tests/shared/a.sh:1:8 ${USED}`],
  ["has_x", { "content/properties/z.yml": "{{% if has_x %}}{{% endif %}}default: {}" }, `z.yml:1:8 ${USED}`],
  ["has_x", { [FOO]: rule('{{% include "lib/a" %}}'), "lib/a": guarded("has_x") }, `lib/a:1:8 ${USED}`],
  ["has_x", { [PROPERTY_FILE]: "default: {other: 1}\n" }, 'this file is needed for "has_x"'],
  ["has_x", { [FOO]: "title: Broken\n" }, "error[missing-key]"],
])("the name %s is refused: %j", async (name, files, message) => {
  expect(await refusal(fourProducts({ [BASH]: fix(PAIR), ...files }), { name })).toContain(message);
});

test("a name that only the build reads is caught by building", async () => {
  const root = fourProducts({ [BASH]: fix(PAIR) });
  expect(await refusal(root, { name: "target_oval_version_str" })).toMatch(
    /the data stream of \w+ would change/,
  );
});

test.each([
  [{ at: BASH }, `--at: expected FILE:LINE, and got "${BASH}"`],
  [{ at: `${BASH}:3` }, `starts at ${BASH}:3\n${BASH}:2:8 picks acme, deb1`],
  [{ at: `${BASH}:7` }, "conditions of several groups are at"],
  [{ at: `${BASH}:7:8` }, "these conditions pick no product"],
  [{ products: ["acme"] }, "no condition picks exactly acme\nacme, deb1: 1 condition"],
  [{ products: ["acm"] }, 'did you mean "acme"?'],
  [{ paths: ["nowhere"] }, "there is no nowhere in"],
  [{ products: ["zed"], paths: ["products"] }, "no condition in those paths picks zed"],
])("wrong usage: %j", async (request, message) => {
  const two = "{{% if product == 'gone' %}}{{% elif product == 'zed' %}}{{% endif %}}";
  expect(await refusal(fourProducts({ [BASH]: fix(PAIR) + two }), request)).toContain(message);
});

test("the command that lint prints takes that group, and a dry run writes nothing", () => {
  const text = fix("product == 'zed'", PAIR, PAIR);
  const root = fourProducts({ [BASH]: text });
  const commands = content(root, ["lint"]).stdout.match(/property extract NAME .*/g);
  expect(commands).toEqual([
    `property extract NAME --at ${BASH}:7:8`,
    `property extract NAME --at ${BASH}:2:8`,
  ]);

  const dry = content(root, [...commands[1].replace("NAME", "has_x").split(" "), "--dry-run", "--json"]);
  expect(JSON.parse(dry.stdout)).toMatchObject({
    applied: false,
    changes: [
      { path: BASH, action: "edit" },
      { path: PROPERTY_FILE, action: "create" },
    ],
    diff: expect.stringContaining(`-{{% if product == 'zed' %}}\n+{{% if ${IS} %}}`),
  });
  expect(read(root, BASH)).toBe(text);

  expect(content(root, ["property", "extract", "has_x", "--product", "deb1,acme"]).status).toBe(0);
  expect(read(root, BASH)).toBe(fix("product == 'zed'", IS, IS));
});
