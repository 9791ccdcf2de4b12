import { ContentError, error, locationIn, startOf } from "../../base/diagnostics/diagnostic.ts";
import type { Encoding } from "./model.ts";

const SIGNATURES: readonly (readonly [hex: string, encoding: Encoding])[] = [
  ["efbbbf", { name: "utf-8", bom: true }],
  ["fffe", { name: "utf-16le", bom: true }],
  ["feff", { name: "utf-16be", bom: true }],
  ["3c00", { name: "utf-16le", bom: false }],
  ["003c", { name: "utf-16be", bom: false }],
];

export function decodeXml(bytes: Uint8Array, file: string): { text: string; encoding: Encoding } {
  const encoding = encodingOf(Buffer.from(bytes.subarray(0, 200)), file);
  try {
    return { text: new TextDecoder(encoding.name, { fatal: true }).decode(bytes), encoding };
  } catch {
    const text = new TextDecoder(encoding.name).decode(bytes);
    const place = locationIn(file, text, Math.max(text.indexOf("\ufffd"), 0));
    const message = `these bytes are not ${encoding.name.toUpperCase()}`;
    throw new ContentError(error("xml-encoding", message, { ...place, excerpt: undefined }));
  }
}

function encodingOf(head: Buffer, file: string): Encoding {
  const signed = SIGNATURES.find(([hex]) => head.toString("hex").startsWith(hex));
  if (signed) return signed[1];
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)/.exec(head.toString("latin1"))?.[1] ?? "utf-8";
  try {
    const name = new TextDecoder(declared).encoding;
    // A declaration that could be read one byte at a time is not in UTF-16, whatever it says.
    return { name: name.startsWith("utf-16") ? "utf-8" : name, bom: false };
  } catch {
    throw new ContentError(error("xml-encoding", `the encoding "${declared}" is not known`, startOf(file)));
  }
}

/** In a legacy encoding, a character that has no single byte is written as a character reference. */
export function encodeXml(text: string, { name, bom }: Encoding): Uint8Array {
  const marked = bom ? `\ufeff${text}` : text;
  if (name === "utf-8") return Buffer.from(marked);
  if (name === "utf-16le") return Buffer.from(marked, "utf16le");
  if (name === "utf-16be") return Buffer.from(marked, "utf16le").swap16();
  const decoder = new TextDecoder(name);
  const singleBytes = new Map(
    Array.from({ length: 256 }, (_, byte) => [
      decoder.decode(Uint8Array.of(byte)),
      String.fromCharCode(byte),
    ]),
  );
  singleBytes.delete("\ufffd");
  const spelt = text.replace(
    /\P{ASCII}/gu,
    (char) => singleBytes.get(char) ?? `&#${char.codePointAt(0) ?? 0};`,
  );
  return Buffer.from(spelt, "latin1");
}
