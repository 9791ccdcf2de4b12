import { readFileSync, statSync } from "node:fs";
import { ContentError, error, locationIn, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { elementsOf, type ParsedElement, parseFragment, XmlError } from "../../syntax/xml/fragment.ts";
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
export function located<Result>(file: string, text: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    const place = locationIn(file, text, cause.offset);
    // Some tools write a whole stream on one line.
    const excerpt = (place.excerpt ?? "").length > MAX_EXCERPT ? undefined : place.excerpt;
    throw new ContentError(error("invalid-xml", cause.message, { ...place, excerpt }));
  }
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** The one root of a well-formed document without a DOCTYPE. */
export function parseDocument(text: string): ParsedElement {
  const nodes = parseFragment(text);
  const [root, second] = elementsOf(nodes);
  if (!root) throw new XmlError("this is not XML: it has no element", 0);
  if (second) throw new XmlError(`<${second.name}> is a second root element`, second.offset);
  const stray = nodes.find((node) => typeof node === "string" && node.trim() !== "");
  if (typeof stray === "string") {
    const at = nodes.indexOf(stray) < nodes.indexOf(root) ? 0 : text.lastIndexOf(stray.trim());
    throw new XmlError("there is text outside the root element", Math.max(at, 0));
  }
  return root;
}

export function childrenOf(parent: ParsedElement | undefined, name?: string): ParsedElement[] {
  return elementsOf(parent?.children ?? [], name);
}

/** The outermost elements of that local name. */
export function descendantsOf(parent: ParsedElement | undefined, name: string): ParsedElement[] {
  return childrenOf(parent).flatMap((child) =>
    localName(child) === name ? [child] : descendantsOf(child, name),
  );
}

export function required(element: ParsedElement, name: string): string {
  const value = element.attributes[name];
  if (value === undefined) throw new XmlError(`<${element.name}> has no "${name}"`, element.offset);
  return value;
}

/** The attributes by their local names, sorted, without namespace declarations. */
export function attributesOf(
  { attributes }: ParsedElement,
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
