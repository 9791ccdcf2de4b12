import { ContentError, warning } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import { ovalId, type OvalKind } from "../../../model/ids.ts";
import { OVAL_NAMESPACES } from "../../../model/namespaces.ts";
import {
  elementsOf,
  parseFragment,
  textOf,
  XmlError,
  type ParsedElement,
} from "../../../syntax/xml/fragment.ts";
import { element, localName, type Attributes, type XmlElement } from "../../../syntax/xml/nodes.ts";
import { writeIndented } from "../../../syntax/xml/write.ts";
import { errorAt, reportWarnings, type Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";
import { coversProduct } from "../../load/product-names.ts";
import type { TemplateUser } from "../../load/template-instance.ts";

const KIND_OF_ELEMENT = new Map<string, OvalKind>(
  Object.entries({ definition: "def", test: "tst", object: "obj", state: "ste", variable: "var" } as const),
);
const KIND_OF_ATTRIBUTE = new Map<string, OvalKind>(
  Object.entries({
    definition_ref: "def",
    test_ref: "tst",
    object_ref: "obj",
    state_ref: "ste",
    var_ref: "var",
  } as const),
);
const KIND_OF_TEXT = new Map<string, OvalKind>(
  Object.entries({ filter: "ste", object_reference: "obj", var_ref: "var" } as const),
);

/** The attributes that an element may have, each with the value written in its absence: null if it is required. */
type Allowed = Readonly<Record<string, string | null | undefined>>;
const ENTITY = { id: null, version: "1", comment: undefined, deprecated: undefined };
const ENTITY_ATTRIBUTES: Readonly<Record<OvalKind, Allowed>> = {
  def: { id: null, version: "1", class: "compliance", deprecated: undefined },
  tst: { ...ENTITY, comment: "test", check: null, check_existence: undefined, state_operator: "AND" },
  obj: ENTITY,
  ste: { ...ENTITY, operator: "AND" },
  var: { ...ENTITY, comment: "variable", datatype: null },
};
const CRITERION = { negate: undefined, comment: undefined, applicability_check: undefined };
const CRITERIA_ATTRIBUTES = new Map<string, Allowed>([
  ["criteria", { ...CRITERION, operator: "AND" }],
  ["criterion", { ...CRITERION, test_ref: null }],
  ["extend_definition", { ...CRITERION, definition_ref: null }],
]);
const FLAGS = ["negate", "deprecated", "applicability_check"];

/**
 * The entities of a file of `<def-group>` shorthand, in full OVAL. There are none if the file's definitions
 * are all for other products.
 */
export function readShorthand(reader: Reader, source: Expansion, owner?: TemplateUser): OvalEntity[] {
  try {
    const groups = elementsOf(parseFragment(source.text));
    const stray = groups.find((group) => localName(group) !== "def-group");
    if (stray) throw new XmlError(`<${stray.name}> must be inside <def-group>`, stray.offset);
    const definitions = groups.flatMap((group) => elementsOf(group.children, "definition"));
    if (!definitions.some((definition) => affectsProduct(reader, definition))) return [];
    reportWarnings(reader, source);
    return groups.flatMap((group) =>
      elementsOf(group.children).map((node) => new EntityBuilder(reader, source, owner).build(node, group)),
    );
  } catch (cause) {
    throw cause instanceof XmlError
      ? new ContentError(errorAt(source.placeOf(cause.offset), "oval", cause.message))
      : cause;
  }
}

function metadataOf(definition: ParsedElement, name: string): ParsedElement[] {
  return elementsOf(definition.children, "metadata").flatMap((metadata) =>
    elementsOf(metadata.children, name),
  );
}

function affectsProduct(reader: Reader, definition: ParsedElement): boolean {
  const affected = metadataOf(definition, "affected");
  return (
    affected.length === 0 ||
    coversProduct(
      reader,
      affected.flatMap(({ children }) => elementsOf(children).map(textOf)),
      "within",
    )
  );
}

function declarationsOf({ attributes }: ParsedElement): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([key]) => key.startsWith("xmlns")));
}

/** Rewrites one entity with full ids, and gathers the ids that it refers to. */
class EntityBuilder {
  readonly #reader: Reader;
  readonly #source: Expansion;
  readonly #owner?: TemplateUser;
  readonly #refs = new Set<string>();
  #declared: Attributes = {};

  constructor(reader: Reader, source: Expansion, owner?: TemplateUser) {
    this.#reader = reader;
    this.#source = source;
    this.#owner = owner;
  }

