import fc from "fast-check";
import { expect, test } from "vitest";
import { isLabel, nameOf } from "../../../src/delivery/kubernetes/names.ts";
import { LOCKER_PATCH, rbacFor } from "../../../src/delivery/kubernetes/rbac.ts";
import { resourceOf } from "../../../src/delivery/kubernetes/resources.ts";

const account = { name: "keeper", namespace: "home" };
const RBAC = "rbac.authorization.k8s.io";
const object = (apiVersion, kind, name, namespace?, more?) => ({
  apiVersion,
  kind,
  metadata: { name, namespace },
  ...more,
});
const rightsIn = ({ objects }) =>
  objects.flatMap(({ metadata, rules = [] }) =>
    rules.map(
      (rule) => `${metadata.namespace ?? "*"} ${rule.resources} ${rule.resourceNames ?? "*"}: ${rule.verbs}`,
    ),
  );

test("any parts give a valid name, and parts that read alike give different ones", () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: "binary-ascii", maxLength: 90, size: "max" })), (parts) =>
      isLabel(nameOf(...parts)),
    ),
    { seed: 1 },
  );
  const long = "x".repeat(80);
  const alike = [["a_b"], ["a-b"], ["a", "b"], ["A-b"], [long, "1"], [long, "2"]];
  expect(new Set(alike.map((parts) => nameOf(...parts))).size).toBe(alike.length);
});

test.each([
  ["config.openshift.io/v1", "OAuth", "oauths", false, false],
  ["operator.openshift.io/v1", "IngressController", "ingresscontrollers", true, false],
  ["config.openshift.io/v1", "Ingress", "ingresses", false, false],
  ["networking.k8s.io/v1", "NetworkPolicy", "networkpolicies", true, false],
  ["v1", "Endpoints", "endpoints", true, false],
  ["example.com/v1", "ClusterGateway", "clustergateways", false, true],
])("the resource of %s %s", (apiVersion, kind, plural, namespaced, guessed) => {
  expect(resourceOf({ apiVersion, kind })).toMatchObject({ plural, namespaced, guessed });
});

test("rights reach only the targets, and each role is bound to the account", () => {
  const targets = [
    object("v1", "ConfigMap", "b", "web"),
    object("config.openshift.io/v1", "APIServer", "cluster"),
    object("v1", "ConfigMap", "a", "web"),
  ];
  const result = rbacFor(account, targets);
  expect(rightsIn(result)).toEqual([
    "* apiservers cluster: create,get,list,patch,watch",
    "web configmaps a,b: create,get,list,patch,watch",
  ]);
  const [, , , role, binding] = result.objects;
  expect(binding).toMatchObject({
    metadata: { namespace: "web" },
    roleRef: { kind: "Role", name: role.metadata.name },
    subjects: [account],
  });
  expect(result.warnings).toEqual([]);
  expect(rbacFor(account, targets.toReversed())).toEqual(result);
});

test("Resource Locker may watch a kind, but change only its target", () => {
  expect(rightsIn(rbacFor(account, [object("v1", "Secret", "a", "web")], LOCKER_PATCH))).toEqual([
    "web secrets a: get,patch",
    "web secrets *: list,watch",
  ]);
});

test("a binding needs bind and a role needs escalate, each with a warning", () => {
  const result = rbacFor(account, [
    object(`${RBAC}/v1`, "RoleBinding", "viewers", "web", { roleRef: { kind: "ClusterRole", name: "view" } }),
    object(`${RBAC}/v1`, "ClusterRole", "audit"),
  ]);
  expect(rightsIn(result)).toEqual(
    expect.arrayContaining(["web clusterroles view: bind", "* clusterroles audit: escalate"]),
  );
  expect(result.warnings.map(({ message }) => message)).toEqual([
    'RoleBinding web/viewers: its service account gets "bind" on the ClusterRole "view"',
    'ClusterRole audit: its service account gets "escalate"',
  ]);
  expect(() => rbacFor(account, [object(`${RBAC}/v1`, "ClusterRoleBinding", "x")])).toThrow(
    "ClusterRoleBinding x needs the kind and name of its roleRef",
  );
});
