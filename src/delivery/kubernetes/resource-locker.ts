import type { EnforcedObject } from "./merge.ts";
import type { KubernetesObject } from "./objects.ts";
import { type ServiceAccount, LOCKER_OWN, LOCKER_PATCH, rbacFor } from "./rbac.ts";
import { isBuiltIn } from "./resources.ts";

/** A ResourceLocker that holds the target or a patch for it, and the rights for that. */
export function enforceWithLocker(
  { object: target, hold }: EnforcedObject,
  account: ServiceAccount,
): ReturnType<typeof rbacFor> {
  const isWhole = hold === "whole";
  const { objects, warnings } = rbacFor(account, [target], isWhole ? LOCKER_OWN : LOCKER_PATCH);
  // The operator finds its token in the account's list of secrets, which Kubernetes no longer fills.
  const withToken = objects.map((object) =>
    object.kind === "ServiceAccount" ? { ...object, secrets: [{ name: account.name }] } : object,
  );
  const annotations = { ...account.annotations, "kubernetes.io/service-account.name": account.name };
  const type = "kubernetes.io/service-account-token";
  const token = { apiVersion: "v1", kind: "Secret", metadata: { ...account, annotations }, type };
  const spec = {
    serviceAccountRef: { name: account.name },
    ...(isWhole ? { resources: [{ object: target }] } : { patches: [patchFor(target)] }),
  };
  const locker = {
    apiVersion: "redhatcop.redhat.io/v1alpha1",
    kind: "ResourceLocker",
    metadata: account,
    spec,
  };
  return { objects: [...withToken, token, locker], warnings };
}

function patchFor({
  apiVersion,
  kind,
  metadata: { name, namespace, ...marks },
  ...fields
}: KubernetesObject): object {
  const patch = { ...(Object.keys(marks).length > 0 && { metadata: marks }), ...fields };
  return {
    id: "fix",
    targetObjectRef: { apiVersion, kind, name, namespace },
    // A strategic patch merges lists such as `containers` by name, but a custom resource refuses it.
    patchType: `application/${isBuiltIn({ apiVersion, kind }) ? "strategic-" : ""}merge-patch+json`,
    patchTemplate: `${JSON.stringify(patch, undefined, 2).replaceAll("{{", '{{"{{"}}')}\n`,
  };
}
