import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { runSync } from "../../support/process.ts";
import { fileCheck, findAll, readXml } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, dedent, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const PRODUCT = dedent(`
  product: acme
  full_name: Acme Linux
  reference_uris: { stigid: "https://example.com/stig" }
  cpes:
    - acme: { name: "cpe:/o:acme:linux:9", title: Acme, check_id: is_acme }
  `);
const FREE = dedent(`
  derivatives:
    - id: free
      full_name: Free & Easy
      cpes:
        - free: { name: "cpe:/o:free:linux:9", title: Free, check_id: is_free }
      notice: <b>Not</b> certified.
      drop_references: ^ACME-
  `);

const treeWith = (declaration, files = {}) =>
  makeTree({
    "products/acme/product.yml": PRODUCT + declaration,
    "products/acme/profiles/base.profile": profile(["foo"], "platform: acme\n"),
    "content/checks/is_acme.xml": fileCheck("is_acme", "/acme-release"),
    "content/checks/is_free.xml": fileCheck("is_free", "/free-release"),
    "content/guide/foo/rule.yml": rule(`
      identifiers: { cce: CCE-80901-2 }
      references: { stigid: ACME-09-1, nist: AC-2 }
      `),
    "content/guide/foo/oval/shared.xml": fileCheck("foo", "/foo"),
    "content/guide/foo/bash/shared.sh": '# platform = multi_platform_all\necho "per CCE-80901-2"\n',
    "content/guide/foo/ansible/shared.yml":
      "# platform = multi_platform_all\n- name: Touch\n  ansible.builtin.command: touch /foo\n",
    ...files,
  });

async function build(root, options = { with: ["derivatives"] }) {
  const built = await buildTree(root, options);
  expect(built.ok, built.messages).toBe(true);
  return { ...built, of: (id) => built.products[0].files.filter((path) => path.includes(id)).sort() };
}

test("a derivative has its own names, CPE and notice, and none of the vendor's identifiers", async () => {
  const { read, of } = await build(treeWith(FREE));
  expect(of("free")).toEqual([
    "ansible/free-playbook-base.yml",
    "bash/free-script-base.sh",
    "guides/ssg-free-guide-base.html",
    "guides/ssg-free-guide-index.html",
    "ssg-free-ds.xml",
    "ssg-free-xccdf.xml",
  ]);
  for (const path of of("free").filter((path) => !path.includes("index"))) {
    expect(read(path.replace("free", "acme")), path).toContain("CCE-80901-2");
    expect(read(path), path).not.toContain("CCE-");
  }
  const all = (name) => findAll(readXml(read("ssg-free-ds.xml")), name);
  const cpes = ["cpe:/o:acme:linux:9", "cpe:/o:free:linux:9"];
  // Once for the benchmark, and once for the profile.
  expect(all("platform").flatMap(({ attributes }) => attributes.idref ?? [])).toEqual([...cpes, ...cpes]);
  expect(new Set(all("affected").map(({ text }) => text.trim()))).toEqual(new Set(["Free & Easy"]));
  expect(
    all("Rule")[0]
      .all("reference")
      .map(({ text }) => text),
  ).toEqual(["AC-2"]);
  expect(all("notice").map(({ text }) => text)).toEqual(["Not certified."]);
  expect(read("guides/ssg-free-guide-base.html")).toContain("<b>Not</b> certified.");
  expect(read("ansible/free-playbook-base.yml")).not.toMatch(/^ *- *$/m);
  expect(read("ssg-free-xccdf.xml")).toContain('href="ssg-acme-oval.xml"');
  expect(read()).not.toContain("free");
});

test("alone, the kind gives only the streams", async () => {
  const { of } = await build(treeWith(FREE), { only: "derivatives" });
  expect(of("")).toEqual(["ssg-free-ds.xml"]);
});

test("a layer replaces the list, and a product that extends another inherits none", async () => {
  const base = treeWith(FREE, { "products/more/product.yml": "product: more\nextends: acme\n" });
  const more = await build(base, { with: ["derivatives"], products: ["more"] });
  expect(more.of("free")).toEqual([]);
  const layer = scratch();
  writeFiles(layer, {
    "content.yml": `extends: ${relative(layer, base)}\n`,
    "products/acme/product.yml": FREE.replace("id: free", "id: ours"),
  });
  expect((await build(layer, { only: "derivatives" })).of("")).toEqual(["ssg-ours-ds.xml"]);
});

