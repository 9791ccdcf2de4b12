import { createHash } from "node:crypto";

const MAX_LABEL = 63;
const HASH_LENGTH = 10;

/** An RFC 1123 label, as a namespace's name must be. */
export function isLabel(name: string): boolean {
  return name.length <= MAX_LABEL && /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/.test(name);
}

/** An RFC 1123 subdomain, as most objects' names must be. */
export function isSubdomain(name: string): boolean {
  return name.length <= 253 && name.split(".").every((part) => /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/.test(part));
}

/**
 * A name that suits any kind of object, and a label's value too. It ends in a hash of the parts as given, so
 * `a_b` and `a-b` stay apart, and it depends on nothing else, so a new object never renames an old one.
 */
export function nameOf(...parts: readonly string[]): string {
  const hash = createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, HASH_LENGTH);
  const words = parts.flatMap((part) => part.toLowerCase().match(/[a-z0-9]+/g) ?? []);
  const stem = words.join("-").slice(0, MAX_LABEL - HASH_LENGTH - 1);
  return `${stem.replace(/-$/, "") || "x"}-${hash}`;
}