  build(node: ParsedElement, group: ParsedElement): OvalEntity {
    const kind = KIND_OF_ELEMENT.get(localName(node).split("_").at(-1) ?? "");
    if (!kind)
      throw new XmlError(
        `<${node.name}> is no OVAL definition, test, object, state or variable`,
        node.offset,
      );
    this.#declared = { ...declarationsOf(group), ...declarationsOf(node) };
    this.#checkPrefix(node);
    const attributes = this.#allowedAttributes(node, ENTITY_ATTRIBUTES[kind]);
    const name = attributes.id ?? "";
    const id = ovalId(kind, this.#checkedName(name, node));
    const children = kind === "def" ? this.#definition(node, name) : this.#children(node, kind);
    const { xml } = writeIndented(
      element(node.name, { ...attributes, id, ...this.#declared }, children),
      "    ",
    );
    const externalType = localName(node) === "external_variable" ? attributes.datatype : undefined;
    return { id, xml, refs: [...this.#refs], offset: node.offset, externalType };
  }

  #definition(node: ParsedElement, name: string): XmlElement[] {
    const text = (tag: string): XmlElement => element(tag, {}, metadataOf(node, tag).map(textOf)[0] ?? name);
    const cce = this.#owner?.id === name ? this.#owner.cce : undefined;
    const family = metadataOf(node, "affected")[0]?.attributes.family ?? "unix";
    const metadata = element(
      "metadata",
      {},
      text("title"),
      element(
        "affected",
        { family },
        element(this.#reader.product("type"), {}, this.#reader.product("fullName")),
      ),
      metadataOf(node, "reference").map((reference) => this.#copy(reference)),
      cce === undefined ? undefined : element("reference", { ref_id: cce, source: "CCE" }),
      element("reference", { ref_id: name, source: "ssg" }),
      text("description"),
    );
    const [criteria, extra] = elementsOf(node.children).filter(
      (child) => !["metadata", "notes"].includes(localName(child)),
    );
    if (!criteria || localName(criteria) !== "criteria")
      throw new XmlError(`the definition "${name}" needs <criteria>`, (criteria ?? node).offset);
    if (extra) this.#warn(extra, `a definition has one <criteria>; this <${extra.name}> is ignored`);
    return [
      metadata,
      ...elementsOf(node.children, "notes").map((notes) => this.#copy(notes)),
      this.#criteria(criteria),
    ];
  }

  #criteria(node: ParsedElement): XmlElement {
    const allowed = CRITERIA_ATTRIBUTES.get(localName(node));
    if (!allowed) throw new XmlError(`<${node.name}> cannot stand in <criteria>`, node.offset);
    const children = elementsOf(node.children).map((child) => this.#criteria(child));
    return element(localName(node), this.#linked(this.#allowedAttributes(node, allowed), node), children);
  }

  #children(node: ParsedElement, kind: OvalKind): XmlElement[] {
    if (kind !== "tst") return elementsOf(node.children).map((child) => this.#copy(child));
    const [objects = [], states = [], notes = []] = ["object", "state", "notes"].map((name) =>
      elementsOf(node.children, name),
    );
    if (objects.length !== 1)
      throw new XmlError(`a test needs one <object>, and this has ${objects.length}`, node.offset);
    const stray = elementsOf(node.children).find(
      (child) => ![...objects, ...states, ...notes].includes(child),
    );
    if (stray) throw new XmlError(`<${stray.name}> cannot stand in a test`, stray.offset);
    const link = (child: ParsedElement): XmlElement =>
      element(
        child.name,
        this.#linked(this.#allowedAttributes(child, { [`${localName(child)}_ref`]: null }), child),
      );
    return [...notes.map((child) => this.#copy(child)), ...objects.map(link), ...states.map(link)];
  }

  #copy(node: ParsedElement): XmlElement {
    this.#checkPrefix(node);
    const attributes = this.#linked(node.attributes, node);
    const inner = elementsOf(node.children);
    if (inner.length > 0)
      return element(
        node.name,
        attributes,
        inner.map((child) => this.#copy(child)),
      );
    const kind = KIND_OF_TEXT.get(localName(node));
    const text = textOf(node);
    return element(
      node.name,
      attributes,
      kind ? this.#reference(kind, text.trim(), node) : text || undefined,
    );
  }

  #allowedAttributes(node: ParsedElement, allowed: Allowed): Attributes {
    const attributes: Record<string, string | undefined> = {};
    for (const key in allowed) {
      const value = node.attributes[key] || allowed[key];
      if (value === null) throw new XmlError(`<${node.name}> needs the attribute "${key}"`, node.offset);
      if (FLAGS.includes(key)) attributes[key] = this.#isSet(node, key) ? "true" : undefined;
      else attributes[key] = value === "at_least_one_exists" ? undefined : value;
    }
    for (const key in node.attributes) {
      if (key in allowed || key === "comment" || key.startsWith("xmlns")) continue;
      this.#warn(
        node,
        `<${node.name}> has no attribute "${key}"; it is ignored`,
        didYouMean(key, Object.keys(allowed)),
      );
    }
    return attributes;
  }

  #isSet(node: ParsedElement, flag: string): boolean {
    const value = node.attributes[flag] ?? "false";
    if (!/^(true|false|0|1)$/i.test(value))
      throw new XmlError(`${flag} must be "true" or "false", not "${value}"`, node.offset);
    return /^(true|1)$/i.test(value);
  }

  #linked(attributes: Attributes, node: ParsedElement): Attributes {
    let linked = attributes;
    for (const key in attributes) {
      const kind = KIND_OF_ATTRIBUTE.get(key);
      if (kind) linked = { ...linked, [key]: this.#reference(kind, attributes[key] ?? "", node) };
    }
    return linked;
  }

  #reference(kind: OvalKind, name: string, node: ParsedElement): string {
    const id = ovalId(kind, this.#checkedName(name, node));
    this.#refs.add(id);
    return id;
  }

  #checkedName(name: string, node: ParsedElement): string {
    if (/^[\w.-]+$/.test(name)) return name;
    throw new XmlError(`"${name}" cannot be an OVAL id: use letters, digits, "_", "-" and "."`, node.offset);
  }

  #checkPrefix({ name, attributes, offset }: ParsedElement): void {
    const colon = name.indexOf(":");
    if (colon < 0) return;
    const key = `xmlns:${name.slice(0, colon)}`;
    if (key in OVAL_NAMESPACES || key in this.#declared || key in attributes) return;
    throw new XmlError(
      `the prefix of <${name}> is not declared; "ind", "unix" and "linux" need no declaration`,
      offset,
    );
  }

  #warn(node: ParsedElement, message: string, notes: readonly string[] = []): void {
    const place = this.#source.placeOf(node.offset, node.name.length + 1);
    this.#reader.report(warning("oval", message, place.location, [...notes, ...place.notes]));
  }
}
