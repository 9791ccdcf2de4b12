import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { fillFix } from "../../../src/delivery/kubernetes/go-template.ts";
import { content } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { makeTree, profile, rule, writeFiles } from "../../support/tree.ts";

const apiServer = (spec, metadata = "") =>
  `apiVersion: config.openshift.io/v1\nkind: APIServer\nmetadata: {name: cluster, ${metadata}}\nspec: ${spec}\n`;
const forNodes = (kind, spec) =>
  `apiVersion: machineconfiguration.openshift.io/v1\nkind: ${kind}\nspec:\n  ${spec}\n`;
const file = (source) =>
  forNodes(
    "MachineConfig",
    `config: {storage: {files: [{path: /etc/a, mode: 0600, overwrite: yes, contents: {source: "${source}"}}]}}`,
  );

function treeOf(fixes, more = {}) {
  const rules = Object.entries(fixes).flatMap(([id, fix]) => [
    [`content/guide/${id}/rule.yml`, rule()],
    [`content/guide/${id}/kubernetes/shared.yml`, `# platform = multi_platform_all\n${fix}`],
  ]);
  return makeTree({
    ...Object.fromEntries(rules),
    "content/guide/var_level.var":
      "title: Level\ndescription: What.\ntype: string\noptions: {default: Low, high: High}\n",
    "products/acme/profiles/base.profile": profile([...Object.keys(fixes), "var_level=high"]),
    ...more,
  });
}

function run(root, enforce = "espejote", ...flags) {
  const args = ["export", "kubernetes", "-p", "acme", "--profile", "base", "--enforce", enforce, "-o", "out"];
  const result = content(root, [...args, ...flags]);
  const files = existsSync(`${root}/out`) ? readdirSync(`${root}/out`) : [];
  const objects = files
    .flatMap((name) => parseAllDocuments(readFileSync(`${root}/out/${name}`, "utf8"), { version: "1.1" }))
    .map((document) => document.toJS());
  return { ...result, files, of: (kind) => objects.filter((object) => object.kind === kind) };
}

const evaluate = ({ spec }) =>
  JSON.parse(execFileSync("jsonnet", ["-"], { input: spec.template, encoding: "utf8" }));

describeWith(["jsonnet"], "Espejote templates", () => {
  test("fixes for one object are merged, with the profile's values", () => {
    const root = treeOf(
      {
        audit: apiServer("{audit: {profile: {{.var_level}} }}"),
        tls: apiServer(`{audit: {since: 2020-01-01, note: "it's \\\\ é"}}`),
      },
      { "content/components/api.yml": "name: api\npackages: [api]\nrules: [audit, tls, foo]\n" },
    );
    const { of, stderr } = run(root);
    expect(stderr).toBe("");
    const [resource] = of("ManagedResource");
    const type = { apiVersion: "config.openshift.io/v1", kind: "APIServer" };
    expect(of("ManagedResource").map(evaluate)).toEqual([
      {
        ...type,
        metadata: { name: "cluster" },
        spec: { audit: { profile: "High", since: "2020-01-01", note: "it's \\ é" } },
      },
    ]);
    expect(resource.spec.triggers).toEqual([{ name: "target", watchResource: { ...type, name: "cluster" } }]);
    expect(resource.metadata.annotations).toMatchObject({
      "content/rules": "audit,tls",
      "content/components": "api",
    });
    expect(of("ServiceAccount")[0].metadata.name).toBe(resource.spec.serviceAccountRef.name);
    expect(of("ClusterRole")[0].rules).toMatchObject([
      { resources: ["apiservers"], resourceNames: ["cluster"] },
    ]);
  });

  test("nameless fixes become objects for each pool of nodes", () => {
    const root = treeOf({
      a: `${file("data:,{{ level%20%7B%7B.var_level%7D%7D%0A }}")}---\n${forNodes("KubeletConfig", "kubeletConfig: {a: 1}")}`,
      b: forNodes("KubeletConfig", "kubeletConfig: {b: true}"),
    });
    const objects = run(root).of("ManagedResource").map(evaluate);
    const [configs, kubelets] = ["MachineConfig", "KubeletConfig"].map((name) =>
      objects.filter(({ kind }) => kind === name),
    );
    expect(configs.flatMap(({ metadata }) => Object.values(metadata.labels))).toEqual(["master", "worker"]);
    expect(configs[0].spec.config.storage.files).toEqual([
      { path: "/etc/a", mode: 384, overwrite: true, contents: { source: "data:,level%20High%0A" } },
    ]);
    expect(kubelets.map(({ spec }) => spec)).toEqual(
      ["master", "worker"].map((role) => ({
        kubeletConfig: { a: 1, b: true },
        machineConfigPoolSelector: {
          matchLabels: { [`pools.operator.machineconfiguration.openshift.io/${role}`]: "" },
        },
      })),
    );
  });
});

test("Resource Locker patches what exists, and holds what a fix creates", () => {
  const root = treeOf({
    a: apiServer('{note: "\\x7b\\x7b x }}"}'),
    b: forNodes("KubeletConfig", 'kubeletConfig: {a: "on", b: "0600"}'),
  });
  const { of } = run(root, "resource-locker", "--role", "worker");
  const [patch, whole] = of("ResourceLocker").map(({ spec }) => spec);
  expect(patch.patches[0].patchTemplate).toBe('{\n  "spec": {\n    "note": "{{"{{"}} x }}"\n  }\n}\n');
  expect(whole.resources[0].object.spec.kubeletConfig).toEqual({ a: "on", b: "0600" });
  expect(of("ServiceAccount")[0].secrets).toEqual([{ name: of("Secret")[0].metadata.name }]);
});

