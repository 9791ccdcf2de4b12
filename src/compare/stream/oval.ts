import type { DocumentElement } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import type { StreamComponent } from "./components.ts";
import { attributesOf, childrenOf } from "./document.ts";

const REFERRING_ATTRIBUTES = new Set(["test_ref", "object_ref", "state_ref", "var_ref", "definition_ref"]);
const REFERRING_ELEMENTS = new Set(["filter", "object_reference", "var_ref"]);
const REMARKS = new Set(["metadata", "notes"]);
const MAX_LINES = 200_000;
const MAX_DEPTH = 500;

/**
 * A definition as an outline, in which each reference is replaced by what it names. Ids, comments and prefixes
 * are gone, so two definitions that test the same thing in the same way have the same lines.
 */
export function outlineOval(component: StreamComponent, id: string): string[] | undefined {
  const lines: string[] = [];
  const path: DocumentElement[] = [...component.outer, component.root];
  const seen = new Map<DocumentElement, number>();

  const follow = (target: string, indent: string): void => {
    const element = component.find(target);
    if (!element) lines.push(`${indent}unresolved ${target}`);
    else if (path.includes(element)) lines.push(`${indent}cycle`);
    // References can double the outline at each level. Past any real size, an element is not written twice.
    else if (lines.length > MAX_LINES && seen.has(element))
      lines.push(`${indent}as line ${seen.get(element) ?? 0}`);
    else if (path.length > MAX_DEPTH) lines.push(`${indent}too deep to follow: ${target}`);
    else {
      seen.set(element, lines.length + 1);
      write(element, indent);
    }
  };
  const write = (element: DocumentElement, indent: string): void => {
    path.push(element);
    const name = localName(element);
    const children = childrenOf(element);
    // An external variable keeps its id, as XCCDF exports a value to that id.
    const attributes = attributesOf(element, "comment", "version", name === "external_variable" ? "" : "id");
    const text = children.length > 0 ? "" : textOf(element);
    let line = indent + familyOf(path) + name;
    for (const [key, value] of attributes)
      if (!REFERRING_ATTRIBUTES.has(key)) line += ` ${key}=${JSON.stringify(value)}`;
    lines.push(text === "" || REFERRING_ELEMENTS.has(name) ? line : `${line}: ${JSON.stringify(text)}`);
    for (const [key, value] of attributes) if (REFERRING_ATTRIBUTES.has(key)) follow(value, `${indent}  `);
    if (REFERRING_ELEMENTS.has(name) && text !== "") follow(text.trim(), `${indent}  `);
    for (const child of children) if (!REMARKS.has(localName(child))) write(child, `${indent}  `);
    path.pop();
  };

  if (!component.find(id)) return undefined;
  follow(id, "");
  return lines;
}

/** `unix:` for a test of the namespace `...#unix`. The elements inside a test, object or state need none. */
function familyOf(path: readonly DocumentElement[]): string {
  const name = path.at(-1)?.name ?? "";
  if (!/_(?:test|object|state)$/.test(name)) return "";
  const key = name.includes(":") ? `xmlns:${name.slice(0, name.indexOf(":"))}` : "xmlns";
  const family = path.findLast(({ attributes }) => key in attributes)?.attributes[key]?.split("#")[1];
  return family === undefined ? "" : `${family}:`;
}
