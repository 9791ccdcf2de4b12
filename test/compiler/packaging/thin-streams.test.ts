import { join } from "node:path";
import { expect, test } from "vitest";
import { runSync } from "../../support/process.ts";
import { definition, fileCheck, valueCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, rule, scratch } from "../../support/tree.ts";

/** The profile selects only `foo`. */
const FILES = {
  "content/guide/foo/rule.yml": rule("requires: [bar]\n"),
  "content/guide/foo/oval/shared.xml": fileCheck("foo", "/foo"),
  "content/guide/inner/group.yml": "title: Inner\n",
  "content/guide/inner/var_x.var": variable(),
  "content/guide/inner/bar/rule.yml": rule(),
  "content/guide/inner/bar/oval/shared.xml": valueCheck("bar", "var_x", "int", 5),
  "content/guide/baz/rule.yml": rule(),
  "content/guide/baz/oval/shared.xml": definition("baz", '<extend_definition definition_ref="bar"/>'),
};
const pathOf = (id) => `thin_ds/ssg-acme-ds_${id}.xml`;

test("every rule, selected or not, gets the stream that a build of that rule gives", async () => {
  const root = makeTree(FILES);
  const thin = await buildTree(root, { only: "thin-streams" });
  expect(thin.ok, thin.messages).toBe(true);
  const ids = ["bar", "baz", "foo"];
  expect(thin.products[0].files.toSorted()).toEqual(ids.map(pathOf));
  for (const id of ids) {
    const alone = await buildTree(root, { rule: id, only: "datastream", out: scratch() });
    expect(thin.read(pathOf(id))).toBe(alone.read());
  }
});

test("a mistake in a rule that no profile selects is reported, once", async () => {
  const broken = definition("bar", '<criterion test_ref="absent"/>');
  const root = makeTree({
    ...FILES,
    "content/guide/foo/rule.yml": rule(),
    "content/guide/inner/bar/oval/shared.xml": broken,
  });
  const { ok, diagnostics } = await buildTree(root, { only: "thin-streams" });
  expect(ok).toBe(false);
  expect(diagnostics.map(({ message }) => message)).toEqual(['no OVAL test "absent"']);
});

describeWith(["oscap"], "the scanner", () => {
  test("runs the one rule of each", async () => {
    const { out } = await buildTree(makeTree(FILES), { only: "thin-streams" });
    const env = { ...process.env, OSCAP_PROBE_ROOT: scratch() };
    const scan = (id) => {
      const args = ["xccdf", "eval", "--profile", id, "--progress", join(out, pathOf(id))];
      return runSync("oscap", "oscap", args, { env }).stdout.replace(/^.*_rule_/gm, "");
    };
    expect(["foo", "baz"].map(scan)).toEqual(["foo:fail\n", "baz:pass\n"]);
  });
});
