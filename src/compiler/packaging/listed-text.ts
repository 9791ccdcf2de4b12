import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import type { FileSource } from "../../tree/files.ts";

/** The text of a file that its folder lists, and that is to be packaged. */
export function listedText(source: FileSource, file: string): string {
  const text = source.text(file);
  if (text !== undefined) return text;
  throw new ContentError(
    error("unreadable", "this is no file, or is a link that leads nowhere", startOf(file)),
  );
}
