/** Gives the MachineConfigs and KubeletConfigs of fixes their pools and names, as fixes leave that to the operator. */
import type { Data } from "../../../base/data.ts";
import { ignitionVersionOf } from "../fields/ignition.ts";
import { Unexportable } from "../go-template.ts";
import { isKubeletConfig, isMachineConfig, POOL_LABEL, ROLE_LABEL } from "../machines.ts";
import { type ExportName, labelsOf } from "../marks.ts";
import { nameOf } from "../names.ts";
import type { KubernetesObject } from "../objects.ts";
import { fieldsOf } from "./documents.ts";

/** An object as the cluster gets it, and the pool that it is for, if it is for one. */
export interface PlacedObject {
  readonly object: KubernetesObject;
  readonly role?: string;
}

/** One object for each of `roles` that a fix is for. `annotated` is its `node-role` annotation. */
export function placeInPools(
  object: KubernetesObject,
  roles: readonly string[],
  annotated: string | undefined,
  owner: ExportName,
): PlacedObject[] {
  const { name, labels } = object.metadata;
  const selector = fieldsOf(object.spec as Data).machineConfigPoolSelector;
  const wanted = (annotated ?? labels?.[ROLE_LABEL])?.split(",").map((role) => role.trim());
  const chosen = roles.filter((role) => wanted?.includes(role) ?? true);
  if (isMachineConfig(object))
    return chosen.map((role) => ({ role, object: machineConfigOf(object, role, owner) }));
  if (isKubeletConfig(object) && !selector)
    return chosen.map((role) => ({ role, object: kubeletConfigOf(object, role, owner) }));

  if (typeof name !== "string" || !name) throw new Unexportable(`its ${object.kind} has no name`);
  const pools = isKubeletConfig(object) ? poolsSelectedBy(selector) : [];
  return pools.every((pool) => roles.includes(pool)) ? [{ object, role: pools[0] }] : [];
}

/**
 * All fixes of a pool share one name, whatever their own, since each change of a MachineConfig reboots the pool. Later
 * names win, and 75 is where the Compliance Operator puts its own. Ignition's formats 2 and 3 cannot share an object.
 */
function machineConfigOf(object: KubernetesObject, role: string, owner: ExportName): KubernetesObject {
  const isFormat2 = ignitionVersionOf(fieldsOf(object.spec as Data).config)?.startsWith("2.");
  const name = `75-${nameOf(role, owner.product, owner.profile, ...(isFormat2 ? ["ignition2"] : []))}`;
  const labels = { ...object.metadata.labels, [ROLE_LABEL]: role, ...labelsOf(owner) };
  return { ...object, metadata: { ...object.metadata, name, labels } };
}

/** Only one KubeletConfig of a pool takes effect, so all rules share it. */
function kubeletConfigOf(object: KubernetesObject, role: string, owner: ExportName): KubernetesObject {
  const labels = { ...object.metadata.labels, ...labelsOf(owner) };
  const machineConfigPoolSelector = { matchLabels: { [POOL_LABEL + role]: "" } };
  return {
    ...object,
    metadata: { ...object.metadata, name: nameOf("kubelet", role, owner.product), labels },
    spec: { ...fieldsOf(object.spec as Data), machineConfigPoolSelector },
  };
}

function poolsSelectedBy(selector: Data | undefined): string[] {
  return Object.keys(fieldsOf(fieldsOf(selector).matchLabels))
    .filter((label) => label.startsWith(POOL_LABEL))
    .map((label) => label.slice(POOL_LABEL.length));
}
