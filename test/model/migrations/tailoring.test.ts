import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { BASE, VAR_X } from "../../support/resolve.ts";
import { fileCheck, valueCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch } from "../../support/tree.ts";

const ID = "xccdf_org.ssgproject.content";

/** A release in which `foo` passes if a variable is 10, beside one more rule. */
async function release(id, variable, migrations = "") {
  const root = makeTree({
    [`content/guide/${variable}.var`]: VAR_X["content/guide/var_x.var"],
    "content/guide/foo/oval/shared.xml": valueCheck("foo", variable, "int", 10),
    [`content/guide/${id}/rule.yml`]: rule("identifiers: {cce: CCE-80901-2}\n"),
    [`content/guide/${id}/oval/shared.xml`]: fileCheck(id, "/etc/passwd"),
    [BASE]: profile(["foo", id]),
    "migrations.yml": migrations || null,
  });
  const { ok, messages, stream } = await buildTree(root);
  expect(ok, messages).toBe(true);
  return { root, stream };
}

const MIGRATIONS = `migrations:
  - {version: 2.0.0, kind: rule, from: old, to: new}
  - {version: 2.0.0, kind: variable, from: var_old, to: var_x}
  - {version: 2.0.0, kind: selector, of: var_x, from: dix, to: ten}
`;

function scan(stream, tailoring) {
  const args = [
    "xccdf",
    "eval",
    "--progress",
    "--tailoring-file",
    tailoring,
    "--profile",
    `${ID}_profile_site`,
    stream,
  ];
  const { stdout, stderr } = spawnSync("oscap", args, { encoding: "utf8" });
  expect(stdout, stderr).not.toBe("");
  const lines = stdout.trim().split("\n");
  return lines
    .map((line) => line.replace(`${ID}_rule_`, ""))
    .filter((line) => !line.endsWith(":notselected"));
}

describeWith(["oscap", "autotailor"], "a tailoring turns off a rule that gets a successor", () => {
  async function tailored(...args) {
    const { stream } = await release("old", "var_old");
    const file = join(scratch(), "site.xml");
    execFileSync("autotailor", [
      ...args,
      "--new-profile-id",
      `${ID}_profile_site`,
      "--output",
      file,
      stream,
      "base",
    ]);
    return { stream, file };
  }

  test("without a migration the successor runs, and compat says so", async () => {
    const { stream, file } = await tailored("--unselect", "old");
    expect(scan(stream, file)).toEqual(["foo:fail"]);
    const next = await release("new", "var_old");
    expect(scan(next.stream, file)).toEqual(["foo:fail", "new:pass"]);
    const compat = content(next.root, ["compat", stream, next.stream, "--tailoring", file]);
    expect(compat).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('turns off "old", but its successor "new" now runs'),
    });

    expect(scan((await release("new", "var_x", MIGRATIONS)).stream, file)).toEqual(["foo:fail"]);
  });

  // One statement each: autotailor writes no white space, and OpenSCAP 1.3.7 then skips a set-value after a select.
  test.each([
    ["--unselect", "old", ["foo:fail"], ["foo:fail"]],
    ["--var-value", "var_old=10", ["foo:pass", "old:pass"], ["foo:pass", "new:pass"]],
  ])("migrate mends the file of %s %s, which then needs no old id", async (flag, value, before, after) => {
    const { stream, file } = await tailored(flag, value);
    expect(scan(stream, file)).toEqual(before);
    const { root } = await release("new", "var_x", MIGRATIONS);
    const written = readFileSync(file, "utf8");
    expect(content(root, ["migrate", "--tailoring", file, "--dry-run"]).stdout).toMatch(
      /_rule_new|_value_var_x/,
    );
    expect(readFileSync(file, "utf8")).toBe(written);

    expect(content(root, ["migrate", "--tailoring", file]).status).toBe(0);
    expect(readFileSync(file, "utf8")).toBe(
      written.replace("_rule_old", "_rule_new").replace("var_old", "var_x"),
    );
    const next = await release("new", "var_x");
    expect(scan(next.stream, file)).toEqual(after);
  });
});

test("a tailoring keeps its encoding, line ends and comments, and its old statement wins", async () => {
  const { root } = await release("new", "var_x", MIGRATIONS);
  const file = join(root, "site.xml");
  const tailoring = (...lines) =>
    Buffer.from(
      [
        '<?xml version="1.0" encoding="ISO-8859-1"?>',
        '<x:Tailoring xmlns:x="http://checklists.nist.gov/xccdf/1.2" id="t"><x:Profile id="p">',
        "  <!-- géré ici -->",
        ...lines.map((line) => `  <x:${line}/>`),
        "</x:Profile></x:Tailoring>",
      ].join("\r\n"),
      "latin1",
    );
  const off = (id) => `select idref='${ID}_rule_${id}' selected="false"`;
  const choice = (id, selector) => `refine-value selector="${selector}" idref="${ID}_value_${id}"`;
  writeFileSync(
    file,
    tailoring(off("old"), `select idref="${ID}_rule_new" selected="true"`, choice("var_old", "dix")),
  );
  expect(content(root, ["migrate", "-n", "--tailoring", "site.xml"]).stdout).toContain("géré");
  expect(content(root, ["migrate", "--tailoring", "site.xml"]).status).toBe(0);
  expect(readFileSync(file)).toEqual(tailoring(off("new"), choice("var_x", "ten")));
});
