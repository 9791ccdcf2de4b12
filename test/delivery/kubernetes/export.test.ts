import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { describeWith } from "../../support/tools.ts";
import { profile, writeFiles } from "../../support/tree.ts";
import { apiServer, configMap, daemonSet, file, forNodes, resultOf, run, treeOf } from "./fixture.ts";

describeWith(["jsonnet"], "Espejote templates", () => {
  const evaluate = ({ spec }) =>
    JSON.parse(execFileSync("jsonnet", ["-"], { input: spec.template, encoding: "utf8" }));

  test("fixes for one object are merged, with the profile's values", () => {
    const root = treeOf(
      {
        audit: apiServer("{audit: {profile: {{.var_level}} }}"),
        cors: apiServer(`{additionalCORSAllowedOrigins: [2020-01-01, "it's \\\\ é"]}`),
      },
      { "content/components/api.yml": "name: api\npackages: [api]\nrules: [audit, cors, foo]\n" },
    );
    const { of, stderr } = run(root);
    expect(stderr).toBe("");
    const [resource] = of("ManagedResource");
    const type = { apiVersion: "config.openshift.io/v1", kind: "APIServer" };
    expect(of("ManagedResource").map(evaluate)).toEqual([
      {
        ...type,
        metadata: { name: "cluster" },
        spec: {
          audit: { profile: "AllRequestBodies" },
          additionalCORSAllowedOrigins: ["2020-01-01", "it's \\ é"],
        },
      },
    ]);
    expect(resource.spec.triggers).toEqual([{ name: "target", watchResource: { ...type, name: "cluster" } }]);
    expect(resource.metadata.annotations).toMatchObject({
      "content/rules": "audit,cors",
      "content/components": "api",
    });
    expect(of("ServiceAccount")[0].metadata.name).toBe(resource.spec.serviceAccountRef.name);
    expect(of("ClusterRole")[0].rules).toMatchObject([
      { resources: ["apiservers"], resourceNames: ["cluster"] },
    ]);
  });
});

test.each([
  [
    apiServer("{additionalCORSAllowedOrigins: [a]}"),
    apiServer("{additionalCORSAllowedOrigins: [b]}"),
    "spec.additionalCORSAllowedOrigins of APIServer cluster",
  ],
  [
    daemonSet("{containers: [{name: log, image: a}]}"),
    daemonSet("{containers: [{name: log, image: b}]}"),
    "spec.template.spec.containers[log].image of DaemonSet web/proxy",
  ],
])("a conflict names both rules, and nothing is written (%#)", (a, b, subject) => {
  const { status, stderr, files } = run(treeOf({ a, b }));
  expect(stderr).toContain(`error[kubernetes-conflict]: the rules "a" and "b" disagree about ${subject}`);
  expect([status, files]).toEqual([1, []]);
});

test("what cannot be exported is listed, until the cluster is described", () => {
  const marked = (data, key, text) => configMap(data, `annotations: {complianceascode.io/${key}: "${text}"}`);
  const root = treeOf({
    a: `${marked("{x: old}", "ocp-version", "<4.13.0")}---\n${marked("{x: new}", "ocp-version", ">=4.13.0")}`,
    b: marked("{z: late}", "depends-on", "xccdf_org.ssgproject.content_rule_a"),
    c: configMap("{x: {{.var_absent}} }"),
    d: "apiVersion: v1\nkind: ConfigMap\n",
  });
  expect(run(root).stdout.split("\n").slice(0, 4)).toEqual([
    "skipped a: it depends on the cluster's version (<4.13.0): give --ocp-version",
    "skipped b: it must wait for a: give --passing once that passes",
    'skipped c: there is no variable "var_absent"',
    "skipped d: its ConfigMap has no name",
  ]);
  const dataWith = (...flags) => run(root, "espejote", "--ocp-version", "4.16", ...flags).targets()[0].data;
  expect([dataWith(), dataWith("--passing", "a"), dataWith("--passing", "a", "--keep", "a")]).toEqual([
    { x: "new" },
    { z: "late" },
    { x: "new", z: "late" },
  ]);
});

test.each([
  [["--role", "master,worker"], '--role: "master,worker" is not the name of a pool'],
  [["--ocp-version", "v4"], '--ocp-version: "v4" must look like 4.16'],
  [["--passing", "none"], '--passing: no rule "none"'],
  [["--skip", "none"], '--skip: no rule "none"'],
  [["--keep", "none"], '--keep: no rule "none"'],
])("%s is refused", (flags, message) => {
  expect(run(treeOf({ a: configMap("{x: a}") }), "espejote", ...flags)).toMatchObject({
    status: 2,
    files: [],
    stderr: expect.stringContaining(message),
  });
});

test("no name changes when rules come and go, or when a fix gains a document", () => {
  const fixes = { b: file("data:,1"), c: configMap("{x: a}") };
  const more = { a: file("data:,2", "/etc/b"), ...fixes, b: `${configMap("{z: b}")}---\n${fixes.b}` };
  const namesOf = (root) => {
    const { objects, targets } = run(root);
    return [...objects, ...targets()].map(({ kind, metadata }) => `${kind} ${metadata.name}`);
  };
  expect(namesOf(treeOf(more))).toEqual(namesOf(treeOf(fixes)));
});

test("an enforcer keeps the name that released exports gave it", () => {
  const { of } = run(treeOf({ a: apiServer("{audit: {profile: Default}}") }));
  expect(of("ManagedResource")[0].metadata.name).toBe(
    "apiserver-cluster-acme-config-openshift-io-4344d9e640",
  );
});

test("an id that is no label value still gives a selector", () => {
  const root = treeOf(
    { a: forNodes("MachineConfig", "fips: true") },
    { "products/acme/profiles/_odd_.profile": profile(["a"]) },
  );
  expect(resultOf(root).selector).toBe("content/product=acme,content/profile=base");
  expect(resultOf(root, "--profile", "_odd_").selector).toMatch(/,content\/profile=odd-\w{10}$/);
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
