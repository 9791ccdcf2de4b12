import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildStream, fileCheck, valueCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { profile, rule } from "../../support/tree.ts";

const GROUP = "content/guide/group";
const HEADER = "# platform = multi_platform_all\n";
const HOSTILE = `]]></fix><Rule id="x"/> & 'q' $(id) $& <!--`;
const HOSTILE_YAML = JSON.stringify(HOSTILE);
const SCRIPT = "bash/acme-script-base.sh";

/** Folder, extension, system, and the word in the language's placeholder. */
const LANGUAGES = [
  ["bash", "sh", "urn:xccdf:fix:script:sh", "bash"],
  ["ansible", "yml", "urn:xccdf:fix:script:ansible", "ansible"],
  ["puppet", "pp", "urn:xccdf:fix:script:puppet", "puppet"],
  ["anaconda", "anaconda", "urn:redhat:anaconda:pre", "anaconda"],
  ["blueprint", "toml", "urn:redhat:osbuild:blueprint", "blueprint"],
  ["kickstart", "cfg", "urn:xccdf:fix:script:kickstart", "kickstart"],
  ["bootc", "bo", "urn:xccdf:fix:script:bootc", "bootc"],
  ["hummingbird", "sh", "urn:xccdf:fix:script:hummingbird", "bash"],
  ["ignition", "yml", "urn:xccdf:fix:script:ignition"],
  ["kubernetes", "yml", "urn:xccdf:fix:script:kubernetes"],
];

const RICH = {
  "products/acme/product.yml": `
    product: acme
    full_name: Acme & <Sons>
    fix_languages: [${LANGUAGES.map(([name]) => name)}]
    reference_uris: {nist: 'https://nist.invalid/?a=1&b=2'}
    cpes:
      - acme: {name: 'cpe:/o:acme:linux', title: Acme, check_id: present}
    `,
  "products/acme/profiles/base.profile": profile([
    "foo",
    "applies",
    "skipped",
    "hostile",
    "script",
    "feed",
    "var_tries=strict",
    "foo.severity=high",
  ]).replace("A profile", '"Base\\necho injected"'),
  "content/checks/absent.xml": fileCheck("absent", "/no/such/file"),
  "content/applicability/here.yml": "name: cpe:/a:here\ncheck_id: present\nbash_conditional: 'true'\n",
  "content/applicability/away.yml": "name: cpe:/a:away\ncheck_id: absent\nbash_conditional: 'false'\n",
  "content/guide/var_tries.var": variable(),
  "content/guide/var_text.var": `title: ${HOSTILE_YAML}\ndescription: What.\ntype: string\noptions: {default: ${HOSTILE_YAML}}\n`,
  "content/guide/foo/rule.yml": rule(`
    identifiers: {cce: CCE-80901-2}
    references: {nist: AC-6}
    requires: [applies]
    warnings: [{general: 'Mind <tt>this</tt>: <sub idref="var_text"/>'}]
    ocil: Look.
    ocil_clause: it is wrong
    `),
  "content/guide/foo/oval/shared.xml": valueCheck("foo", "var_tries", "int", 1),
  ...Object.fromEntries(
    LANGUAGES.map(([folder, extension, , word]) => [
      `content/guide/foo/${folder}/shared.${extension}`,
      HEADER +
        (folder === "ansible"
          ? "- debug: {msg: (ansible-populate var_tries)}\n"
          : word
            ? `tries='(${word}-populate var_tries)'\n`
            : "tries: {{.var_tries}}\n"),
    ]),
  ),
  [`${GROUP}/group.yml`]: `title: ${HOSTILE_YAML}\nplatform: here or away\n`,
  [`${GROUP}/applies/rule.yml`]: rule("platform: here and not away\n"),
  [`${GROUP}/applies/oval/shared.xml`]: fileCheck("applies", "/no/such/file"),
  [`${GROUP}/applies/bash/shared.sh`]: `${HEADER}# Only a comment.\n`,
  [`${GROUP}/skipped/rule.yml`]: rule("platform: not (here or away)\n"),
  [`${GROUP}/skipped/oval/shared.xml`]: fileCheck("skipped", "/no/such/file"),
  [`${GROUP}/hostile/rule.yml`]: rule(`references: {nist: ${HOSTILE_YAML}}\n`),
  [`${GROUP}/hostile/puppet/shared.pp`]: HEADER + HOSTILE,
  [`${GROUP}/script/rule.yml`]: rule("ocil: Look.\n"),
  [`${GROUP}/script/oval/shared.xml`]: fileCheck("script", "/etc/passwd"),
  [`${GROUP}/script/sce/shared.sh`]: `# complex-check = OR\n# environment = normal\n# ${HOSTILE}\ntrue\n`,
  [`${GROUP}/feed/rule.yml`]: rule("oval_external_content: https://feeds.invalid/acme.xml\n"),
};