test.each([
  [apiServer("{x: [1]}"), apiServer("{x: [2]}"), "spec.x of APIServer cluster"],
  [file("data:,1"), file("data:,2"), 'the content of "/etc/a" on master nodes'],
])("a conflict names both rules, and nothing is written (%#)", (a, b, subject) => {
  const { status, stderr, files } = run(treeOf({ a, b }));
  expect(stderr).toContain(`the rules "a" and "b" disagree about ${subject}`);
  expect([status, files]).toEqual([1, []]);
});

test("one content in two encodings is no conflict", () => {
  expect(run(treeOf({ a: file("data:,a%20b"), b: file("data:;base64,YSBi") })).status).toBe(0);
});

test("what cannot be exported is listed, until the cluster is described", () => {
  const marked = (spec, key, text) => apiServer(spec, `annotations: {complianceascode.io/${key}: "${text}"}`);
  const root = treeOf({
    a: `${marked("{x: 1}", "ocp-version", "<4.13.0")}---\n${marked("{x: 2}", "ocp-version", ">=4.13.0")}`,
    b: marked("{z: 3}", "depends-on", "xccdf_org.ssgproject.content_rule_a"),
    c: apiServer("{x: {{.var_absent}} }"),
    d: "apiVersion: v1\nkind: ConfigMap\n",
  });
  expect(run(root).stdout.split("\n").slice(0, 4)).toEqual([
    "skipped a: it depends on the cluster's version (<4.13.0): give --ocp-version",
    "skipped b: it must wait for a: give --passing once that passes",
    'skipped c: there is no variable "var_absent"',
    "skipped d: its ConfigMap has no name",
  ]);
  const specWith = (...flags) =>
    JSON.parse(
      run(root, "espejote", "--ocp-version", "4.16", ...flags).of("ManagedResource")[0].spec.template,
    ).spec;
  expect([specWith(), specWith("--passing", "a")]).toEqual([{ x: 2 }, { z: 3 }]);
});

test("flags leave out rules and other pools, and a wrong one is refused", () => {
  const forMasters = "metadata: {name: m, labels: {machineconfiguration.openshift.io/role: master}}\n";
  const root = treeOf({
    a: apiServer("{x: 1}"),
    b: apiServer("{y: 1}"),
    c: forNodes("MachineConfig", "kernelArguments: [a=1]") + forMasters,
  });
  const exported = (...flags) => JSON.parse(run(root, "espejote", "--json", ...flags).stdout).exported;
  expect(exported("--role", "master", "worker")).toEqual(["a", "b", "c"]);
  expect(exported("--role", "worker", "--skip", "a")).toEqual(["b"]);
  for (const flags of [
    ["--role", "master,worker"],
    ["--passing", "none"],
    ["--skip", "none"],
  ])
    expect(run(root, "espejote", ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(flags[0]),
    });
});

test("an open platform is warned of, and a fact settles it", () => {
  const root = treeOf(
    { a: apiServer("{x: 1}") },
    {
      "content/guide/a/rule.yml": rule("platform: not hosted\n"),
      "content/applicability/hosted.yml": "name: cpe:/a:hosted\ntitle: Hosted\ncheck_id: hosted\n",
      "content/applicability/oval/hosted.xml":
        '<def-group><definition class="inventory" id="hosted" version="1"><metadata><title>T</title><description>D</description></metadata><criteria><criterion test_ref="t"/></criteria></definition><ind:family_test id="t" check="all" comment="c" version="1"><ind:object object_ref="o"/></ind:family_test><ind:family_object id="o" version="1"/></def-group>',
    },
  );
  expect(run(root).stderr).toContain("note: not hosted: a");
  expect(run(root, "espejote", "--fact", "!hosted").stderr).toBe("");
  expect(run(root, "espejote", "--fact", "hosted").stdout).toContain("skipped a: its platform");
});

test("a rerun removes its own stale files and no others", () => {
  const root = treeOf({ a: file("data:,1") }, { "out/mine.yaml": "kind: Mine\n" });
  const before = run(root).files;
  expect(run(root, "espejote", "--role", "worker").files).toEqual(
    before.filter((name) => !name.includes("master")),
  );
  expect(before.filter((name) => /master|mine/.test(name))).toHaveLength(2);
  writeFiles(root, { "out/00-namespace.yaml": "kind: Mine\n" });
  expect(run(root).stderr).toContain("00-namespace.yaml is in the way");
});

describe("Go templates", () => {
  const fill = (text) => fillFix(text, (name) => ({ hosts: "a,b", poll: "4" })[name]);

  test.each([
    ["{{$p:=.poll}}{{range $h:=.hosts|toArrayByComma}}{{$h}} {{$p}};{{end}}", "a 4;b 4;"],
    ["x {{- range toArrayByComma .hosts -}} {{.}} {{- end}}", "xab"],
    ["{{ a+b%3D%2F%27%7B%7B.hosts%7D%7D }}", "a%20b=%2F%27a%2Cb"],
  ])("%s", (text, filled) => expect(fill(text)).toBe(filled));

  test.each(["{{if .poll}}x{{end}}", "{{.poll|len}}", "{{range .poll}}{{end}}", "{{end}}", "{{$x}}"])(
    "%s is refused",
    (text) => expect(() => fill(text)).toThrow("is not supported"),
  );
});
