import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildTree, makeTree, profile, scratch, writeFiles } from "../../support/tree.ts";

const TWO = "products/acme/profiles/two.profile";
const SCRIPT = "bash/acme-script-two.sh";
const OTHER = {
  "products/other/product.yml": "product: other\nfull_name: Other Linux\n",
  "products/other/profiles/base.profile": profile(["foo"]),
};

const pathsIn = (out) =>
  readdirSync(out, { recursive: true })
    .filter((path) => !path.startsWith(".cache"))
    .sort();

test.each([
  [true, true],
  [true, false],
  [false, false],
  [false, true],
])(
  "a deleted profile's files go, from a build with cache: %s to one with cache: %s",
  async (first, second) => {
    const root = makeTree({ [TWO]: profile(["foo"]) });
    expect(pathsIn((await buildTree(root, { cache: first })).out)).toContain(SCRIPT);
    const { out } = await buildTree(writeFiles(root, { [TWO]: null }), { cache: second });
    expect(pathsIn(out)).toEqual(pathsIn((await buildTree(root, { out: scratch() })).out));
  },
);

test("a build of some kinds removes only files of those kinds", async () => {
  const root = makeTree({ [TWO]: profile(["foo"]) });
  const { out } = await buildTree(root);
  await buildTree(writeFiles(root, { [TWO]: null }), { only: "guides" });
  expect(pathsIn(out).filter((path) => path.includes("two"))).toEqual([
    "ansible/acme-playbook-two.yml",
    SCRIPT,
  ]);
  await buildTree(root);
  expect(pathsIn(out).filter((path) => path.includes("two"))).toEqual([]);
});

test("the user's files stay, also one that has the name of a former output", async () => {
  const root = makeTree({ [TWO]: profile(["foo"]) });
  const { out } = await buildTree(root, { cache: false });
  writeFiles(out, { [SCRIPT]: "mine", "bash/acme-script-mine.sh": "mine" });
  await buildTree(writeFiles(root, { [TWO]: null }), { cache: false });
  expect(pathsIn(out).filter((path) => /two|mine/.test(path))).toEqual(["bash/acme-script-mine.sh", SCRIPT]);
});

test.each([true, false])(
  "a build of all products with cache: %s removes a deleted one's files",
  async (cache) => {
    const root = makeTree(OTHER);
    const { out } = await buildTree(root, { products: "all", cache });
    await buildTree(writeFiles(root, { "products/other": null }), { cache });
    expect(pathsIn(out)).toContain("ssg-other-ds.xml");
    await buildTree(root, { products: "all", cache });
    expect(pathsIn(out)).toEqual(pathsIn((await buildTree(root, { out: scratch() })).out));
  },
);

test("the products of another tree that shares the output folder stay", async () => {
  const { out } = await buildTree(makeTree(OTHER), { products: "all" });
  await buildTree(makeTree({}), { products: "all", out });
  expect(existsSync(join(out, "ssg-other-ds.xml"))).toBe(true);
});
