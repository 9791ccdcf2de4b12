// What OVAL's XML schemas allow, read from schema-table.ts as it is needed. A type or an element is named by its
// family and its own name, as in "unix.file_test". "core" and "common" stand for OVAL's two general namespaces.
import { own } from "../../../base/data.ts";
import { OVAL_NAMESPACES } from "../../../model/namespaces.ts";
import { ContentModel } from "./content-model.ts";
import { ITEM_FIELDS, STAND_INS, TYPES } from "./schema-table.ts";
import type { ValueRule } from "./schema-values.ts";

export interface AttributeRule extends ValueRule {
  readonly required?: boolean;
}

/** A row of the table. It adds attributes and children to those of its base, or narrows attributes and text. */
interface TypeRow {
  readonly base?: string;
  readonly attributes?: Readonly<Record<string, AttributeRule>>;
  readonly text?: ValueRule;
  readonly children?: string;
}

/** An element holds text, or other elements, or nothing. */
export interface ElementType {
  readonly attributes: ReadonlyMap<string, AttributeRule>;
  readonly required: readonly string[];
  readonly text?: ValueRule;
  readonly children?: ContentModel;
}

const CORE_NAMESPACE = OVAL_NAMESPACES.xmlns ?? "";
const COMMON_NAMESPACE = OVAL_NAMESPACES["xmlns:oval"] ?? "";

const types = new Map<string, ElementType>();

export function typeNamed(name: string): ElementType | undefined {
  const known = types.get(name);
  if (known || !Object.hasOwn(TYPES, name)) return known;
  const rows = rowsOf(name);
  const attributes = new Map(
    rows.flatMap((row) => Object.entries(row.attributes ?? {})).map(([key, rule]) => [key, inOneShape(rule)]),
  );
  const text = rows.findLast((row) => row.text)?.text;
  const notation = rows.flatMap(({ children }) => children ?? []).join(" ");
  const type: ElementType = {
    attributes,
    required: [...attributes].flatMap(([key, { required }]) => (required ? key : [])),
    text: text && inOneShape(text),
    children: notation ? new ContentModel(notation) : undefined,
  };
  types.set(name, type);
  return type;
}

/** Rules are read for every attribute of every entity, and V8 reads objects of one shape much faster. */
function inOneShape({ form, min, max, oneOf, pattern, orEmpty, required }: AttributeRule): AttributeRule {
  return { form, min, max, oneOf, pattern, orEmpty, required };
}

/** The type's row after those of its bases, with groups written out and each child named with its family. */
function rowsOf(name: string): TypeRow[] {
  const row = JSON.parse(own(TYPES, name) ?? "{}") as TypeRow;
  const children = row.children
    ?.replace(/(?<=^|[ (])(?=\w)/g, `${familyOf(name)}.`)
    .replace(/@([\w.]+)/g, "$1:$1")
    .replace(/%([\w.]+)/g, (_, group: string) => `(${rowsOf(group)[0]?.children})`);
  return [...(row.base ? rowsOf(row.base) : []), { ...row, children }];
}

export const familyOf = (name: string): string => name.slice(0, name.indexOf("."));
export const nameInFamily = (name: string): string => name.slice(name.indexOf(".") + 1);

/** Nothing, if the namespace is not one of OVAL's. A family that it names need not exist. */
export function familyOfNamespace(namespace: string): string | undefined {
  if (namespace === CORE_NAMESPACE) return "core";
  if (namespace === COMMON_NAMESPACE) return "common";
  const family = namespace.startsWith(`${CORE_NAMESPACE}#`) ? namespace.slice(CORE_NAMESPACE.length + 1) : "";
  return ["", "core", "common"].includes(family) ? undefined : family;
}

export function namespaceOfFamily(family: string): string {
  if (family === "core") return CORE_NAMESPACE;
  return family === "common" ? COMMON_NAMESPACE : `${CORE_NAMESPACE}#${family}`;
}

/** As an author would write it, such as `<ind:variable_test>`. */
export function tagOf(name: string): string {
  const namespace = namespaceOfFamily(familyOf(name));
  const key = Object.keys(OVAL_NAMESPACES).find((each) => OVAL_NAMESPACES[each] === namespace);
  if (key === "xmlns") return `<${nameInFamily(name)}>`;
  return `<${key?.slice("xmlns:".length) ?? familyOf(name)}:${nameInFamily(name)}>`;
}

/** The definitions, tests, objects, states and variables of all families. */
export function entityElements(): string[] {
  return Object.keys(TYPES).filter((name) => /\.(definition|\w+_(test|object|state|variable))$/.test(name));
}

/** The object or state that goes with a test or an object: "unix.file_state" for "unix.file_test". */
export function partnerOf(name: string, kind: "object" | "state"): string {
  const regular = name.slice(0, name.lastIndexOf("_") + 1) + kind;
  return own(STAND_INS, regular) ?? regular;
}

/** The fields of the items that an object collects, each with whether it is a record. */
export function itemFieldsOf(object: string): ReadonlyMap<string, { isRecord: boolean }> | undefined {
  const fields = own(ITEM_FIELDS, object)?.split(" ");
  return (
    fields && new Map(fields.map((field) => [field.split(":")[0] ?? "", { isRecord: field.includes(":") }]))
  );
}
