import type { EnforcedObject } from "./merge.ts";
import { type ServiceAccount, APPLY, APPLY_PATCH, rbacFor } from "./rbac.ts";

/** A ManagedResource that applies the target whenever it changes, and the rights for that. */
export function enforceWithEspejote(
  { object: target, hold }: EnforcedObject,
  account: ServiceAccount,
): ReturnType<typeof rbacFor> {
  const { objects, warnings } = rbacFor(account, [target], hold === "patch" ? APPLY_PATCH : APPLY);
  const { apiVersion, kind, metadata } = target;
  const { name, namespace } = metadata;
  const spec = {
    serviceAccountRef: { name: account.name },
    // The fields that a fix sets usually belong to another manager.
    applyOptions: { force: true },
    triggers: [{ name: "target", watchResource: { apiVersion, kind, name, namespace } }],
    // JSON is Jsonnet.
    template: `${JSON.stringify(target, undefined, 2)}\n`,
  };
  const resource = { apiVersion: "espejote.io/v1alpha1", kind: "ManagedResource", metadata: account, spec };
  return { objects: [...objects, resource], warnings };
}
