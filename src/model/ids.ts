export type XccdfKind = "benchmark" | "profile" | "group" | "rule" | "value";
export type OvalKind = "def" | "tst" | "obj" | "ste" | "var";

/** An id names files and XML nodes, so it has no slash, space or leading dot. */
export const ID_PATTERN = /^\w[\w.-]*$/;

/** It has no underscore, as XCCDF takes the first one in an id for the end of the namespace. */
export const ID_NAMESPACE_PATTERN = /^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*$/;

/** The full id in a product's data stream, such as `xccdf_org.ssgproject.content_rule_foo` for the rule `foo`. */
export function xccdfId(
  { idNamespace }: { readonly idNamespace: string },
  kind: XccdfKind,
  id: string,
): string {
  return `xccdf_${idNamespace}.content_${kind}_${id}`;
}

/** The id as the source files have it, from a full id of any namespace. An id that is short already stays as it is. */
export function shortId(kind: XccdfKind, id: string): string {
  return id.replace(new RegExp(`^xccdf_[^_]+_${kind}_`), "");
}

export function ovalId(kind: OvalKind, name: string): string {
  return `oval:ssg-${name}:${kind}:1`;
}

export function ovalName(id: string): string {
  return id.slice("oval:ssg-".length, -":def:1".length);
}

export function ocilId(kind: "questionnaire" | "testaction" | "question", name: string): string {
  return `ocil:ssg-${name}:${kind}:1`;
}

export const STREAM_PARTS = ["ds", "xccdf", "oval", "ocil", "cpe-dictionary", "cpe-oval"] as const;
export type StreamPart = (typeof STREAM_PARTS)[number];

export function streamFile(product: string, part: StreamPart): string {
  return `ssg-${product}-${part}.xml`;
}
