import { isUtf8 } from "node:buffer";
import { ContentError, error, locationIn } from "../diagnostics/diagnostic.ts";

/** The text of a file as editors save it: UTF-8 or UTF-16, any line ends. The result has no mark and no CR. */
export function decodeText(bytes: Buffer, file: string): string {
  const text = decode(bytes, file);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

export function encodingOf(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  if (encoding !== "utf-8") return new TextDecoder(encoding).decode(bytes);
  const text = bytes.toString("utf8", bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);
  if (isUtf8(bytes)) return text;
  throw new ContentError(
    error("encoding", "this file is not UTF-8", locationIn(file, text, text.indexOf("\ufffd")), [
      "it may be in a legacy code page such as Windows-1252; save it as UTF-8",
    ]),
  );
}
