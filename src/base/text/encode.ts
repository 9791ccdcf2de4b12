import { diffArrays } from "diff";
import { encodingOf } from "./decode.ts";

/** New text for a file, saved as the file was: its encoding, its byte-order mark and each line's own end. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = encodingOf(original);
  const old = new TextDecoder(encoding, { ignoreBOM: true }).decode(original);
  const mark = old.startsWith("\ufeff") ? "\ufeff" : "";
  const result = mark + (old.includes("\r") ? withLineEndsOf(old.slice(mark.length), text) : text);
  if (encoding === "utf-8") return Buffer.from(result);
  const bytes = Buffer.from(result, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** An unchanged line keeps its line end. An added line takes that of the line before it. */
function withLineEndsOf(old: string, text: string): string {
  const ends = old.match(/\r\n?|\n/g) ?? [];
  const lines: { line: string; end: string }[] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(old.split(/\r\n?|\n/), text.split("\n"))) {
    for (const line of value) {
      const end = (added ? undefined : ends[at++]) ?? lines.at(-1)?.end ?? ends[0] ?? "\n";
      if (!removed) lines.push({ line, end });
    }
  }
  return lines.map(({ line, end }, index) => (index < lines.length - 1 ? line + end : line)).join("");
}
