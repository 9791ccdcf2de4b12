import { isUtf8 as isUtf8Buffer } from "node:buffer";

/**
 * A Go string: each character stands for one byte. Go measures, cuts and compares strings by bytes, and a file's
 * content need not be UTF-8.
 */
export type Bytes = string;

export function toBytes(text: string): Bytes {
  return Buffer.from(text, "utf8").toString("latin1");
}

/** What is not UTF-8 becomes U+FFFD, so check with `isUtf8` unless the text is for a message. */
export function toText(bytes: Bytes): string {
  return Buffer.from(bytes, "latin1").toString("utf8");
}

export function isUtf8(bytes: Bytes): boolean {
  return isUtf8Buffer(Buffer.from(bytes, "latin1"));
}
