/** Service accounts, roles and bindings with the least rights for a job. */
import type { DiagnosticCode } from "../../base/diagnostics/codes.ts";
import { ContentError, type Diagnostic, error, warning } from "../../base/diagnostics/diagnostic.ts";
import { nameOf } from "./names.ts";
import { describeObject, type KubernetesObject, type Metadata } from "./objects.ts";
import { resourceOf } from "./resources.ts";

const RBAC = "rbac.authorization.k8s.io";

/** A service account. Its labels and annotations go on everything that is made for it. */
export interface ServiceAccount extends Metadata {
  readonly namespace: string;
}

/** Without `namespace` it holds in the whole cluster, and without `name` for every object. */
export interface Right {
  readonly group: string;
  readonly plural: string;
  readonly namespace?: string;
  readonly name?: string;
  readonly verbs: readonly string[];
}

/**
 * The verbs that an enforcer needs on the named object, and on all objects of its kind.
 * RBAC can limit a verb to a name only if the request carries that name.
 */
export interface Access {
  readonly named: readonly string[];
  readonly unnamed?: readonly string[];
}

export const READ = ["get", "list", "watch"] as const;
/** Espejote watches with a field selector, and creates by server-side apply: both carry the name. */
export const APPLY: Access = { named: [...READ, "create", "patch"] };
/** Without `create`, applying a patch to an absent object fails, and leaves no half of an object. */
export const APPLY_PATCH: Access = { named: [...READ, "patch"] };
/** Resource Locker watches a whole kind. */
export const LOCKER_PATCH: Access = { named: ["get", "patch"], unnamed: ["list", "watch"] };
/** It also creates a whole object by POST, and deletes it with the locker. */
export const LOCKER_OWN: Access = {
  named: ["get", "patch", "update", "delete"],
  unnamed: ["list", "watch", "create"],
};

export interface RoleRef {
  readonly kind: "Role" | "ClusterRole";
  readonly name: string;
}

/** The account, and what lets it keep the targets in place. */
export function rbacFor(
  account: ServiceAccount,
  targets: readonly KubernetesObject[],
  access: Access = APPLY,
): { objects: KubernetesObject[]; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const rights = targets.flatMap((target) => rightsOver(target, access, account, warnings));
  return { objects: [serviceAccount(account), ...grant(account, rights)], warnings };
}

function rightsOver(
  target: KubernetesObject,
  { named, unnamed = [] }: Access,
  account: ServiceAccount,
  warnings: Diagnostic[],
): Right[] {
  const { group, plural, namespaced, guessed } = resourceOf(target);
  const { name } = target.metadata;
  const namespace = namespaced ? (target.metadata.namespace ?? account.namespace) : undefined;
  const kind = { group, plural, namespace };
  const rights: Right[] = [
    { ...kind, name, verbs: named },
    { ...kind, verbs: unnamed },
  ];
  const warn = (code: DiagnosticCode, message: string, note: string): void =>
    void warnings.push(warning(code, `${describeObject(target)}: ${message}`, undefined, [note]));

  if (guessed) {
    const guess = `its rights assume the ${namespaced ? "namespaced" : "cluster-wide"} resource "${plural}"`;
    warn("kubernetes-guess", "this kind is not known", guess);
  }
  if (group !== RBAC) return rights;
  if (target.kind.endsWith("Binding")) {
    const role = roleRefOf(target);
    // Kubernetes asks for "bind" in the binding's namespace, even if the role is a ClusterRole.
    rights.push({ ...kind, plural: `${role.kind.toLowerCase()}s`, name: role.name, verbs: ["bind"] });
    const message = `its service account gets "bind" on the ${role.kind} "${role.name}"`;
    warn("kubernetes-privilege", message, "whoever can act as that account can give the role to anyone");
  } else {
    rights.push({ ...kind, name: unnamed.includes("create") ? undefined : name, verbs: ["escalate"] });
    const note = "whoever can act as that account can put any right into the role";
    warn("kubernetes-privilege", 'its service account gets "escalate"', note);
  }
  return rights;
}

function roleRefOf(binding: KubernetesObject): RoleRef {
  const { kind, name } = (binding.roleRef ?? {}) as { kind?: unknown; name?: unknown };
  if ((kind === "Role" || kind === "ClusterRole") && typeof name === "string" && name) return { kind, name };
  const message = `${describeObject(binding)} needs the kind and name of its roleRef, as the right to change it depends on the role`;
  throw new ContentError(error("kubernetes-role-ref", message));
}

export function serviceAccount(account: ServiceAccount): KubernetesObject {
  return { apiVersion: "v1", kind: "ServiceAccount", metadata: account };
}

/** One role and binding for each namespace, and for the cluster. `purpose` keeps apart two grants to one account. */
export function grant(
  account: ServiceAccount,
  rights: readonly Right[],
  purpose: readonly string[] = ["enforce"],
): KubernetesObject[] {
  const needed = rights.filter(({ verbs }) => verbs.length > 0);
  return sorted(needed.map(({ namespace }) => namespace ?? "")).flatMap((scope) => {
    const rules = rulesOf(needed.filter(({ namespace = "" }) => namespace === scope));
    return boundRole(account, purpose, scope || undefined, rules);
  });
}

/** Names share a rule only if they have the same verbs, so that none gains a right from another. */
function rulesOf(rights: readonly Right[]): object[] {
  const rules = new Map<string, { right: Right; names: string[] }>();
  for (const right of rights) {
    const key = JSON.stringify([right.group, right.plural, right.name === undefined, sorted(right.verbs)]);
    const rule = rules.get(key) ?? { right, names: [] };
    if (right.name !== undefined) rule.names.push(right.name);
    rules.set(key, rule);
  }
  return [...rules]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, { right, names }]) => ({
      apiGroups: [right.group],
      resources: [right.plural],
      ...(names.length > 0 && { resourceNames: sorted(names) }),
      verbs: sorted(right.verbs),
    }));
}

/** A new role and its binding: cluster-wide ones if there is no namespace. */
export function boundRole(
  account: ServiceAccount,
  purpose: readonly string[],
  namespace: string | undefined,
  rules: readonly object[],
): KubernetesObject[] {
  const kind = namespace ? "Role" : "ClusterRole";
  const metadata = metadataFor(account, purpose, namespace);
  return [
    { apiVersion: `${RBAC}/v1`, kind, metadata, rules },
    binding(account, purpose, namespace, { kind, name: metadata.name }),
  ];
}

export function binding(
  account: ServiceAccount,
  purpose: readonly string[],
  namespace: string | undefined,
  role: RoleRef,
): KubernetesObject {
  return {
    apiVersion: `${RBAC}/v1`,
    kind: namespace ? "RoleBinding" : "ClusterRoleBinding",
    metadata: metadataFor(account, purpose, namespace),
    roleRef: { apiGroup: RBAC, ...role },
    subjects: [{ kind: "ServiceAccount", name: account.name, namespace: account.namespace }],
  };
}

function metadataFor(
  account: ServiceAccount,
  purpose: readonly string[],
  namespace: string | undefined,
): Metadata {
  const { name, namespace: home, ...marks } = account;
  return { name: nameOf(name, ...purpose, home), ...(namespace && { namespace }), ...structuredClone(marks) };
}

export function sorted(items: readonly string[]): string[] {
  return [...new Set(items)].sort();
}
