import type { Location } from "../../../base/diagnostics/diagnostic.ts";

/** What a table lists. */
export type TableSubject =
  | { readonly kind: "cces" | "all-references" | "stig" | "stig-manual" | "srg-map" | "srg-map-flat" }
  | { readonly kind: "references"; readonly type: string }
  | { readonly kind: "profile-references"; readonly type: string; readonly profile: string }
  | { readonly kind: "test-info"; readonly profile: string };

export type TableRequest = TableSubject & {
  /** The name of its file, without ".html". */
  readonly name: string;
  /** The call that asks for it. A table that nothing asks for is made only if it has rows. */
  readonly declaredAt?: Location;
};

const SUFFIXES = {
  cces: "cces",
  stig: "stig",
  "stig-manual": "stig-manual",
  "srg-map": "srgmap",
  "srg-map-flat": "srgmap-flat",
};

/** A request under the name that upstream gives such a table. */
export function requestFor(product: string, subject: TableSubject): TableRequest {
  // A kind of reference can be any text, and must not lead out of the folder.
  return { ...subject, name: usualName(product, subject).replace(/[^\w.-]/g, "_") };
}

function usualName(product: string, subject: TableSubject): string {
  switch (subject.kind) {
    case "all-references":
      return `tables-${product}-all`;
    case "references":
      return `table-${product}-${subject.type}refs`;
    case "profile-references":
      return `table-${product}-${subject.type}refs-${subject.profile}`;
    case "test-info":
      return `table-${product}-${subject.profile}-testinfo`;
    default:
      return `table-${product}-${SUFFIXES[subject.kind]}`;
  }
}
