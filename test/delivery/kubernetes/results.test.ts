import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { rule } from "../../support/tree.ts";
import { configMap, constantCheck, daemonSet, file, platforms, resultOf, run, treeOf } from "./fixture.ts";

const fixesFor = (...ids) => Object.fromEntries(ids.map((id) => [id, configMap(`{${id}: set}`)]));
const scan = (results, more = "") =>
  `<x:TestResult xmlns:x="http://checklists.nist.gov/xccdf/1.2" id="t">${more}\n${Object.entries(results)
    .map(
      ([id, result]) =>
        `<x:rule-result idref="xccdf_org.ssgproject.content_rule_${id}"><x:result>${result}</x:result></x:rule-result>\n`,
    )
    .join("")}</x:TestResult>\n`;

describeWith(["oscap"], "OpenSCAP's own files", () => {
  test("both ARF and XCCDF leave out what passes or does not apply", () => {
    const root = treeOf(fixesFor("away", "bad", "good", "manual"), {
      ...platforms("hosted"),
      "products/acme/product.yml":
        'product: acme\nfull_name: Acme\ncpes:\n  - acme: {name: "cpe:/o:acme:acme", title: Acme, check_id: hosted}\n',
      "content/guide/away/rule.yml": rule("platform: not hosted\n"),
      "content/guide/bad/rule.yml": rule("platform: hosted\n"),
      "content/guide/bad/oval/shared.xml": constantCheck("bad", "compliance", true),
      "content/guide/good/oval/shared.xml": constantCheck("good", "compliance"),
    });
    expect(content(root, ["build", "-p", "acme", "--only", "datastream"]).status).toBe(0);
    const flags = "xccdf eval --profile base --results xccdf.xml --results-arf arf.xml build/ssg-acme-ds.xml";
    expect(runSync("oscap", "oscap", flags.split(" "), { cwd: root }).status).toBe(2);

    for (const file of ["arf.xml", "xccdf.xml"])
      expect(resultOf(root, "--results", file)).toMatchObject({
        exported: ["bad", "manual"],
        skipped: [
          { rule: "away", reason: "the scan found that it does not apply" },
          { rule: "good", reason: "the cluster passes it" },
        ],
        assumed: [],
        diagnostics: [{ code: "kubernetes-results", notes: ["manual"] }],
      });
  });
});

test("a fix is left out only if no scan fails its rule or leaves it undecided", () => {
  const root = treeOf(fixesFor("a", "b", "c", "d", "e", "f"), {
    "one.xml": scan({ a: "pass", b: "pass", c: "fixed", d: "pass", e: "notapplicable" }),
    "two.xml": scan({ a: "fail", b: "error", c: "notselected", d: "notapplicable", e: "fail" }),
  });
  expect(resultOf(root, "--results", "one.xml", "two.xml")).toMatchObject({
    exported: ["a", "b", "e", "f"],
    diagnostics: [{ notes: ["b f"] }],
  });
  expect(resultOf(root, "--results", "two.xml", "--passing", "a", "--skip", "b").exported).toEqual([
    "c",
    "e",
    "f",
  ]);
});

test("a result under a rule's former id counts, and one that passes meets a dependency", () => {
  const root = treeOf(
    {
      a: configMap("{a: set}"),
      b: configMap("{b: set}", "annotations: {complianceascode.io/depends-on: a}"),
    },
    { "content/guide/a/rule.yml": rule("formerly: [old]\n"), "scan.xml": scan({ old: "pass", b: "fail" }) },
  );
  expect(resultOf(root, "--results", "scan.xml")).toMatchObject({
    exported: ["b"],
    diagnostics: [{ code: "kubernetes-undo", notes: [expect.stringMatching(/add --keep a$/)] }],
  });
});

test("a later scan cannot silently undo what an earlier export enforces", () => {
  const root = treeOf(fixesFor("a", "b", "c"), {
    "before.xml": scan({ a: "fail", b: "fail", c: "pass" }),
    "after.xml": scan({ a: "pass", b: "pass", c: "pass" }),
  });
  expect(run(root, "espejote", "--results", "before.xml").stderr).toBe("");
  expect(resultOf(root, "--results", "after.xml", "--keep", "a", "b")).toMatchObject({
    exported: ["a", "b"],
    diagnostics: [],
  });
  expect(run(root, "espejote", "--results", "after.xml").stderr).toContain("to keep them, add --keep a b\n");
});

test("nor can a scan of something else, or a flag that was forgotten", () => {
  const versioned = configMap("{b: set}", "annotations: {complianceascode.io/ocp-version: '>=4.0.0'}");
  const root = treeOf({ ...fixesFor("a"), b: versioned }, { "laptop.xml": scan({ a: "notapplicable" }) });
  run(root, "espejote", "--ocp-version", "4.16");
  expect(resultOf(root, "--results", "laptop.xml").diagnostics).toMatchObject([
    { code: "kubernetes-results", message: expect.stringContaining("no rule applies") },
    {
      message: expect.stringMatching(/undoes their fixes: a b$/),
      notes: [expect.stringMatching(/--keep a$/)],
    },
  ]);
});

test("what another rule still sets is named, though its own rule is left out", () => {
  const root = treeOf({
    a: file("data:,1"),
    b: file("data:,1"),
    c: file("data:,1", "/etc/c"),
    d: configMap("{shared: set, d: set}"),
    e: configMap("{shared: set}"),
    f: daemonSet("{containers: [{name: log, image: a}]}"),
    g: daemonSet("{containers: [{name: log, tty: false}]}"),
  });
  expect(resultOf(root, "--skip", "a", "c", "f", "--passing", "d").diagnostics).toMatchObject([
    {
      code: "kubernetes-overlap",
      notes: [
        "/etc/a: left out for a; set by b",
        "data.shared of ConfigMap web/settings: left out for d; set by e",
      ],
    },
  ]);
});

test("results of another benchmark are warned of", () => {
  const other = '<x:benchmark id="xccdf_org.ssgproject.content_benchmark_RHEL-9"/>';
  const root = treeOf(fixesFor("a"), { "scan.xml": scan({ a: "pass" }, other) });
  expect(run(root, "espejote", "--results", "scan.xml").stderr).toContain(
    "is a scan with the benchmark RHEL-9",
  );
});

test.each([
  [null, 2, "there is no file"],
  ["BZh91AY&SY", 2, "is compressed: unpack it with bunzip2"],
  [scan({ other: "pass" }), 2, 'has no result for any rule of "acme"'],
  ["<Benchmark/>", 1, "scan.xml:1:1 error[invalid-xml]: expected the results of a scan"],
  [scan({ a: "ok" }), 1, 'scan.xml:2:60 error[invalid-xml]: "ok" is not an XCCDF result'],
  [scan({ a: "pass" }).slice(0, -8), 1, "error[invalid-xml]"],
])("a wrong file is refused, and nothing is written (%#)", (text, status, message) => {
  expect(run(treeOf(fixesFor("a"), { "scan.xml": text }), "espejote", "--results", "scan.xml")).toMatchObject(
    {
      status,
      files: [],
      stderr: expect.stringContaining(message),
    },
  );
});
