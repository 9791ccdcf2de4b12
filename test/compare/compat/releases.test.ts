import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { planRename } from "../../../src/authoring/refactor/rename/rename.ts";
import { planSplit } from "../../../src/authoring/refactor/split/split.ts";
import { PACKAGE_ROOT } from "../../../src/base/package-root.ts";
import { compare } from "../../../src/compare/compat/compare.ts";
import { readStream } from "../../../src/compare/stream/read.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { content } from "../../support/cli.ts";
import { valueCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { lines } from "./streams.ts";

const SSH = "package[openssh-server]";
const BASE = "products/acme/profiles/base.profile";
const FOO = "content/guide/foo/rule.yml";

/** Builds the tree, and keeps its data stream from the next build. */
async function release(root) {
  const built = await buildTree(root);
  expect(built.ok, built.messages).toBe(true);
  const file = join(scratch(), "ds.xml");
  copyFileSync(built.stream, file);
  return file;
}

async function findingsAfter(root, change) {
  const before = await release(root);
  await change(root);
  return lines(compare({ stream: readStream(before) }, { stream: readStream(await release(root)) }).findings);
}

const starter = (path) => [path, readFileSync(`${PACKAGE_ROOT}/${path}`, "utf8")];
const TEMPLATE = "content/templates/platform_package";
const tree = () =>
  makeTree({
    ...Object.fromEntries(
      ["content/macros", TEMPLATE].flatMap((dir) =>
        readdirSync(`${PACKAGE_ROOT}/${dir}`).map((name) => starter(`${dir}/${name}`)),
      ),
    ),
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\npkg_manager: dnf\n",
    "content/applicability/package.yml": `name: "cpe:/a:{arg}:{ver_specs_cpe}"\ntitle: A package\nversioned: true\ntemplate: {name: platform_package}\nargs:\n  openssh-server: {pkgname: openssh-server}\n`,
    "content/components/openssh.yml":
      "name: openssh\npackages:\n  - openssh-server\nrules:\n  - foo\n  - other\n",
    "content/guide/var_x.var": variable(),
    "content/guide/foo/oval/shared.xml": valueCheck("foo", "var_x", "int", 5),
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\necho (bash-populate var_x)\n",
    "content/guide/other/rule.yml": rule("requires:\n  - foo\n"),
    [BASE]: profile(["foo", "other"]),
  });
const split = (version, options) => async (root) =>
  applyPlan(
    root,
    await withTree(root, {}, (tree) =>
      planSplit(tree, { rule: "foo", at: `${SSH}>=${version}`, ...options }),
    ),
  );
const rename = (from, to) => async (root) =>
  applyPlan(root, await withTree(root, {}, (tree) => planRename(tree, { from, to })));
const ABSENCE = `change: the rule "foo" no longer applies to a system with no ${SSH}, as each variant is for a version of that package`;

describe("a refactoring is compatible with its origin", () => {
  test("a split", async () => {
    expect(await findingsAfter(tree(), split("8.7"))).toEqual([
      'change: the rule "foo" was split into "foo_before_8_7" and "foo_since_8_7"',
      ABSENCE,
    ]);
  });

  test("a merged split, whose check now chooses the variant", async () => {
    expect(await findingsAfter(tree(), split("8.7", { merged: true }))).toEqual([
      ABSENCE,
      'change: the oval check of "foo" changed',
    ]);
  });

  test("a second split", async () => {
    const root = tree();
    await split("8.7")(root);
    expect(await findingsAfter(root, split("9.2"))).toEqual([
      'change: the rule "foo_since_8_7" was split into "foo_since_8_7" and "foo_since_9_2"; a tailoring that names it must now name "foo_since_9_2"',
    ]);
  });

  test("a rename, and a second one", async () => {
    const root = tree();
    expect(await findingsAfter(root, rename("foo", "bar"))).toEqual([
      'change: the rule "foo" was renamed to "bar"',
    ]);
    expect(await findingsAfter(root, rename("bar", "baz"))).toEqual([
      'change: the rule "bar" was renamed to "baz"',
    ]);
  });

  test("a rename of a split rule", async () => {
    const root = tree();
    await split("8.7", { names: "a,b" })(root);
    expect(await findingsAfter(root, rename("foo", "bar"))).toEqual(
      ["a", "b"].map(
        (side) =>
          `change: the rule "foo_${side}" was renamed to "bar_${side}"; a tailoring that names it must now name "bar_${side}"`,
      ),
    );
  });
});

test.each(["rhel9", "debian12"])("a variant that %s cannot have is not missed", async (product) => {
  const root = scratch();
  for (const path of ["content", "content.yml", "controls", "products"])
    cpSync(`${PACKAGE_ROOT}/${path}`, join(root, path), { recursive: true });
  const side = async () => ({
    stream: readStream((await buildTree(root, { products: [product], only: "datastream" })).stream),
  });
  const before = await side();
  applyPlan(
    root,
    await withTree(root, {}, (tree) =>
      planSplit(tree, { rule: "sshd_enable_pam", at: "os_linux[rhel]>=8.4" }),
    ),
  );
  expect(compare(before, await side()).findings).toMatchObject([{ check: "rule-replaced", breaking: false }]);
});

test("variants that leave out a version break", async () => {
  const variants = rule(
    `variants:\n  - id: a\n    platform: ${SSH}<8.2\n  - id: b\n    platform: ${SSH}>=8.7\n`,
  );
  expect(await findingsAfter(tree(), (root) => writeFiles(root, { [FOO]: variants }))).toContainEqual(
    expect.stringMatching(
      /^break: the rule "foo" no longer applies to a system with package\[openssh-server\] 8\.[2-6]$/,
    ),
  );
});

test("needing a package breaks, if no variants divide its versions", async () => {
  expect(
    await findingsAfter(tree(), (root) => writeFiles(root, { [FOO]: rule(`platform: ${SSH}\n`) })),
  ).toEqual([`break: the rule "foo" no longer applies to a system with no ${SSH}`]);
});

test("a rule that leaves its last profile leaves the data stream, though its folder stays (upstream 12572)", async () => {
  const root = makeTree({ "content/guide/bar/rule.yml": rule(), [BASE]: profile(["foo", "bar"]) });
  const before = await release(root);
  const after = await release(writeFiles(root, { [BASE]: profile(["foo"]) }));
  expect(content(root, ["compat", before, after])).toMatchObject({
    status: 1,
    stdout: [
      'break[rule-removed]: the rule "bar" left the data stream',
      'change[selection-changed]: the profile "base" no longer runs 1 rule: bar',
      "not compatible: 1 break, 1 other change; required version bump: major\n",
    ].join("\n"),
  });
  const back = content(root, ["compat", after, before, "--json"]);
  expect(back.status).toBe(0);
  expect(JSON.parse(back.stdout)).toMatchObject({ compatible: true, requiredBump: "minor" });
});

describeWith(
  ["oscap", "autotailor"],
  "a tailoring turns off a rule that gets a successor (upstream 9462)",
  () => {
    const CCE = "identifiers:\n  cce@acme: CCE-10000-8\n";
    test.each([
      ["runs, if it only shares the CCE", "", true],
      ["stays off, if it names the old id", "formerly: [old]\n", false],
    ])("the successor %s", async (_, formerly, runs) => {
      const root = makeTree({ "content/guide/old/rule.yml": rule(CCE), [BASE]: profile(["foo", "old"]) });
      const before = await release(root);
      const after = await release(
        writeFiles(root, {
          "content/guide/old": null,
          "content/guide/new/rule.yml": rule(CCE + formerly),
          [BASE]: profile(["foo", "new"]),
        }),
      );
      const tailoring = join(root, "tailoring.xml");
      execFileSync("autotailor", [
        "--unselect",
        "old",
        "--new-profile-id",
        "site",
        "--output",
        tailoring,
        before,
        "base",
      ]);
      const scanned = (stream) =>
        spawnSync(
          "oscap",
          ["xccdf", "eval", "--progress", "--tailoring-file", tailoring, "--profile", "site", stream],
          { encoding: "utf8" },
        )
          .stdout.match(/(?<=content_rule_)\w+/g)
          .sort();
      expect(scanned(before)).toEqual(["foo"]);
      expect(scanned(after)).toEqual(runs ? ["foo", "new"] : ["foo"]);

      const { status, stdout } = content(root, ["compat", before, after, "--tailoring", tailoring, "--json"]);
      expect(status).toBe(runs ? 1 : 0);
      expect(lines(JSON.parse(stdout).findings.filter(({ breaking }) => breaking))).toEqual(
        runs ? ['break: the profile "site" turns off "old", but its successor "new" now runs'] : [],
      );
    });
  },
);
