/** What a cluster's discovery API would say about a kind, without a cluster to ask. */
import { groupOf, type KubernetesObject, type ObjectType } from "./objects.ts";

export interface Resource {
  readonly group: string;
  readonly plural: string;
  readonly namespaced: boolean;
  /** Whether the kind is not in the table, so that the scope may be wrong. */
  readonly guessed: boolean;
}

/** By API group. `*` is every kind of the group that is not named. */
const KINDS: Readonly<Record<string, { readonly cluster?: string; readonly namespaced?: string }>> = {
  "": {
    cluster: "ComponentStatus Namespace Node PersistentVolume",
    namespaced:
      "ConfigMap Endpoints Event LimitRange PersistentVolumeClaim Pod PodTemplate ReplicationController ResourceQuota Secret Service ServiceAccount",
  },
  "admissionregistration.k8s.io": { cluster: "*" },
  "apiextensions.k8s.io": { cluster: "*" },
  "apiregistration.k8s.io": { cluster: "*" },
  apps: { namespaced: "*" },
  "apps.openshift.io": { namespaced: "DeploymentConfig" },
  autoscaling: { namespaced: "*" },
  batch: { namespaced: "*" },
  "certificates.k8s.io": { cluster: "CertificateSigningRequest ClusterTrustBundle" },
  "compliance.openshift.io": { namespaced: "*" },
  "config.openshift.io": { cluster: "*", namespaced: "ImagePolicy" },
  "console.openshift.io": { cluster: "*" },
  "coordination.k8s.io": { namespaced: "*" },
  "discovery.k8s.io": { namespaced: "*" },
  "espejote.io": { namespaced: "Admission JsonnetLibrary ManagedResource" },
  "flowcontrol.apiserver.k8s.io": { cluster: "*" },
  "imageregistry.operator.openshift.io": { cluster: "*" },
  "logging.openshift.io": { namespaced: "*" },
  "machineconfiguration.openshift.io": { cluster: "*" },
  "monitoring.coreos.com": { namespaced: "*" },
  "networking.k8s.io": { cluster: "IngressClass IPAddress ServiceCIDR", namespaced: "Ingress NetworkPolicy" },
  "node.k8s.io": { cluster: "*" },
  "oauth.openshift.io": { cluster: "*" },
  "observability.openshift.io": { namespaced: "ClusterLogForwarder" },
  "operator.openshift.io": { cluster: "*", namespaced: "IngressController" },
  policy: { namespaced: "PodDisruptionBudget" },
  "project.openshift.io": { cluster: "*" },
  "rbac.authorization.k8s.io": { cluster: "ClusterRole ClusterRoleBinding", namespaced: "Role RoleBinding" },
  "route.openshift.io": { namespaced: "*" },
  "scheduling.k8s.io": { cluster: "PriorityClass" },
  "security.openshift.io": { cluster: "RangeAllocation SecurityContextConstraints" },
  "storage.k8s.io": { cluster: "*", namespaced: "CSIStorageCapacity" },
  "template.openshift.io": { namespaced: "Template TemplateInstance" },
  "user.openshift.io": { cluster: "*" },
};

/**
 * Whether the API server itself implements the kind, so that it takes strategic merge patches. Other groups under
 * k8s.io, such as gateway.networking.k8s.io, are custom resources, and are not in the table.
 */
export function isBuiltIn({ apiVersion }: ObjectType): boolean {
  const group = groupOf(apiVersion);
  return Object.hasOwn(KINDS, group) && /^\w*$|\.k8s\.io$|^apps\.openshift\.io$/.test(group);
}

/** Completes "its ..." if an object's namespace does not suit its kind. */
export function scopeProblemOf(object: KubernetesObject): string | undefined {
  const { namespaced } = resourceOf(object);
  if (namespaced === Boolean(object.metadata.namespace)) return undefined;
  return `${object.kind} ${namespaced ? "needs a" : "cannot have a"} namespace`;
}

const ALREADY_PLURAL = ["endpoints", "securitycontextconstraints"];

function pluralOf(kind: string): string {
  const word = kind.toLowerCase();
  if (ALREADY_PLURAL.includes(word)) return word;
  if (/(s|x|z|ch|sh)$/.test(word)) return `${word}es`;
  return /[^aeiou]y$/.test(word) ? `${word.slice(0, -1)}ies` : `${word}s`;
}

/** For a kind that the table lacks, the scope is guessed from the object's namespace, or else from the kind's name. */
export function resourceOf({
  apiVersion,
  kind,
  metadata,
}: ObjectType & { readonly metadata?: { readonly namespace?: string } }): Resource {
  const group = groupOf(apiVersion);
  const { cluster = "", namespaced = "" } = KINDS[group] ?? {};
  const scopeOf = (name: string): boolean | undefined =>
    namespaced.split(" ").includes(name) ? true : cluster.split(" ").includes(name) ? false : undefined;
  const known = scopeOf(kind) ?? scopeOf("*");
  const guess = metadata ? Boolean(metadata.namespace) : !kind.startsWith("Cluster");
  return { group, plural: pluralOf(kind), namespaced: known ?? guess, guessed: known === undefined };
}
