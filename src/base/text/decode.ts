import { isUtf8 } from "node:buffer";
import { ContentError, error, locationIn, startOf } from "../diagnostics/diagnostic.ts";

/**
 * The text of a file as editors save it: UTF-8 or UTF-16, any line ends. The result has no byte-order mark and no CR.
 */
export function decodeText(bytes: Buffer, file: string): string {
  return withLineFeeds(decode(bytes, file));
}

/**
 * As `decodeText`, for text that is only shown or compared. It refuses nothing: a legacy code page is taken for
 * Latin-1.
 */
export function decodeLeniently(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  const isLegacy = encoding === "utf-8" && !isUtf8(bytes);
  return withLineFeeds(isLegacy ? bytes.toString("latin1") : new TextDecoder(encoding).decode(bytes));
}

/** The text as bytes to search: not UTF-16, no byte-order mark, no CR. Most files need no conversion. */
export function plainBytes(bytes: Buffer): Buffer {
  const isPlain = encodingOf(bytes) === "utf-8" && !hasUtf8Mark(bytes) && !bytes.includes(0x0d);
  return isPlain ? bytes : Buffer.from(decodeLeniently(bytes));
}

export function encodingOf(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return "utf-16be";
  return "utf-8";
}

function hasUtf8Mark(bytes: Buffer): boolean {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
}

function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function decode(bytes: Buffer, file: string): string {
  if (["fffe0000", "0000feff"].includes(bytes.toString("hex", 0, 4)))
    throw new ContentError(error("encoding", "this file is UTF-32", startOf(file), ["save it as UTF-8"]));
  const encoding = encodingOf(bytes);
  if (encoding !== "utf-8") return decodeUtf16(bytes, encoding, file);
  const text = bytes.toString("utf8", hasUtf8Mark(bytes) ? 3 : 0);
  if (isUtf8(bytes)) return text;
  throw new ContentError(
    error("encoding", "this file is not UTF-8", locationIn(file, text, text.indexOf("\ufffd")), [
      "it may be in a legacy code page such as Windows-1252; save it as UTF-8",
    ]),
  );
}

function decodeUtf16(bytes: Buffer, encoding: string, file: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    throw new ContentError(
      error(
        "encoding",
        "this file starts as UTF-16 and does not go on so",
        locationIn(file, text, text.indexOf("\ufffd")),
        ["it may be cut short, or have text in another encoding added to it; save it as UTF-8"],
      ),
    );
  }
}
