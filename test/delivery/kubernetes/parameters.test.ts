import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { apiServer, configMap, resultOf, run, treeOf } from "./fixture.ts";

const PATCH = `
  parameters:
    kubernetes:
      patches:
        proxy:
          apiVersion: apps/v1
          kind: DaemonSet
          metadata: {name: proxy, namespace: web}
          spec:
            minReadySeconds: 5
            template: {spec: {containers: [{name: proxy, image: "proxy:2"}]}}
  `;
const withTarget = (kubernetes) => ({
  "content/properties/kubernetes.yml": PATCH,
  "content.yml": `targets:\n  - id: edge\n    product: acme\n    parameters:\n      kubernetes:\n        ${kubernetes}\n`,
});

test("a higher level changes a patch, and its null takes a field out of the patch, not out of the cluster", () => {
  const change =
    "patches: {proxy: {spec: {minReadySeconds: null, template: {spec: {~containers: [{name: log, image: x}]}}}}}";
  const { targets } = run(treeOf({}, withTarget(change)), "espejote", "-t", "edge");
  expect(targets().map(({ spec }) => spec)).toEqual([
    { template: { spec: { containers: [{ name: "log", image: "x" }] } } },
  ]);
});

test.each([
  ["namespace: Web", "6:9", "namespace: expected a namespace"],
  [
    "patches: {proxy: {metadata: {nam: a}}}",
    "6:38",
    'patches:proxy:metadata:nam: is not a known key; did you mean "name"?',
  ],
  [
    "patches: {proxy: {metadata: {namespace: null}}}",
    "6:27",
    "patches:proxy:metadata: its DaemonSet needs a namespace",
  ],
  [
    "patches: {proxy: {spec: {template: {spec: {containers: [{name: proxy}]}}}}}",
    "6:66",
    "patches:proxy:spec:template:spec:containers:1:name: is given twice",
  ],
  ["resources: {a: {apiVersion: v1, metadata: {name: a}}}", "6:21", "resources:a:kind: is missing"],
  [
    "resources: {a: {apiVersion: v1, kind: ConfigMap, metadata: {name: a, namespace: b}, data: {port: 80}}}",
    "6:100",
    "resources:a:data:port: must be text",
  ],
  ["alerts: {Other: {enabled: true}}", "6:18", "alerts:Other: is not a default alert"],
  [
    "managedResources: {a: {spec: {template: x}, _rules: {r: {verbs: 1}}}}",
    "6:66",
    "managedResources:a:_roles:default:rules:r:verbs: expected a list",
  ],
])("the mistake in %s is shown where it is written", (kubernetes, place, message) => {
  expect(run(treeOf({}, withTarget(kubernetes)), "espejote", "-t", "edge")).toMatchObject({
    status: 1,
    files: [],
    stderr: expect.stringContaining(
      `content.yml:${place} error[kubernetes-parameter]: the parameter kubernetes:${message}`,
    ),
  });
});

test("a mistake of a lower level is shown there, though a higher one adds to the same mapping", () => {
  const files = withTarget("patches: {proxy: {spec: {paused: true}}}");
  const root = treeOf(
    {},
    { ...files, "content/properties/kubernetes.yml": PATCH.replace("namespace: web", "namespace: Web") },
  );
  expect(run(root, "espejote", "-t", "edge").stderr).toContain(
    "content/properties/kubernetes.yml:7:33 error",
  );
});

test("a parameter and a fix cannot disagree", () => {
  const root = treeOf(
    { a: configMap("{mode: strict}") },
    withTarget(
      "patches: {lax: {apiVersion: v1, kind: ConfigMap, metadata: {name: settings, namespace: web}, data: {mode: lax}}}",
    ),
  );
  expect(run(root, "espejote", "-t", "edge").stderr).toContain(
    'content.yml:6:19 error[kubernetes-conflict]: the rule "a" and the parameter kubernetes:patches:lax disagree about data.mode',
  );
});

test("a list that the server would replace is warned of, and one that it merges is not", () => {
  const change =
    "patches: {proxy: {spec: {template: {spec: {tolerations: [{key: a}], hostAliases: [{ip: 1.2.3.4}]}}}}}";
  expect(resultOf(treeOf({}, withTarget(change)), "-t", "edge").diagnostics).toMatchObject([
    { message: "the patch replaces all of spec.template.spec.tolerations in DaemonSet web/proxy" },
  ]);
});

test("a resource with fields that cannot be checked does not share its request with a fix", () => {
  const resource =
    "{apiVersion: config.openshift.io/v1, kind: APIServer, metadata: {name: cluster}, spec: {servingCerts: {}}}";
  const root = treeOf(
    { a: apiServer("{audit: {profile: None}}") },
    withTarget(`resources: {api: ${resource}}`),
  );
  expect(run(root, "espejote", "-t", "edge")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      'kubernetes:resources:api keeps APIServer cluster whole, but the rule "a" sets it too',
    ),
  });
});

test("nor does such a patch share the request of a fix that is kept whole", () => {
  const policy =
    "apiVersion: networking.k8s.io/v1, kind: NetworkPolicy, metadata: {name: deny, namespace: web}";
  const root = treeOf({ a: `{${policy} }` }, withTarget(`patches: {more: {${policy}, spec: {ingres: []}}}`));
  expect(run(root, "espejote", "-t", "edge").stderr).toContain(
    'the rule "a" keeps NetworkPolicy web/deny whole, but the parameter kubernetes:patches:more sets it too',
  );
});

test("migrate rewrites the older shape at every level, and the export stays the same", () => {
  const root = treeOf(
    {},
    {
      "content/properties/kubernetes.yml": `
        parameters:
          kubernetes:
            managedResources:
              web/copy:
                spec: {template: "[]"}
                _roles: [editor] # Made by the platform team.
                _rules:
                  # Only what the copy needs.
                  maps: {apiGroups: [""], resources: [configmaps], verbs: [get, delete]}
        `,
      "content.yml": `
        targets:
          - id: edge
            product: acme
            parameters:
              kubernetes:
                managedResources:
                  web/copy: {_clusterRoles: [view], _rules: {maps: {verbs: [~delete]}}}
        `,
    },
  );
  const before = run(root, "espejote", "-t", "edge");
  expect(before.stderr.match(/warning\[old-form\]/g)).toHaveLength(4);
  expect(content(root, ["migrate"]).status).toBe(0);
  expect(readFileSync(`${root}/content/properties/kubernetes.yml`, "utf8")).toContain(
    "        _roleBindings: [editor] # Made by the platform team.\n        _roles:\n          default:\n            rules:\n              # Only what the copy needs.\n",
  );
  expect(run(root, "espejote", "-t", "edge")).toMatchObject({ stderr: "", objects: before.objects });
  expect(content(root, ["migrate"]).stderr).toContain("Nothing is in an old form.");
});
