import { expect, test } from "vitest";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { apiServer, daemonSet, forNodes, PROXY, run, treeOf } from "./fixture.ts";

const patchesOf = ({ of }) => of("ResourceLocker").flatMap(({ spec }) => spec.patches ?? []);

describeWith(["kubectl"], "kubectl patch --local", () => {
  const TYPES = {
    "application/strategic-merge-patch+json": "strategic",
    "application/merge-patch+json": "merge",
  };
  function patched(object, { patchType, patchTemplate }) {
    const args = [
      "patch",
      "--kubeconfig=/dev/null",
      "--local",
      "-f",
      "-",
      "-o",
      "json",
      "--type",
      TYPES[patchType],
    ];
    const { stdout, stderr } = runSync("kubectl", "kubectl", [...args, "-p", patchTemplate], {
      input: JSON.stringify(object),
    });
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  }

  test("a fix and a parameter each change one container, and leave the rest", () => {
    const root = treeOf(
      { a: daemonSet("{containers: [{name: proxy, image: 'proxy:2'}]}") },
      {
        "content.yml": `
          parameters:
            kubernetes:
              patches:
                log:
                  apiVersion: apps/v1
                  kind: DaemonSet
                  metadata: {name: proxy, namespace: web}
                  spec: {template: {spec: {containers: [{name: log, image: "log:2"}]}}}
          `,
      },
    );
    expect(
      patchesOf(run(root, "resource-locker")).reduce(patched, PROXY).spec.template.spec.containers,
    ).toEqual([
      { name: "proxy", image: "proxy:2", args: ["--fast"] },
      { name: "log", image: "log:2" },
    ]);
  });

  test.each([
    ["config.openshift.io/v1", "APIServer"],
    ["gateway.networking.k8s.io/v1", "GatewayClass"],
  ])("the custom resource %s %s gets a patch that it can take", (apiVersion, kind) => {
    const object = { apiVersion, kind, metadata: { name: "cluster" }, spec: { clientCA: { name: "ca" } } };
    const root = treeOf({
      a: JSON.stringify({ ...object, spec: { audit: { profile: "None" } } }, undefined, 1),
    });
    expect(patchesOf(run(root, "resource-locker")).reduce(patched, object).spec).toEqual({
      audit: { profile: "None" },
      clientCA: { name: "ca" },
    });
  });
});

test("a patch that replaces a custom resource's list of items is warned of", () => {
  const root = treeOf({ a: apiServer("{audit: {customRules: [{group: ops, profile: None}]}}") });
  expect(run(root, "resource-locker").stderr).toContain(
    "warning[kubernetes-list]: the patch replaces all of spec.audit.customRules in APIServer cluster",
  );
});

test("what exists is patched, and what a fix creates is held whole", () => {
  const root = treeOf({
    a: apiServer('{clientCA: {name: "\\x7b\\x7b x }}"} }'),
    b: forNodes("KubeletConfig", 'kubeletConfig: {a: "on", b: "0600"}'),
  });
  const { of } = run(root, "resource-locker", "--role", "worker");
  const [patch, whole] = of("ResourceLocker").map(({ spec }) => spec);
  expect(patch.patches[0].patchTemplate).toContain('"name": "{{"{{"}} x }}"');
  expect(whole.resources[0].object.spec.kubeletConfig).toEqual({ a: "on", b: "0600" });
  expect(of("ServiceAccount")[0].secrets).toEqual([{ name: of("Secret")[0].metadata.name }]);
});
