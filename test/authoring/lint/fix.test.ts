import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { planFixes } from "../../../src/authoring/lint/fix.ts";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { buildTree, rule } from "../../support/tree.ts";
import { FOO, fourProducts, policy, PRODUCTS } from "./trees.ts";

const BASH = "content/guide/foo/bash/shared.sh";
const HEADER = "# platform = multi_platform_all\r\n";

/** Fixes for one product, checks that all build the same bytes as before, and gives the file's new text. */
async function fixed(root, file) {
  const outputs = async () => {
    const built = await buildTree(root, { products: PRODUCTS });
    expect(built.messages).toBe("");
    return built.products.flatMap(({ files }) => files.map((path) => built.read(path)));
  };
  const before = await outputs();
  applyPlan(root, await withTree(root, {}, (tree) => planFixes(tree, ["acme"])));
  expect(await outputs()).toEqual(before);
  expect((await withTree(root, {}, planFixes)).changes).toEqual([]);
  return readFileSync(`${root}/${file}`, "utf8");
}

const guarded = (condition, body = "echo x") => `{{%- if ${condition} -%}}\r\n${body}\r\n{{% endif %}}\r\n`;

test.each([
  ['"deb" in product', "echo x", '"debian" in families'],
  ["product == 'acme' or product == 'zed'", "echo x", '"debian" not in families'],
])("%s becomes a property test", async (condition, body, replacement) => {
  const root = fourProducts({ [BASH]: HEADER + guarded(condition, body) });
  expect(await fixed(root, BASH)).toBe(HEADER + guarded(replacement, body));
});

test("a property other than a family stands in only where the text spells out its value", async () => {
  // Both products have `logo: red`, which has nothing to do with a red flag.
  const text = (second) =>
    HEADER + guarded("product in ['acme', 'zed']", "echo a red flag") + guarded(second, "dnf check");
  const root = fourProducts({
    "products/deb2/product.yml": "product: deb2\nfull_name: deb2 Linux\n",
    [BASH]: text("product in ['acme', 'zed']"),
  });
  expect(await fixed(root, BASH)).toBe(text('pkg_manager == "dnf"'));
});

test.each([
  ["a variable hides the property", `{{% set families = [] %}}${guarded('"deb" in product')}`],
  ["a loop hides the property", `{{% for families in [[]] %}}${guarded('"deb" in product')}{{% endfor %}}`],
  ["the name is not the product's", `{{% set product = "deb" %}}${guarded('"deb" in product')}`],
  ["the test has more to it", guarded('"deb" in product and rule_id == "bar"')],
  ["it is raw text", `{{% raw %}}${guarded('"deb" in product')}{{% endraw %}}`],
  ["no property picks the set", guarded("product in ['acme', 'deb1']")],
])("a condition stays when %s", async (_, text) => {
  expect(await fixed(fourProducts({ [BASH]: HEADER + text }), BASH)).toBe(HEADER + text);
});

test("a condition stays when an including file hides the property", async () => {
  const part = "content/guide/foo/part.jinja";
  const root = fourProducts({
    [BASH]: `${HEADER}{{% set families = [] %}}{{% include "${part}" %}}`,
    [part]: guarded('"deb" in product'),
  });
  expect(await fixed(root, part)).toBe(guarded('"deb" in product'));
});

test.each([
  ["  acme: R1\n", ""],
  ["  other: X\n  acme: R1\n", "references:\n  other: X\n"],
  ["  acme@acme: R1\n", ""],
])("a redundant reference goes: %j", async (entries, left) => {
  const root = fourProducts({ [FOO]: rule(`references:\n${entries}`), "controls/pol.yml": policy("foo") });
  expect(await fixed(root, FOO)).toBe(rule(left));
});

test.each([
  ["another product's controls lack it", "  acme: R1\n", { "products/zed/controls/pol.yml": policy("") }],
  ["it hides a more general key", "  acme: R7\n  acme@acme: R1\n", {}],
  ["the order would change", "  acme: R1\n  other: X\n", {}],
  ["it has another id", "  acme: R1,R9\n", {}],
  ["it has a comment", "  acme: R1 # see the errata\n", {}],
])("a reference stays when %s", async (_, entries, files) => {
  const text = rule(`references:\n${entries}`);
  expect(await fixed(fourProducts({ [FOO]: text, "controls/pol.yml": policy("foo"), ...files }), FOO)).toBe(
    text,
  );
});

test("a file that two rules share through a link stays", async () => {
  const text = rule("references:\n  acme: R1\n");
  const root = fourProducts({ [FOO]: text, "controls/pol.yml": policy("foo") });
  mkdirSync(`${root}/content/guide/bar`);
  symlinkSync("../foo/rule.yml", `${root}/content/guide/bar/rule.yml`);
  expect(await fixed(root, FOO)).toBe(text);
});
