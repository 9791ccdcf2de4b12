/** The kinds through which OpenShift's machine config operator configures a pool of nodes. */
import { groupOf, type ObjectType } from "./objects.ts";

const MACHINE_GROUP = "machineconfiguration.openshift.io";
/** Gives a MachineConfig to a pool. */
export const ROLE_LABEL = `${MACHINE_GROUP}/role`;
/** With the name of a pool after it, the label that the pool has. */
export const POOL_LABEL = `pools.operator.${MACHINE_GROUP}/`;

export function isMachineConfig({ apiVersion, kind }: ObjectType): boolean {
  return groupOf(apiVersion) === MACHINE_GROUP && kind === "MachineConfig";
}

export function isKubeletConfig({ apiVersion, kind }: ObjectType): boolean {
  return groupOf(apiVersion) === MACHINE_GROUP && kind === "KubeletConfig";
}
