import { UsageError } from "../../../base/diagnostics/diagnostic.ts";

/** What the Compliance Operator learns from a cluster, and an export has to be told. */
export interface Cluster {
  /** The pools of nodes. */
  readonly roles: readonly string[];
  readonly ocpVersion?: string;
  readonly k8sVersion?: string;
  /** Rules that the cluster already passes. */
  readonly passing: readonly string[];
  /** Platform expressions that hold, and with a leading `!` those that do not. */
  readonly facts: readonly string[];
}

/** The description with each role once and versions of three numbers. Throws if a role or a version is malformed. */
export function checkedCluster(cluster: Cluster): Cluster {
  const odd = cluster.roles.find((role) => !/^[a-z\d]([a-z\d.-]{0,61}[a-z\d])?$/.test(role));
  if (odd !== undefined)
    throw new UsageError(`--role: "${odd}" is not the name of a pool, such as worker`, [
      "put spaces between several",
    ]);
  return {
    ...cluster,
    roles: [...new Set(cluster.roles)],
    ocpVersion: fullVersion("--ocp-version", cluster.ocpVersion, "4.16"),
    k8sVersion: fullVersion("--k8s-version", cluster.k8sVersion, "1.29"),
  };
}

function fullVersion(flag: string, text: string | undefined, example: string): string | undefined {
  if (text === undefined) return undefined;
  if (!/^(0|[1-9]\d*)(\.(0|[1-9]\d*)){1,2}$/.test(text))
    throw new UsageError(`${flag}: "${text}" must look like ${example} or ${example}.2`);
  return text.split(".").length === 2 ? `${text}.0` : text;
}