const run = (command, ...args) => spawnSync(command, args, { encoding: "utf8" });

test("each language has its system, and its placeholder becomes a reference", async () => {
  const { all } = await buildStream(RICH);
  const fixes = all("fix").filter(({ attributes }) => attributes.id === "foo");
  expect(Object.fromEntries(fixes.map(({ attributes, text }) => [attributes.system, text]))).toEqual(
    Object.fromEntries(
      LANGUAGES.map(([, , system, word]) => [
        system,
        expect.stringContaining(word ? "«var_tries»" : "{{.var_tries}}"),
      ]),
    ),
  );
});

test("an author's text stays text", async () => {
  const { ids, texts } = await buildStream(RICH);
  expect(ids("Rule").sort()).toEqual(["applies", "feed", "foo", "hostile", "script", "skipped"]);
  for (const name of ["title", "value", "reference"]) expect(texts(name)).toContain(HOSTILE);
  expect(texts("fix")).toContain(`${HOSTILE}\n`);
  expect(texts("sce:script")[0]).toContain(HOSTILE);
  expect(texts("platform")).toContain("Acme & <Sons>");
});

test("a profile's script has each fix in a subshell, with the profile's values", async () => {
  const { out, read } = await buildStream(RICH);
  expect(read(SCRIPT)).toMatch(
    /^\(\necho 'Remediating rule 1\/6: \S+_rule_foo' >&2\ntries='1'\n\) <\/dev\/null$/m,
  );
  expect(read(SCRIPT)).toMatch(/^echo 'No Bash fix for rule \d\/6: \S+_rule_hostile' >&2$/m);
  expect(read(SCRIPT)).toMatch(
    /^#!\/usr\/bin\/env bash\n# shellcheck.*\n#{79}\n#\n# Bash Remediation Script for Base echo injected\n/,
  );
  expect(statSync(join(out, SCRIPT)).mode & 0o100).toBe(0o100);
  expect(run("bash", "-n", join(out, SCRIPT))).toMatchObject({ status: 0, stderr: "" });
});

test("the same tree gives the same bytes in another folder", async () => {
  expect((await buildStream(RICH)).read()).toBe((await buildStream(RICH)).read());
});

describeWith(["oscap"], "OpenSCAP", () => {
  test.each([
    ["the smallest tree", {}],
    ["a tree with every feature", RICH],
  ])("validates the stream of %s", async (_, files) => {
    expect(run("oscap", "ds", "sds-validate", (await buildStream(files)).stream)).toMatchObject({
      status: 0,
    });
  });

  test("validates the separate files", async () => {
    const { out } = await buildStream(RICH);
    const modules = { xccdf: "xccdf", oval: "oval", "cpe-oval": "oval", "cpe-dictionary": "cpe" };
    for (const [part, module] of Object.entries(modules)) {
      const { status, stderr } = run("oscap", module, "validate", join(out, `ssg-acme-${part}.xml`));
      expect(status, `${part}: ${stderr}`).toBe(0);
    }
  });

  test("follows the platforms, and checks with the profile's value", async () => {
    const { stream } = await buildStream({
      ...RICH,
      "products/acme/profiles/base.profile": profile(["foo", "applies", "skipped", "var_tries=strict"]),
    });
    const { stdout } = run("oscap", "xccdf", "eval", "--progress", "--profile", "base", stream);
    expect(stdout.match(/(?<=_rule_).*/g)).toEqual(["foo:pass", "applies:fail", "skipped:notapplicable"]);
  });
});
