/** The annotations by which a fix tells the Compliance Operator when to apply it. */
import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { shortId } from "../../../model/ids.ts";
import type { Cluster } from "../cluster/description.ts";
import { Unexportable } from "../go-template.ts";

type Annotations = Readonly<Record<string, string>>;

export const OPERATOR_PREFIX = "complianceascode.io/";
const HONOURED = ["depends-on", "k8s-version", "node-role", "ocp-version"].map(
  (key) => OPERATOR_PREFIX + key,
);

/** Whether a document is for the cluster's versions. If that cannot be decided, it throws `Unexportable`. */
export function suits(annotations: Annotations, cluster: Cluster): boolean {
  const versions = [
    ["ocp-version", cluster.ocpVersion],
    ["k8s-version", cluster.k8sVersion],
  ] as const;
  for (const [key, version] of versions) {
    const range = annotations[OPERATOR_PREFIX + key];
    if (!range) continue;
    if (!validRange(range)) throw new Unexportable(`"${range}" is not a version range`);
    if (!version) throw new Unexportable(`it depends on the cluster's version (${range}): give --${key}`);
    if (!satisfies(version, range)) return false;
  }
  const other = Object.keys(annotations).find(
    (key) => key.startsWith(OPERATOR_PREFIX) && !HONOURED.includes(key),
  );
  if (other) throw new Unexportable(`only the Compliance Operator can honour ${other}`);
  return true;
}

/** The rules that must pass before a document is applied. */
export function dependenciesOf(annotations: Annotations): string[] {
  const ids = annotations[`${OPERATOR_PREFIX}depends-on`]?.split(",") ?? [];
  return ids.map((id) => shortId("rule", id.trim())).filter(Boolean);
}
