import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { rule } from "../../support/tree.ts";
import { FOO, read, split, variantsBy, vendorTree } from "./split-fixture.ts";

const POOL = "content/references/cce-all-avail.txt";
const [R8, R9, SLE, ...FREE] = [
  "CCE-10000-8",
  "CCE-10001-6",
  "CCE-10002-4",
  "CCE-10003-2",
  "CCE-10004-0",
  "CCE-10005-7",
];
const IDENTIFIERS = `identifiers:\n  cce@rhel8: ${R8}\n  cce@rhel9: ${R9}\n  cce@sle15: ${SLE}\n`;

const item = (id) => [`content/applicability/${id}.yml`, `name: cpe:/a:${id}\n`];
const treeWith = (keys = IDENTIFIERS, files = {}) =>
  vendorTree({
    [FOO]: rule(keys),
    [POOL]: `${FREE.join("\n")}\n`,
    ...Object.fromEntries(["x86_64_arch", "s390x_arch", "not_s390x_arch"].map(item)),
    ...files,
  });
const spent = (root) => FREE.filter((cce) => !read(root, POOL).includes(cce));

/** The CCE that each product's data stream has for each side. */
async function ccesBySide(root) {
  const [names, cces] = [await variantsBy(root, "name"), await variantsBy(root, "cce")];
  const sidesOf = (product) =>
    names[product].flatMap((name, at) => (cces[product][at] ? `${name} ${cces[product][at]}` : []));
  return ["rhel8", "rhel9", "sle15"].map((product) => sidesOf(product).join(", "));
}

test.each([
  ["os_linux[rhel]>=9.4", [`a ${R8}`, `a ${R9}, b ${FREE[0]}`, `a ${SLE}`], 1],
  ["os_linux[rhel]>=8.4", [`a ${R8}, b ${FREE[0]}`, `b ${R9}`, `a ${SLE}`], 1],
  ["os_linux[sles]>=15.4", [`a ${R8}`, `a ${R9}`, `a ${SLE}, b ${FREE[0]}`], 1],
  ["not os_linux[rhel]", [`a ${R8}`, `a ${R9}`, `b ${SLE}`], 0],
  ["rhel9", [`a ${R8}`, `b ${R9}`, `a ${SLE}`], 0],
])("at %s, a CCE is spent only where both sides can apply", async (at, expected, count) => {
  const root = treeWith();
  await split(root, at, { names: "a,b" });
  expect(await ccesBySide(root)).toEqual(expected);
  expect(spent(root)).toHaveLength(count);
  expect(read(root, FOO).match(/CCE-/g)).toHaveLength(3 + count);
});

test("rule extend does not spend the CCEs that the split has spared", async () => {
  // Extending builds the rule, so its platforms need checks.
  const checks = ["rhel9", "sle15", "os_linux_rhel_gt_or_eq_8_4"].map((id) => [
    `content/applicability/oval/${id}.xml`,
    `<def-group><definition class="inventory" id="${id}" version="1">
      <metadata><title>T</title><description>D</description></metadata>
      <criteria><criterion test_ref="t"/></criteria></definition>
      <ind:family_test id="t" check="all" comment="c" version="1"><ind:object object_ref="o"/></ind:family_test>
      <ind:family_object id="o" version="1"/></def-group>`,
  ]);
  const root = treeWith(`identifiers:\n  cce@rhel9: ${R9}\n`, Object.fromEntries(checks));
  await split(root, "os_linux[rhel]>=8.4", { names: "a,b" });
  for (const [product, idle] of [
    ["rhel9", "foo_a"],
    ["sle15", "foo_b"],
  ]) {
    const { stderr } = content(root, ["rule", "extend", "foo", "--product", product]);
    expect(stderr).toContain(`No new CCE for ${idle}: it cannot apply to ${product}.`);
  }
  expect(await ccesBySide(root)).toEqual(["", `b ${R9}`, `a ${FREE[0]}`]);
  expect(spent(root)).toEqual([FREE[0]]);
});

test("a product's facts, and the names of architectures, count too", async () => {
  const root = treeWith();
  const withFact = (id, fact) => ({
    [`products/${id}/product.yml`]: `${read(root, `products/${id}/product.yml`)}facts: [${fact}]\n`,
  });
  const tree = treeWith(IDENTIFIERS, {
    ...withFact("rhel8", "x86_64_arch"),
    ...withFact("rhel9", "s390x_arch"),
  });
  await split(tree, "not_s390x_arch", { names: "a,b" });
  expect(await ccesBySide(tree)).toEqual([`b ${R8}`, `a ${R9}`, `a ${SLE}, b ${FREE[0]}`]);
});

test("a CCE moves on when its variant is split again", async () => {
  const root = treeWith(`identifiers: {cce@rhel9: ${R9}}\n`);
  await split(root, "os_linux[rhel]>=8.4", { names: "a,b" });
  await split(root, "os_linux[rhel]>=8.8", { names: "b,c" });
  expect(await ccesBySide(root)).toEqual(["", `c ${R9}`, ""]);
  expect(spent(root)).toEqual([]);
});

test("a CCE that other products need on the old side stays there", async () => {
  const root = treeWith(`identifiers:\n  cce: ${R8}\n`);
  const { notes } = await split(root, "os_linux[rhel]>=9.0", { names: "a,b" });
  expect(await ccesBySide(root)).toEqual([`a ${R8}`, `a ${R8}, b ${FREE[0]}`, `a ${R8}`]);
  expect(notes.join()).toContain(`${R8} cannot be taken from the old side alone`);
});

test("copies get their CCEs as variants do", async () => {
  const root = treeWith();
  await split(root, "os_linux[rhel]>=8.4", { copy: true });
  const ccesIn = (id) => read(root, `content/guide/${id}/rule.yml`).match(/cce@.*/g);
  expect(ccesIn("foo")).toEqual([`cce@rhel8: ${R8}`, `cce@sle15: ${SLE}`]);
  expect(ccesIn("foo_since_8_4")).toEqual([`cce@rhel8: ${FREE[0]}`, `cce@rhel9: ${R9}`]);
  expect(spent(root)).toHaveLength(1);
});

test("a merged rule keeps its CCE whichever side applies", async () => {
  const root = treeWith();
  await split(root, "os_linux[rhel]>=8.4", { merged: true });
  expect(read(root, FOO)).toContain(IDENTIFIERS);
  expect(spent(root)).toEqual([]);
});
