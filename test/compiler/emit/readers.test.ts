// What the programs that read our outputs assume about their bytes.
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { runSync } from "../../support/process.ts";
import { BASE, FOO, PRODUCT, product, rules, VAR_X } from "../../support/resolve.ts";
import { buildStream, definition } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

const OVAL = "http://oval.mitre.org/XMLSchema/oval-definitions-5";

const WHOLE = {
  ...VAR_X,
  [PRODUCT]: product("cpes: [{acme: {name: 'cpe:/o:acme', title: Acme, check_id: present}}]\n"),
  [FOO]: rule(
    'ocil: Look.\nocil_clause: it is off\nwarnings: [{general: Mind <tt><sub idref="var_x"/></tt>.}]\n',
  ),
  "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\nx='(bash-populate var_x)'\n",
  "content/guide/foo/oval/shared.xml": definition(
    "foo",
    '<criterion test_ref="t"/>',
    `<u:file_test xmlns:u="${OVAL}#unix" id="t" check="all"><u:object object_ref="o"/></u:file_test>
    <file_object xmlns="${OVAL}#unix" id="o"><filepath>/etc/passwd</filepath></file_object>`,
  ),
};

test("every element has upstream's prefix, and no namespace has a second one", async () => {
  const text = (await buildStream(WHOLE)).read();
  const prefixes = new Set(text.match(/(?<=<)[\w.-]+:?/g));
  expect([...prefixes].sort().join(" ")).toBe(
    "cat: cpe-dict: dc: ds: html: ocil: oval-def: oval: unix: xccdf-1.2:",
  );
  expect(text).not.toMatch(/xmlns=|xmlns:u=/);
  // The operator takes the first of at least two attributes for the variable.
  expect(text).toContain(
    '<html:code><xccdf-1.2:sub idref="xccdf_org.ssgproject.content_value_var_x" use="legacy"/>',
  );
});

test("the line of a question that the operator drops is empty", async () => {
  expect((await buildStream(WHOLE)).texts("question_text")).toEqual([
    "Look.\nIs it the case that it is off?\n",
  ]);
});

test("contributors come from the settings, else from Contributors.xml, else they are the publisher", async () => {
  const listed = { "Contributors.xml": "<text><contributor>Team &lt;A&gt;</contributor></text>" };
  const contributors = async (files) => (await buildStream(files)).texts("dc:contributor");
  expect(await contributors({ ...listed, "content.yml": "contributors: [Team B]\n" })).toEqual(["Team B"]);
  expect(await contributors(listed)).toEqual(["Team <A>"]);
  expect(await contributors({ "content.yml": "name: Acme\n" })).toEqual(["Acme"]);
});

test("a playbook's header has its title and description between two rows, before the profile's id", async () => {
  const built = await buildStream({
    [BASE]: "title: Strict\ndescription: |\n  One <tt>a</tt>.\n\n  Two.\nselections: [foo]\n",
  });
  const [, header] = built.read("ansible/acme-playbook-base.yml").split("#".repeat(79));
  expect(header).toMatch(
    /^\n#\n# Ansible Playbook for Strict\n#\n# Profile Description:\n# One a.\n# Two.\n#\n# Profile ID: /,
  );
});

describeWith(["oscap", "xsltproc"], "SCAP 1.3's own rules", () => {
  test("find no error, and no want of an address for updates", async () => {
    const { stream } = await buildStream({
      ...WHOLE,
      "content.yml": "update_url: https://acme.example/latest\n",
    });
    const schematron = "/usr/share/openscap/schemas/sds/1.3/source-data-stream-1.3.xsl";
    const { status, stdout, stderr } = runSync("xsltproc", "xsltproc", ["--nonet", schematron, stream]);
    expect([status, (stdout + stderr).match(/^Error.*|SRC-341-1/gm)]).toEqual([0, null]);
    expect(runSync("oscap", "oscap", ["ds", "sds-validate", stream]).status).toBe(0);
  });
});

describeWith(["oscap", "autotailor"], "a tailoring that selects a rule in a group that is off", () => {
  test("is reported by compat, and runs the rule after migrate", async () => {
    const root = makeTree({
      "content/guide/g/group.yml": "title: G\n",
      "content/guide/g/h/group.yml": "title: H\n",
      ...rules("g/h/wanted", "g/h/unwanted"),
      "products/acme/profiles/other.profile": profile(["wanted", "unwanted"]),
    });
    const { stream } = await buildTree(root);
    const file = join(root, "site.xml");
    runSync("autotailor", "autotailor", ["-s", "wanted", "-p", "site", "-o", file, stream, "base"]);
    const scanned = () =>
      runSync("oscap", "oscap", [
        "xccdf",
        "eval",
        "--progress",
        "--tailoring-file",
        file,
        "--profile",
        "site",
        stream,
      ]).stdout.match(/(?<=_rule_)\w+/g);
    const findings = () =>
      JSON.parse(content(root, ["compat", stream, stream, "--tailoring", file, "--json"]).stdout).findings;

    expect(scanned()).toEqual(["foo"]);
    expect(findings()).toMatchObject([{ check: "tailoring-blocked", subject: "wanted", breaking: false }]);
    expect(content(root, ["migrate", "--tailoring", file]).status).toBe(0);
    expect([scanned(), findings()]).toEqual([["foo", "wanted"], []]);
    expect(content(root, ["migrate", "--tailoring", file]).stderr).toContain("Nothing is in an old form");
  });
});
