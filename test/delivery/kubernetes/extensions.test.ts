import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { extensionObjects, extensionsOf } from "../../../src/delivery/kubernetes/extensions/extensions.ts";
import { content } from "../../support/cli.ts";
import { makeTree, writeFiles } from "../../support/tree.ts";

const nowhere = () => undefined;
const exported = (kubernetes) => extensionObjects(extensionsOf({ kubernetes }, nowhere), nowhere);
const resource = (spec = {}, more = {}) => ({
  managedResources: { "web/copy": { spec: { template: "[]", ...spec }, ...more } },
});
const rightsIn = ({ objects }) =>
  objects.flatMap(({ metadata, rules = [] }) =>
    rules.map(
      (rule) => `${metadata.namespace ?? "*"} ${rule.resources} ${rule.resourceNames ?? "*"}: ${rule.verbs}`,
    ),
  );

test("triggers and context give read rights, and hints do not reach the cluster", () => {
  const watch = (name, watchResource) => ({ name, watchResource: { apiVersion: "v1", ...watchResource } });
  const result = exported(
    resource({
      triggers: [
        watch("a", { kind: "Namespace" }),
        watch("b", { kind: "ConfigMap", namespace: "", name: "ca" }),
        watch("c", { apiVersion: "example.com/v1", kind: "Mouse", _resource: "mice", _namespaced: false }),
        watch("d", { apiVersion: "example.com/v1", kind: "Box", namespace: "shop" }),
      ],
      context: [{ name: "e", resource: { apiVersion: "v1", kind: "Secret" } }],
    }),
  );
  expect(rightsIn(result)).toEqual(
    ["* configmaps ca", "* namespaces *", "* mice *", "shop boxes *", "web secrets *"].map(
      (what) => `${what}: get,list,watch`,
    ),
  );
  expect(JSON.stringify(result.objects)).not.toContain('"_');
  expect(result.warnings.map(({ message }) => message)).toEqual([
    "the parameter kubernetes:managedResources:web/copy: the kind Box is not known",
  ]);
});

test("a library without a namespace is shared, and null removes one", () => {
  const library = { spec: { data: { "a.libsonnet": "{}" } } };
  const { objects } = exported({
    libraryNamespace: "espejote",
    jsonnetLibraries: { all: library, "web/own": library, gone: null },
  });
  expect(objects.map(({ metadata }) => metadata)).toEqual([
    { name: "all", namespace: "espejote" },
    { name: "own", namespace: "web" },
  ]);
});

const pods = { apiGroups: [""], resources: ["pods"] };
test.each([
  [{ namespace: "Web" }, "kubernetes:namespace: expected a namespace"],
  [{ alert: {} }, 'kubernetes:alert: is not a known key; did you mean "alerts"?'],
  [{ managedResources: { "a/b/c": {} } }, "managedResources:a/b/c: expected NAME or NAMESPACE/NAME"],
  [{ managedResources: { a: { spec: {} } } }, "managedResources:a:spec:template: is missing"],
  [resource({}, { _roles: ["admin"] }), "web/copy:_roles: expected a mapping"],
  [resource({}, { _roles: { a: { rules: [{ ...pods, verbs: [] }] } } }), "_roles:a:rules:0: has no verbs"],
  [
    resource({}, { _roles: { a: { rules: { b: { ...pods, verbs: ["get"], resourceNames: [] } } } } }),
    "rules:b:resourceNames: is empty",
  ],
  [resource({}, { _roles: { a: {}, "web/a": {} } }), '_roles:a: names the same object as "web/a"'],
  [resource({ triggers: [{ name: "a" }, { name: "a" }] }), 'spec:triggers: has "a" twice'],
  [
    resource({ triggers: [{ name: "a", watchContextResource: { name: "b" } }] }),
    'triggers:0: no context is named "b"',
  ],
])("a mistake names its key: %#", (kubernetes, message) => {
  expect(() => exported(kubernetes)).toThrow(message);
});

test("a layer in the older shape works under a new one", () => {
  const base = makeTree({
    "content.yml": `
      parameters:
        kubernetes:
          managedResources:
            web/copy:
              spec: {template: "[]"}
              _rules:
                maps: {apiGroups: [""], resources: [configmaps], verbs: [get, patch, delete]}
              _clusterRules:
                nodes: {apiGroups: [""], resources: [nodes], verbs: [get]}
              _roles: [editor, admin]
              _clusterRoles: [view]
      `,
  });
  const site = writeFiles(join(base, "site"), {
    "content.yml": `
      extends: ..
      parameters:
        kubernetes:
          managedResources:
            web/copy:
              _roles:
                default: {rules: {maps: {verbs: [~delete]}}}
                shop/pods: {rules: [{apiGroups: [""], resources: [pods], verbs: [get, list, ~list]}]}
              _roleBindings: [~admin]
      `,
  });
  const { stdout, stderr } = content(site, ["product", "show", "acme", "--json"]);
  expect(stderr.match(/warning\[old-form\]/g)).toHaveLength(4);
  const result = exported(JSON.parse(stdout).parameters.kubernetes);
  expect(rightsIn(result)).toEqual(["web configmaps *: get,patch", "shop pods *: get", "* nodes *: get"]);
  expect(result.objects.flatMap(({ roleRef }) => roleRef ?? []).slice(3)).toMatchObject([
    { kind: "Role", name: "editor" },
    { kind: "ClusterRole", name: "view" },
  ]);
});

test("an export follows the target's parameters, and warns of old forms", () => {
  const root = makeTree({
    "content.yml": `
      parameters:
        kubernetes:
          managedResources:
            copy: {spec: {template: "[]"}, _clusterRoles: [view]}
      targets:
        - {id: edge, product: acme, parameters: {kubernetes: {namespace: guard}}}
      `,
  });
  const run = (enforcer) =>
    content(
      root,
      `export kubernetes --product acme --profile base --target edge --enforce ${enforcer} --out out`.split(
        " ",
      ),
    );
  const read = (name) => readFileSync(join(root, "out", name), "utf8");

  expect(run("espejote")).toMatchObject({ status: 0, stderr: expect.stringContaining("warning[old-form]") });
  expect(read("10-parameters.yaml")).toContain(
    "kind: ManagedResource\nmetadata:\n  name: copy\n  namespace: guard\n",
  );
  expect(read("20-alerts.yaml")).toContain('exported_namespace=~"guard"');

  expect(run("resource-locker").stderr).toContain("only Espejote can run them");
  expect(readdirSync(join(root, "out"))).toEqual(["00-namespace.yaml", "20-alerts.yaml"]);
});
