import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { publish } from "../../src/compiler/build/publish.ts";
import { makeTree, profile, rule, scratch } from "../support/tree.ts";
import { capped } from "./capped.ts";

const ID = "x/../../../../escaped";
/** Deep enough that a write which did follow the id would still land in the scratch folder. */
const TREE = "a/b/c/d/e/tree";
const RULE = "content/guide/foo/rule.yml";
const BUILD = ["build", "--product", "acme"];
const EXPORT = ["export", "kubernetes", "--product", "acme", "--enforce", "espejote", "--profile"];

/** Runs the command, and gives the paths that it added outside the tree's output folder. */
async function attempt(files, args) {
  const dir = scratch();
  cpSync(makeTree(files), join(dir, TREE), { recursive: true });
  const list = () =>
    readdirSync(dir, { recursive: true }).filter((path) => !path.startsWith(`${TREE}/build`));
  const before = list();
  const result = await capped(join(dir, TREE), args);
  return { ...result, added: list().filter((path) => !before.includes(path)) };
}

test.each([
  ["a product, as an option", {}, ["build", "--product", ID]],
  ["a product, in its file", { "products/acme/product.yml": `product: ${ID}\nfull_name: Acme\n` }, BUILD],
  ["a profile", {}, [...EXPORT, ID]],
  ["a rule to build alone", {}, [...BUILD, "--rule", ID]],
  ["a variant", { [RULE]: rule(`variants:\n  - { id: ${ID}, platform: machine }`) }, BUILD],
  ["a target", { "content.yml": `targets:\n  - { id: ${ID}, product: acme }` }, ["build", "--target", ID]],
  ["a new rule", {}, ["rule", "new", ID]],
  ["a renamed rule", {}, ["rule", "rename", "foo", ID]],
  [
    "a side of a split",
    {},
    ["rule", "split", "foo", "--at", "package[a]>=2", "--names", `old,${ID}`, "--copy"],
  ],
])("a path is refused as the id of %s", async (_, files, args) => {
  const { status, stderr, added } = await attempt(files, args);
  expect([1, 2], stderr).toContain(status);
  expect(stderr).toMatch(/error.*x\/\.\.\//);
  expect(added).toEqual([]);
});

test("files named with dots stay inside the output folder", async () => {
  const { added, status, stderr } = await attempt(
    {
      "products/acme/profiles/...profile": profile(["foo"]),
      "content/guide/foo/sce/shared.sh": "#!/bin/bash\n# platform = multi_platform_all\ntrue\n",
      "content/guide/foo/sce/...sh": "#!/bin/bash\ntrue\n",
    },
    BUILD,
  );
  expect([0, 1], stderr).toContain(status);
  expect(added).toEqual([]);
});

test("the name of a Kubernetes object does not name a file", async () => {
  const fix = `# platform = multi_platform_all\napiVersion: v1\nkind: ConfigMap\nmetadata: { name: ${ID}, namespace: ${ID} }\n`;
  const { stdout, stderr, added } = await attempt({ "content/guide/foo/kubernetes/shared.yml": fix }, [
    ...EXPORT,
    "base",
    "--json",
  ]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout).files).toContainEqual(
    expect.stringMatching(/^configmap-x-escaped-[\w-]+\.yaml$/),
  );
  expect(added).toEqual([]);
});

test("no output is written if one path leaves the folder", () => {
  const dir = scratch();
  const files = ["fine", "../escaped"].map((path) => ({ path, chunks: ["x"] }));
  expect(() => publish(join(dir, "out"), files)).toThrow("refusing to write ../escaped");
  expect(readdirSync(dir)).toEqual([]);
});
