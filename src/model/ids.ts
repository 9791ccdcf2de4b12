/** Ids carry upstream's vendor name, so that tailorings and dashboards made for its streams keep working. */
const XCCDF_PREFIX = "xccdf_org.ssgproject.content";

export type XccdfKind = "benchmark" | "profile" | "group" | "rule" | "value";
export type OvalKind = "def" | "tst" | "obj" | "ste" | "var";

/** An id names files and XML nodes, so it has no slash, space or leading dot. */
export const ID_PATTERN = /^\w[\w.-]*$/;

export function xccdfId(kind: XccdfKind, id: string): string {
  return `${XCCDF_PREFIX}_${kind}_${id}`;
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

export type StreamPart = "ds" | "xccdf" | "oval" | "ocil" | "cpe-dictionary" | "cpe-oval";

export function streamFile(product: string, part: StreamPart): string {
  return `ssg-${product}-${part}.xml`;
}
