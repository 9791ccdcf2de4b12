import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch } from "../../support/tree.ts";
import { disaScap, PRODUCT_WITH_REFERENCES } from "./disa.ts";

const FILE = "acme/tailoring/acme_stig_delta_tailoring.xml";
const SCAP = "content/references/disa-stig-acme-v1r1-xccdf-scap.xml";
const stigRule = (ids) => rule(`references:\n  stigid@acme: ${ids}\n`);

function build(files = {}) {
  const root = makeTree({
    "products/acme/product.yml": PRODUCT_WITH_REFERENCES,
    "products/acme/profiles/stig.profile": profile([
      "foo",
      "automated",
      "partly",
      "unchecked",
      "absent",
    ]).replace("What.", "<b>A</b> &amp; B"),
    "products/acme/profiles/base.profile": profile(["other"]),
    "content/guide/automated/rule.yml": stigRule("A-1"),
    "content/guide/partly/rule.yml": stigRule("A-1,A-3"),
    "content/guide/unchecked/rule.yml": stigRule("A-2"),
    "content/guide/absent/rule.yml": stigRule("A-3"),
    "content/guide/other/rule.yml": stigRule("A-4"),
    [SCAP]: disaScap({ "A-1": true, "A-2": false }),
    ...files,
  });
  return buildTree(root, { only: ["datastream", "tailoring"] });
}

describeWith(["oscap"], "the scanner", () => {
  test("runs those of the profile's rules that have a STIG id which DISA does not check", async () => {
    const { out, stream, read } = await build();
    expect(read(FILE)).toContain('time="1970-01-01T00:00:00+00:00"');
    const file = join(out, FILE);
    expect(spawnSync("oscap", ["xccdf", "validate", "--skip-schematron", file]).status).toBe(0);
    const { stdout } = spawnSync(
      "oscap",
      ["xccdf", "eval", "--tailoring-file", file, "--profile", "stig_delta_tailoring", stream],
      { encoding: "utf8", env: { ...process.env, OSCAP_PROBE_ROOT: scratch() } },
    );
    expect(stdout.match(/(?<=content_rule_)\w+/g)?.sort()).toEqual(["absent", "partly", "unchecked"]);
  });
});

const onlyFor = (names) => ({
  "cmake/SSGCommon.cmake": `if(DELTA AND "\${PRODUCT}" MATCHES "${names}")\n  ssg_build_disa_delta(\${PRODUCT} "stig")\nendif()\n`,
});

test.each([
  ["without DISA's content", false, { [SCAP]: null }],
  ["without the profile", false, { "products/acme/profiles/stig.profile": null }],
  ["where CMake names other products", false, onlyFor("one|two")],
  ["where CMake names the product", true, onlyFor("one|acme")],
])("%s, a tailoring exists: %s", async (_, exists, files) => {
  const { out, messages } = await build(files);
  expect(messages).toBe("");
  expect(existsSync(join(out, FILE))).toBe(exists);
});

test.each([
  ["<a>\n<b></a>", `${SCAP}:2:4 error[invalid-xml]: expected </b>, found </a>`],
  ["<html/>", `${SCAP}:1:1 error[invalid-xml]: this file holds no XCCDF benchmark`],
])("a damaged file of DISA's is named: %j", async (text, message) => {
  expect((await build({ [SCAP]: text })).messages).toBe(message);
});
