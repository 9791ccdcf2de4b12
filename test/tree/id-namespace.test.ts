import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../support/cli.ts";
import { BASE, briefFailure, FOO, VAR_X } from "../support/resolve.ts";
import { describeWith } from "../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../support/tree.ts";

const OURS = "xccdf_com.example.content";

const tree = (settings = "id_namespace: com.example\n") =>
  makeTree({
    ...VAR_X,
    "content.yml": `version: 1.0.0\n${settings}`,
    [BASE]: profile(["foo", "bar", "var_x=ten", "bar.severity=high"]),
    [FOO]: rule(
      "formerly: [older, old]\nrequires: [bar]\nwarnings:\n  - general: Set <sub idref='var_x'/>.\n",
    ),
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\necho x=(bash-populate var_x)\n",
    "content/guide/foo/ansible/shared.yml": "# platform = multi_platform_all\n- debug: {msg: Hello}\n",
    "content/guide/some/group.yml": "title: Some\ndescription: What.\n",
    "content/guide/some/bar/rule.yml": rule(),
  });

test("no output keeps an id of the default namespace", async () => {
  const { products, read } = await buildTree(tree());
  const ids = products[0].files.flatMap((file) => read(file).match(/xccdf_[\w.]+?\.content(?=_)/g) ?? []);
  expect(new Set(ids)).toEqual(new Set([OURS]));
});

test("a layer inherits the namespace or sets its own, and the cache follows", async () => {
  const layer = writeFiles(scratch(), { "content.yml": `extends: ${tree()}\n` });
  expect((await buildTree(layer)).read()).toContain(`sub idref="${OURS}_value_var_x"`);
  writeFiles(layer, {
    "content.yml": `${readFileSync(join(layer, "content.yml"), "utf8")}id_namespace: org.site\n`,
  });
  expect((await buildTree(layer)).read()).not.toContain(OURS);
});

test("a namespace that XCCDF cannot hold is refused", async () => {
  expect(await briefFailure({ "content.yml": "id_namespace: com.my_site\n" })).toBe(
    "content.yml:1:15 error[invalid-value]: id_namespace: expected a domain name in reverse, such as com.example, without underscores",
  );
});

test("commands speak the tree's ids", () => {
  const root = tree();
  const tailoring = `<Tailoring xmlns="http://checklists.nist.gov/xccdf/1.2" id="xccdf_x_tailoring_t">
  <version time="2020-01-01T00:00:00">1</version>
  <Profile id="xccdf_x_profile_t" extends="${OURS}_profile_base">
    <title>T</title>
    <select idref="${OURS}_rule_old" selected="false"/>
  </Profile>
</Tailoring>`;
  writeFiles(root, { "site.xml": tailoring, "content/guide/foo/tests/a.pass.sh": `# ${OURS}_rule_foo\n` });
  expect(JSON.parse(content(root, ["rule", "show", "foo", "--json"]).stdout).rules[0].xccdfId).toBe(
    `${OURS}_rule_foo`,
  );

  expect(content(root, ["migrate", "--tailoring", "site.xml"]).status).toBe(0);
  expect(readFileSync(join(root, "site.xml"), "utf8")).toContain(`idref="${OURS}_rule_foo"`);

  expect(content(root, ["rule", "rename", "foo", "fresh"]).status).toBe(0);
  expect(readdirSync(join(root, "content/guide"))).toContain("fresh");
  expect(readFileSync(join(root, "content/guide/fresh/tests/a.pass.sh"), "utf8")).toBe(
    `# ${OURS}_rule_fresh\n`,
  );
});

test("a change of namespace is one break", () => {
  const { status, stdout } = content(".", ["compat", tree(""), tree(), "--json"]);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { requiredBump: "major", findings: [{ check: "namespace-changed", breaking: true }] },
  ]);
});

describeWith(["oscap"], "the scanner", () => {
  test("accepts the stream, and finds its profile and values", async () => {
    const { stream } = await buildTree(tree());
    execFileSync("oscap", ["ds", "sds-validate", stream]);
    const script = execFileSync("oscap", [
      "xccdf",
      "generate",
      "fix",
      "--profile",
      `${OURS}_profile_base`,
      stream,
    ]);
    expect(String(script)).toContain("echo x=10");
  });
});
