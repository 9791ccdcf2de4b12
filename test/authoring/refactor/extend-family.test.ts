import { expect, test } from "vitest";
import { planExtend } from "../../../src/authoring/refactor/extend/extend.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { makeTree, profile } from "../../support/tree.ts";

const PRODUCTS = { red8: "[hat]", red9: "[hat]", red10: "[hat]", blue1: "[]", pink1: "[hat]", lone: "[]" };

/** `headers` gives the platform header of each of the rule's files. The result lists the files that are widened. */
async function extend(request, headers, more = {}) {
  const products = Object.entries(PRODUCTS).flatMap(([id, families]) => [
    [`products/${id}/product.yml`, `product: ${id}\nfull_name: OS ${id}\nfamilies: ${families}\n`],
    [`products/${id}/profiles/base.profile`, profile(["foo"])],
  ]);
  const files = Object.entries(headers).map(([path, names]) => [
    `content/guide/foo/${path}`,
    `# platform = ${names}\ntrue\n`,
  ]);
  const root = makeTree({ ...Object.fromEntries([...products, ...files]), ...more });
  const plan = await withTree(root, {}, (tree) => planExtend(tree, { rule: "foo", ...request }));
  return {
    widened: plan.changes.map(({ path }) => path.replace("content/guide/foo/", "")).sort(),
    notes: plan.notes.join("\n"),
  };
}

const MIXED = {
  "bash/shared.sh": "OS red8,OS red9,OS blue1",
  "tests/red.fail.sh": "OS red8,OS red9",
  "tests/eight.pass.sh": "OS red8",
  "tests/blue.pass.sh": "multi_platform_blue",
};

test("a product follows the nearest release of its family, and no other", async () => {
  const { widened, notes } = await extend({ product: "red10" }, MIXED);
  expect(widened).toEqual(["bash/shared.sh", "tests/red.fail.sh"]);
  expect(notes).toContain("red10 follows red9, of its own family");
  expect(notes).toContain("Left off for red10, as written for blue: tests/blue.pass.sh.");
  expect(notes).toContain("Left off for red10, as written for red8: tests/eight.pass.sh.");
});

test.each([
  ["an older release, if only that has a fix", "red10", { "bash/shared.sh": "OS red8" }, ["bash/shared.sh"]],
  ["no scenario that the nearest release lacks", "red10", { "tests/a.pass.sh": "OS red8" }, []],
  ["nothing of another family", "red10", { "bash/shared.sh": "OS blue1", "tests/a.pass.sh": "OS blue1" }, []],
  [
    "nothing beside scenarios of its own",
    "red10",
    { "tests/a.pass.sh": "OS red9", "tests/a.fail.sh": "OS red10" },
    [],
  ],
  [
    "nothing beside a fix of its own",
    "red10",
    { "bash/red10.sh": "multi_platform_all", "tests/a.pass.sh": "OS red9" },
    [],
  ],
  [
    "no fix that its model does not use",
    "red10",
    { "bash/red9.sh": "OS red9", "bash/shared.sh": "OS red9" },
    [],
  ],
  ["the files of a declared family", "pink1", MIXED, ["bash/shared.sh", "tests/red.fail.sh"]],
  ["without relatives, nothing of two families", "lone", MIXED, []],
  [
    "without relatives, the files of the only family",
    "lone",
    { "bash/shared.sh": "OS blue1" },
    ["bash/shared.sh"],
  ],
])("a product gets %s", async (_, product, headers, expected) => {
  const { widened, notes } = await extend({ product }, headers);
  expect(widened).toEqual(expected);
  expect(notes).toMatch(expected.length > 0 ? /follows \w+/ : /Left off for [^]* --like/);
});

test("--like chooses another family, and says what may contradict it", async () => {
  const { widened, notes } = await extend({ product: "red9", like: "blue1" }, MIXED);
  expect(widened).toEqual(["tests/blue.pass.sh"]);
  expect(notes).toContain("tests/red.fail.sh: this is for red9 but not for blue1");
});

test("a pinned profile gains the rule that its profile does", async () => {
  const pinned = "tests/data/profile_stability/red9/more.profile";
  const more = {
    "content/guide/zed/rule.yml": "title: Z\ndescription: Z.\nrationale: Z.\nseverity: low\n",
    "products/red9/profiles/more.profile": profile(["zed"]),
    [pinned]: "zed\n",
  };
  const { widened } = await extend({ product: "red9", profile: "more" }, {}, more);
  expect(widened).toEqual(["products/red9/profiles/more.profile", pinned]);
});
