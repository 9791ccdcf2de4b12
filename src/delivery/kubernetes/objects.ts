/** What the export knows of every Kubernetes object. */

export interface Metadata {
  readonly name: string;
  readonly namespace?: string;
  readonly labels?: Readonly<Record<string, string>>;
  readonly annotations?: Readonly<Record<string, string>>;
}

export interface ObjectType {
  readonly apiVersion: string;
  readonly kind: string;
}

export interface KubernetesObject extends ObjectType {
  readonly metadata: Metadata;
  readonly [field: string]: unknown;
}

/** The core group's name is empty. */
export function groupOf(apiVersion: string): string {
  return apiVersion.slice(0, Math.max(0, apiVersion.indexOf("/")));
}

/** The same for two objects exactly when a cluster takes them for one. The API version plays no part. */
export function identityOf({ apiVersion, kind, metadata }: KubernetesObject): string {
  return [groupOf(apiVersion), kind, metadata.namespace ?? "", metadata.name].join("/");
}

/** For messages: `ConfigMap web/settings`. */
export function describeObject({ kind, metadata: { namespace, name } }: KubernetesObject): string {
  return `${kind} ${namespace ? `${namespace}/` : ""}${name}`;
}
