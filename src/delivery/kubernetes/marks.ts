/** The labels and annotations that tell whose an object is. */
import { nameOf } from "./names.ts";
import type { KubernetesObject } from "./objects.ts";

/** What tells one export on a cluster from another. */
export interface ExportName {
  readonly product: string;
  readonly profile: string;
}

/** They select the objects of one export, so that it can be pruned or removed alone. */
export function labelsOf({ product, profile }: ExportName): Record<string, string> {
  return {
    "app.kubernetes.io/managed-by": "content",
    "content/product": labelValueOf(product),
    "content/profile": labelValueOf(profile),
  };
}

export function selectorOf({ product, profile }: ExportName): string {
  return `content/product=${labelValueOf(product)},content/profile=${labelValueOf(profile)}`;
}

export function withLabels(object: KubernetesObject, owner: ExportName): KubernetesObject {
  const labels = { ...labelsOf(owner), ...object.metadata.labels };
  return { ...object, metadata: { ...object.metadata, labels } };
}

/** Empty notes are left out. */
export function annotationsOf(notes: Readonly<Record<string, string | undefined>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(notes).flatMap(([key, note]) => (note ? [[`content/${key}`, note]] : [])),
  );
}

/** An id may be too long for a label, or end in a sign. */
function labelValueOf(id: string): string {
  return /^[A-Za-z\d]([\w.-]{0,61}[A-Za-z\d])?$/.test(id) ? id : nameOf(id);
}
