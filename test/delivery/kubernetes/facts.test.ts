import { expect, test } from "vitest";
import { rule } from "../../support/tree.ts";
import { configMap, forNodes, platforms, resultOf, run, treeOf } from "./fixture.ts";

const NAMES = ["hosted", "aarch64_arch", "s390x_arch", "not_s390x_arch", "x86_64_arch", "ocp4.1", "ocp4.16"];

/** One rule for each platform. */
const treeFor = (byRule) =>
  treeOf(Object.fromEntries(Object.keys(byRule).map((id) => [id, configMap(`{${id}: set}`)])), {
    ...platforms(...NAMES),
    ...Object.fromEntries(
      Object.entries(byRule).map(([id, platform]) => [
        `content/guide/${id}/rule.yml`,
        rule(`platform: ${platform}\n`),
      ]),
    ),
  });

test("an open platform is warned of, the summary names each of its rules, and a fact settles it", () => {
  const root = treeFor({ a: "not hosted", b: "not hosted", c: "not hosted", d: "hosted and x86_64_arch" });
  const { stdout, stderr } = run(root, "espejote", "--fact", "x86_64_arch");
  expect(stdout).toContain("assumed hosted: d\nassumed not hosted: a b c\n4 rules exported");
  expect(stderr).toContain("note: not hosted: 3 rules\n  note: they cannot all hold on one node");
  expect(resultOf(root, "--fact", "!hosted")).toMatchObject({
    exported: ["a", "b", "c"],
    skipped: [{ rule: "d", reason: "its platform or node role rules out this cluster" }],
    assumed: [],
  });
});

test.each([
  ["s390x_arch", ["big", "no_arm"]],
  ["aarch64_arch", ["arm", "little"]],
  ["x86_64_arch", ["little", "no_arm"]],
  ["!not_s390x_arch", ["big", "no_arm"]],
])("the fact %s settles every architecture", (fact, exported) => {
  const root = treeFor({
    arm: "aarch64_arch",
    no_arm: "not aarch64_arch",
    big: "s390x_arch",
    little: "not_s390x_arch",
  });
  expect(resultOf(root, "--fact", fact)).toMatchObject({ exported, assumed: [] });
});

test("a fact may be an expression, and the cluster's version is one", () => {
  const root = treeFor({ a: "aarch64_arch or s390x_arch", b: "x86_64_arch", c: "ocp4.1", d: "ocp4.16" });
  const result = resultOf(root, "--fact", "s390x_arch or aarch64_arch", "--ocp-version", "4.16.2");
  expect(result).toMatchObject({ exported: ["a", "d"], assumed: [] });
});

test("a fix for master nodes reaches only their pool", () => {
  const root = treeOf(
    { a: forNodes("MachineConfig", "fips: true") },
    { ...platforms("ocp4-master-node"), "content/guide/a/rule.yml": rule("platform: ocp4-master-node\n") },
  );
  expect(
    run(root)
      .targets()
      .map(({ metadata }) => metadata.name),
  ).toEqual([expect.stringMatching(/^75-master-/)]);
});

test.each([
  [["s390_arch"], '--fact: no platform "s390_arch"\n  note: did you mean "s390x_arch"?'],
  [["hosted>=1"], '--fact: "hosted" has no version to compare'],
  [["hosted,s390x_arch"], '--fact: cannot read "hosted,s390x_arch"'],
  [["s390x_arch", "x86_64_arch"], '--fact: "x86_64_arch" cannot hold'],
  [["!hosted and s390x_arch"], '"!" can stand only before a single platform'],
  [["hosted", "!hosted"], '--fact: "!hosted" cannot hold'],
])("--fact %s is refused", (facts, message) => {
  expect(run(treeFor({ a: "hosted" }), "espejote", "--fact", ...facts)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
