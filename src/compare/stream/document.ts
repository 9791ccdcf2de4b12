import { readFileSync, statSync } from "node:fs";
import { ContentError, error, locationIn, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { DocumentElement } from "../../syntax/xml/document.ts";
import { elementsOf, XmlError } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";

const MAX_EXCERPT = 200;
const MAX_FILE_BYTES = 256 * 1024 * 1024;

export function readBytes(file: string): Uint8Array {
  try {
    if (statSync(file).size <= MAX_FILE_BYTES) return readFileSync(file);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    throw new UsageError(code === "ENOENT" ? `there is no file ${file}` : `cannot read ${file}: ${message}`);
  }
  throw new ContentError(
    error("limit", `this file is larger than ${MAX_FILE_BYTES >> 20} MiB`, startOf(file)),
  );
}

/** Runs a reader of the text, and gives any `XmlError` its file, line and column. */
export function withLocation<Result>(file: string, text: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const place = locationIn(file, withLineFeeds(text), withLineFeeds(text.slice(0, cause.offset)).length);
    // Some tools write a whole stream on one line.
    const excerpt = (place.excerpt ?? "").length > MAX_EXCERPT ? undefined : place.excerpt;
    throw new ContentError(error("invalid-xml", cause.message, { ...place, excerpt }));
  }
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export function childrenOf(parent: DocumentElement | undefined, name?: string): DocumentElement[] {
  return elementsOf(parent?.children ?? [], name);
}

/** The outermost elements of that local name. */
export function descendantsOf(parent: DocumentElement | undefined, name: string): DocumentElement[] {
  return childrenOf(parent).flatMap((child) =>
    localName(child) === name ? [child] : descendantsOf(child, name),
  );
}

export function requiredAttribute(element: DocumentElement, name: string): string {
  const value = element.attributes[name];
  if (value === undefined) throw new XmlError(`<${element.name}> has no "${name}"`, element.offset);
  return value;
}

/** The attributes by their local names, sorted, without namespace declarations. */
export function attributesOf(
  { attributes }: DocumentElement,
  ...except: readonly string[]
): [string, string][] {
  return Object.entries(attributes)
    .filter(([key]) => key !== "xmlns" && !key.startsWith("xmlns:") && !except.includes(key))
    .map(([key, value = ""]): [string, string] => [key.slice(key.indexOf(":") + 1), value])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

/** XML Schema spells a boolean in two ways. */
export function isTrue(value: string | undefined): boolean {
  return value?.trim() === "true" || value?.trim() === "1";
}

export function shortName(id: string): string {
  return id.replace(/^xccdf_[^_]+_(?:rule|group|value|profile)_/, "");
}
