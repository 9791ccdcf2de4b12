import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { configMap, platforms, resultOf, run, treeOf } from "./fixture.ts";

const SCRIPT = { image: "cli:1", script: "true" };
const treeWith = (records, rules = ["a"]) => {
  const changelog = records.map(([id, version, kubernetes]) => ({
    id,
    version,
    kind: "behavior-changed",
    summary: "S",
    upgrade: { kubernetes },
  }));
  const component = JSON.stringify({ name: "mesh", packages: ["mesh"], rules, changelog }, undefined, 1);
  return treeOf(
    { a: configMap("{a: set}") },
    { ...platforms("hosted"), "content/components/mesh.yml": component },
  );
};

test("steps are pre-sync hooks, oldest first, each after its rights", () => {
  const rights = [{ apiGroups: [""], resources: ["secrets"], namespace: "web", verbs: ["get"] }];
  const { objects, stdout } = run(
    treeWith([
      ["later", "1.10", SCRIPT],
      ["sooner", "1.9", { ...SCRIPT, rights }],
    ]),
  );
  const hooks = objects
    .map(({ kind, metadata: { annotations = {} } }) => ({ kind, annotations }))
    .filter(({ annotations }) => annotations["argocd.argoproj.io/hook"] === "PreSync")
    .map(
      ({ kind, annotations }) =>
        `${annotations["argocd.argoproj.io/sync-wave"]} ${annotations["content/upgrade"]} ${kind}`,
    );
  expect(hooks.sort()).toEqual([
    "0 mesh/sooner Role",
    "0 mesh/sooner RoleBinding",
    "0 mesh/sooner ServiceAccount",
    "1 mesh/sooner Job",
    "2 mesh/later ServiceAccount",
    "3 mesh/later Job",
  ]);
  expect(stdout).toContain("upgrade step mesh/sooner: assumed mesh has reached 1.9\n");
});

test("a step follows the facts and the profile, but not the results of its rules", () => {
  const root = treeWith([["step", "hosted", SCRIPT]]);
  expect(resultOf(root).upgrades).toEqual([{ step: "mesh/step", assumed: "hosted" }]);
  expect(resultOf(root, "--fact", "hosted", "--passing", "a").upgrades).toEqual([{ step: "mesh/step" }]);
  expect(resultOf(root, "--fact", "!hosted").upgrades).toEqual([]);
  expect(resultOf(treeWith([["step", "1.0", SCRIPT]], ["foo"])).upgrades).toEqual([]);
});

test("Kubernetes does not expand what the script means for the shell", () => {
  const [job] = run(treeWith([["step", "1.0", { ...SCRIPT, script: 'echo "$$ $(date) $HOME"' }]])).of("Job");
  expect(job.spec.template.spec.containers[0].command).toEqual([
    "/bin/sh",
    "-ec",
    'echo "$$$ $$(date) $HOME"',
  ]);
});

const JOB =
  "apiVersion: batch/v1\nkind: Job\nmetadata: {namespace: web}\nspec: {template: {spec: {containers: [{name: a, image: b}]}}}\n";

test("a Job that is written out keeps its fields, and gets an account in its namespace", () => {
  const { of } = run(treeWith([["step", "1.0", { job: JOB }]]));
  const [{ metadata, spec }] = of("Job");
  expect(spec.template.spec).toEqual({
    restartPolicy: "Never",
    containers: [{ name: "a", image: "b" }],
    serviceAccountName: metadata.name,
  });
  expect([metadata.namespace, of("ServiceAccount")[0].metadata.namespace]).toEqual(["web", "web"]);
});

test.each([
  [{ image: "cli:1" }, 'expected "image" and "script", or else "job"'],
  [
    { ...SCRIPT, rights: [{ apiGroups: [""], resources: ["pods"], resourceNames: [], verbs: ["get"] }] },
    "cannot be empty",
  ],
  [{ ...SCRIPT, right: [] }, '"right"'],
  [{ job: configMap("{}") }, "expected one Job of batch/v1"],
  [{ job: "a: [" }, "the Job cannot be read as YAML"],
  [
    { job: JOB.replace("containers", "serviceAccountName: admin, containers") },
    'say what it needs in "rights"',
  ],
])("a wrong step is refused at its place (%#)", (step, message) => {
  const { status, stderr, files } = run(treeWith([["step", "1.0", step]]));
  expect(stderr).toMatch(/^content\/components\/mesh\.yml:\d+:\d+ error/);
  expect([status, stderr, files]).toEqual([1, expect.stringContaining(message), []]);
});

test("a step for clusters alone adds nothing to a profile's script", () => {
  const root = treeWith([["step", "1.0", SCRIPT]]);
  expect(content(root, ["build", "-p", "acme"]).status).toBe(0);
  expect(readFileSync(`${root}/build/bash/acme-script-base.sh`, "utf8")).not.toContain("mesh");
});