test("a property of that name stops only the build of derivatives", async () => {
  const root = treeWith("derivatives: none\n");
  await build(root, {});
  const { messages } = await buildTree(root, { only: "derivatives" });
  expect(messages).toMatch(/^products\/acme\/product.yml:6:14 error\[invalid-value\]: .*expected a list/);
});

test.each([
  ["id: free", "id: acme", '7:9 error[duplicate-id]: "acme" is also the id of a product'],
  ["id: free", "id: taken", '7:9 error[duplicate-id]: "taken" is also the id of a derivative of "other"'],
  [
    "is_free",
    "is_fre",
    '10:69 error[oval-reference]: no OVAL definition "is_fre" checks the platform "free"',
  ],
  ["</b>", "</i>", "error[xml]: notice: "],
])("%s as %s is an error, and nothing is written", async (right, wrong, message) => {
  const other = `product: other\nfull_name: Other\n${FREE.replace("id: free", "id: taken")}`;
  const root = treeWith(FREE.replace(right, wrong), { "products/other/product.yml": other });
  const { messages, stream } = await buildTree(root, { with: ["derivatives"] });
  expect(messages).toContain(message);
  expect(existsSync(stream)).toBe(false);
});

describeWith(["python3"], "in upstream's layout", () => {
  const upstreamTree = (id) =>
    writeFiles(scratch(), {
      "ssg/constants.py": `FREE_NOTICE = '<div xmlns="http://www.w3.org/1999/xhtml"><p>A port.</p></div>'\n`,
      "products/acme9/product.yml": PRODUCT.replace("product: acme", "product: acme9"),
      "products/acme9/CMakeLists.txt": `set(PRODUCT "acme9")\nssg_build_derivative_product(\${PRODUCT} "free" "${id}")\n`,
      "products/acme9/profiles/base.profile": profile(["foo"]),
      "linux_os/guide/benchmark.yml": "title: Guide\nnotice: { id: terms, description: Terms. }\n",
      "linux_os/guide/foo/rule.yml": rule('references: { stigid: "RHEL-09-1,SRG-1" }\n'),
      "shared/applicability/fs9.yml": "name: cpe:/o:free:linux:9\ntitle: Free Stream 9\ncheck_id: is_free\n",
      "shared/checks/oval/is_acme.xml": fileCheck("is_acme", "/acme-release"),
      "shared/checks/oval/is_free.xml": fileCheck("is_free", "/free-release"),
    });
  const options = { only: "derivatives", products: ["acme9"] };

  test("CMake declares it, a CPE item describes it, and Python has its notice", async () => {
    const { read } = await build(upstreamTree("fs9"), options);
    const all = (name) => findAll(readXml(read("ssg-fs9-ds.xml")), name);
    expect(all("notice").map(({ attributes, text }) => [attributes.id, text])).toEqual([
      ["free_warning", "A port."],
      ["terms", "Terms."],
    ]);
    expect(all("cpe-item").at(-1).attributes.name).toBe("cpe:/o:free:linux:9");
    expect(all("affected")[0].text.trim()).toBe("Free 9");
    expect(
      all("Rule")[0]
        .all("reference")
        .map(({ text }) => text),
    ).toEqual(["SRG-1"]);
  });

  test("one without a CPE item is an error at its call", async () => {
    const { messages } = await buildTree(upstreamTree("fs10"), options);
    expect(messages).toContain(
      'products/acme9/CMakeLists.txt:2:1 error[unknown-platform]: no CPE item "fs10"',
    );
  });
});

describeWith(["oscap"], "the scanner", () => {
  test("runs the derivative's stream on the derivative, and not the product's", async () => {
    const { out } = await build(treeWith(FREE));
    const env = { ...process.env, OSCAP_PROBE_ROOT: writeFiles(scratch(), { "free-release": "", foo: "" }) };
    const verdict = (id) => {
      const args = ["xccdf", "eval", "--profile", "base", "--progress", join(out, `ssg-${id}-ds.xml`)];
      return runSync("oscap", "oscap", args, { env }).stdout.trim().split(":").at(-1);
    };
    expect([verdict("free"), verdict("acme")]).toEqual(["pass", "notapplicable"]);
  });
});
