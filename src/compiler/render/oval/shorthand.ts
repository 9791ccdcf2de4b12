import { ContentError, warning } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { detached } from "../../../base/text/detached.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import { ovalId, type OvalKind } from "../../../model/ids.ts";
import {
  elementsOf,
  parseFragment,
  textOf,
  XmlError,
  type ParsedElement,
  type ParsedNode,
} from "../../../syntax/xml/fragment.ts";
import { localName, type Attributes } from "../../../syntax/xml/nodes.ts";
import { writeIndented } from "../../../syntax/xml/write.ts";
import { errorAt, reportWarnings, type Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";
import { coversProduct } from "../../load/product-names.ts";
import type { TemplateUser } from "../../load/template-instance.ts";
import { checkNotAffected } from "../headers/coverage.ts";
import { FaultList, quoted, type Spot } from "./faults.ts";
import { inspectEntity } from "./inspect.ts";
import { withOutputPrefixes } from "./prefixes.ts";
import { MADE_BY_BUILD, validateEntity } from "./validate.ts";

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
const DEFAULT_EXISTENCE = "at_least_one_exists";
const TEST_PARTS = ["object", "state", "notes"];
const METADATA = ["title", "affected", "reference", "description"];

/**
 * The entities of a file of `<def-group>` shorthand, in full OVAL. There are none if the file's definitions
 * are all for other products.
 */
export function readShorthand(reader: Reader, source: Expansion, owner?: TemplateUser): OvalEntity[] {
  try {
    const roots = parseFragment(source.text);
    const groups = elementsOf(roots);
    const stray = groups.find((group) => localName(group) !== "def-group");
    if (stray) throw new XmlError(`<${stray.name}> must be inside <def-group>`, stray.offset);
    const definitions = groups.flatMap((group) => elementsOf(group.children, "definition"));
    if (definitions.length === 0) warnOfNoDefinition(reader, source, groups);
    if (!definitions.some((definition) => affectsProduct(reader, definition))) {
      const affected = definitions.flatMap((definition) => metadataOf(definition, "affected"));
      checkNotAffected(reader, source, affected, owner);
      return [];
    }
    reportWarnings(reader, source);
    const mayDeclarePrefixes = source.text.includes("xmlns");
    const ids = new Map<string, string>();
    const looseText = new FaultList(source);
    for (const holder of [{ offset: 0, children: roots }, ...groups]) warnOfText(looseText, holder);
    return groups.flatMap((group) =>
      elementsOf(group.children).map((node) => {
        const entity = new EntityBuilder(reader, source, ids, owner).build(node, group, mayDeclarePrefixes);
        // What belongs to no entity is reported with the file's definitions.
        if (looseText.faults.length === 0 || !definitions.includes(node)) return entity;
        return { ...entity, faults: [...(entity.faults ?? []), ...looseText.faults] };
      }),
    );
  } catch (cause) {
    throw cause instanceof XmlError
      ? new ContentError(errorAt(source.placeOf(cause.offset), "oval", cause.message))
      : cause;
  }
}

function warnOfNoDefinition(reader: Reader, source: Expansion, groups: readonly ParsedElement[]): void {
  const [first] = groups.flatMap((group) => elementsOf(group.children));
  if (!first) return;
  const { location, notes } = source.placeOf(first.offset, first.name.length + 1);
  const hint = didYouMean(first.name, ["definition"]);
  reader.report(
    warning("oval", "this file has no <definition>, so all of it is ignored", location, [...hint, ...notes]),
  );
}

/** Text between elements is left out. */
function warnOfText(faults: FaultList, holder: Pick<ParsedElement, "offset" | "children">): void {
  let node: Spot["node"] = holder;
  for (const child of holder.children) {
    if (typeof child !== "string") node = child;
    else if (/\S/.test(child)) {
      const text = child.trim();
      faults.warn({ node, text }, "oval", `the text ${quoted(text)} stands between elements, and is ignored`);
    }
  }
}

/** An element of the output, with the place of the one that it stands for. */
function standingFor(
  { offset }: ParsedElement,
  name: string,
  attributes: Attributes,
  children: readonly ParsedNode[] = [],
): ParsedElement {
  return { name, attributes, children, offset };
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

/** Adds the namespace declarations of some elements. Few have any, and the attributes are then returned as they are. */
function withDeclarations(attributes: Attributes, ...holders: readonly ParsedElement[]): Attributes {
  for (const holder of holders) {
    for (const key in holder.attributes)
      if (key.startsWith("xmlns")) attributes = { ...attributes, [key]: holder.attributes[key] };
  }
  return attributes;
}

/** Rewrites one entity with full ids, gathers the ids that it refers to, and checks what is to be written. */
class EntityBuilder {
  readonly #reader: Reader;
  readonly #source: Expansion;
  /** One copy of each id, for all entities of the file. */
  readonly #ids: Map<string, string>;
  readonly #owner?: TemplateUser;
  readonly #refs = new Set<string>();
  readonly #faults: FaultList;

  constructor(reader: Reader, source: Expansion, ids: Map<string, string>, owner?: TemplateUser) {
    this.#reader = reader;
    this.#ids = ids;
    this.#source = source;
    this.#owner = owner;
    this.#faults = new FaultList(source);
  }

  build(node: ParsedElement, group: ParsedElement, mayDeclarePrefixes: boolean): OvalEntity {
    const tag = localName(node);
    const kind = KIND_OF_ELEMENT.get(tag.slice(tag.lastIndexOf("_") + 1));
    if (!kind)
      throw new XmlError(
        `<${node.name}> is no OVAL definition, test, object, state or variable`,
        node.offset,
      );
    const attributes = this.#allowedAttributes(node, ENTITY_ATTRIBUTES[kind]);
    const name = attributes.id ?? "";
    const id = this.#idOf(kind, name, node);
    const children = kind === "def" ? this.#definition(node, name) : this.#children(node, kind);
    attributes.id = id;
    const output = standingFor(node, node.name, withDeclarations(attributes, group, node), children);

    const refs = [...this.#refs];
    const { xml } = writeIndented(withOutputPrefixes(output), "    ");
    const type = validateEntity(output, mayDeclarePrefixes, this.#faults);
    const summary =
      type && !this.#faults.hasErrors ? inspectEntity(output, type, refs, this.#faults) : undefined;
    const { faults } = this.#faults;
    return {
      id,
      xml,
      refs,
      offset: node.offset,
      externalType: tag === "external_variable" ? attributes.datatype : undefined,
      type,
      faults: faults.length > 0 ? faults : undefined,
      datatype: summary?.datatype,
      values: summary?.values,
      uses: summary?.uses,
    };
  }

  #definition(node: ParsedElement, name: string): ParsedElement[] {
    const [criteria, ...extras] = this.#elementsIn(node).filter(
      (child) => !["metadata", "notes"].includes(localName(child)),
    );
    if (!criteria) throw new XmlError(`the definition "${name}" needs <criteria>`, node.offset);
    if (localName(criteria) !== "criteria") {
      const message = `the definition "${name}" holds <metadata> and <criteria>, not <${criteria.name}>`;
      throw new XmlError(message, criteria.offset);
    }
    for (const extra of extras)
      this.#warn(extra, `a definition has one <criteria>; this <${extra.name}> is ignored`);
    return [
      this.#metadata(node, name),
      ...elementsOf(node.children, "notes").map((notes) => this.#copy(notes)),
      this.#criteria(criteria),
    ];
  }

  /** The author's metadata, for this product alone and in the order that OVAL demands. */
  #metadata(definition: ParsedElement, name: string): ParsedElement {
    this.#warnOfUnusedMetadata(definition);
    const made = (tag: string, attributes: Attributes, ...children: ParsedNode[]): ParsedElement => ({
      name: tag,
      attributes,
      children,
      offset: MADE_BY_BUILD,
    });
    const text = (tag: string): ParsedElement =>
      made(tag, {}, metadataOf(definition, tag).map(textOf)[0] ?? name);
    const cce = this.#owner?.id === name ? this.#owner.cce : undefined;
    const [affected] = metadataOf(definition, "affected");
    const family = affected?.attributes.family ?? "unix";
    const product = made(this.#reader.product("type"), {}, this.#reader.product("fullName"));
    return standingFor(definition, "metadata", {}, [
      text("title"),
      standingFor(affected ?? definition, "affected", { family }, [product]),
      ...metadataOf(definition, "reference").map((reference) => this.#copy(reference)),
      ...(cce === undefined ? [] : [made("reference", { ref_id: cce, source: "CCE" })]),
      made("reference", { ref_id: name, source: "ssg" }),
      text("description"),
    ]);
  }

  #warnOfUnusedMetadata(definition: ParsedElement): void {
    const seen = new Set<string>();
    const ignore = (spot: Spot, why: string, notes?: string[]): void =>
      this.#faults.warn(spot, "oval", `${why}; it is ignored`, notes);
    for (const node of elementsOf(definition.children, "metadata").flatMap((each) =>
      this.#elementsIn(each),
    )) {
      const name = localName(node);
      if (!METADATA.includes(name))
        ignore({ node }, `<${node.name}> is not read in <metadata>`, didYouMean(name, METADATA));
      else if (seen.has(name) && (name === "title" || name === "description"))
        ignore({ node }, `this is a second <${name}>`);
      else if (name === "affected") {
        warnOfText(this.#faults, node);
        for (const attribute in node.attributes) {
          if (attribute !== "family" && !attribute.startsWith("xmlns"))
            ignore(
              { node, attribute },
              `<affected> has no attribute "${attribute}"`,
              didYouMean(attribute, ["family"]),
            );
        }
      }
      seen.add(name);
    }
  }

  #criteria(node: ParsedElement): ParsedElement {
    const allowed = CRITERIA_ATTRIBUTES.get(localName(node));
    if (!allowed) throw new XmlError(`<${node.name}> cannot stand in <criteria>`, node.offset);
    const children = this.#elementsIn(node).map((child) => this.#criteria(child));
    return standingFor(
      node,
      localName(node),
      this.#linked(this.#allowedAttributes(node, allowed), node),
      children,
    );
  }

  #children(node: ParsedElement, kind: OvalKind): ParsedElement[] {
    const children = this.#elementsIn(node);
    if (kind !== "tst") return children.map((child) => this.#copy(child));
    const objects = elementsOf(children, "object");
    const states = elementsOf(children, "state");
    const notes = elementsOf(children, "notes");
    if (objects.length !== 1)
      throw new XmlError(`a test needs one <object>, and this has ${objects.length}`, node.offset);
    const stray = children.find((child) => !TEST_PARTS.includes(localName(child)));
    if (stray) throw new XmlError(`<${stray.name}> cannot stand in a test`, stray.offset);
    return [
      ...notes.map((child) => this.#copy(child)),
      ...objects.map((child) => this.#link(child, { object_ref: null })),
      ...states.map((child) => this.#link(child, { state_ref: null })),
    ];
  }

  /** The <object> or a <state> of a test. */
  #link(node: ParsedElement, allowed: Allowed): ParsedElement {
    for (const inner of this.#elementsIn(node))
      this.#faults.warn(
        { node: inner },
        "oval",
        `<${node.name}> holds no elements; this <${inner.name}> is ignored`,
      );
    const attributes = this.#linked(this.#allowedAttributes(node, allowed), node);
    return standingFor(node, node.name, withDeclarations(attributes, node));
  }

  #copy(node: ParsedElement): ParsedElement {
    const attributes = this.#linked(node.attributes, node);
    if (node.children.some((child) => typeof child !== "string")) {
      const children = this.#elementsIn(node).map((child) => this.#copy(child));
      return standingFor(node, node.name, attributes, children);
    }
    const kind = KIND_OF_TEXT.get(localName(node));
    if (kind)
      return standingFor(node, node.name, attributes, [this.#reference(kind, textOf(node).trim(), node)]);
    // An XML formatter may put a line break after a number, and OpenSCAP then cannot compare it.
    const isPadded = /^(int|float)$/.test(attributes.datatype ?? "") && /\S\s+$/.test(textOf(node));
    return standingFor(node, node.name, attributes, isPadded ? [textOf(node).trim()] : node.children);
  }

  #elementsIn(node: ParsedElement): ParsedElement[] {
    warnOfText(this.#faults, node);
    return elementsOf(node.children);
  }

  #allowedAttributes(node: ParsedElement, allowed: Allowed): Record<string, string | undefined> {
    const attributes: Record<string, string | undefined> = {};
    for (const key in allowed) {
      const value = node.attributes[key] || allowed[key];
      if (value === null) throw new XmlError(`<${node.name}> needs the attribute "${key}"`, node.offset);
      if (FLAGS.includes(key)) attributes[key] = this.#isSet(node, key) ? "true" : undefined;
      else attributes[key] = key === "check_existence" && value === DEFAULT_EXISTENCE ? undefined : value;
      if (node.attributes[key] === "" && key !== "comment") {
        const message = `${key} is empty, so it is taken to be "${value ?? DEFAULT_EXISTENCE}"`;
        this.#faults.warn({ node, attribute: key }, "oval", message);
      }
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
    let linked: Record<string, string | undefined> | undefined;
    for (const key in attributes) {
      const kind = KIND_OF_ATTRIBUTE.get(key);
      if (kind) (linked ??= { ...attributes })[key] = this.#reference(kind, attributes[key] ?? "", node);
    }
    return linked ?? attributes;
  }

  #reference(kind: OvalKind, name: string, node: ParsedElement): string {
    const id = this.#idOf(kind, name, node);
    this.#refs.add(id);
    return id;
  }

  #idOf(kind: OvalKind, name: string, node: ParsedElement): string {
    if (!/^[\w.-]+$/.test(name))
      throw new XmlError(
        `"${name}" cannot be an OVAL id: use letters, digits, "_", "-" and "."`,
        node.offset,
      );
    const id = this.#ids.get(ovalId(kind, name)) ?? detached(ovalId(kind, name));
    this.#ids.set(id, id);
    return id;
  }

  #warn(node: ParsedElement, message: string, notes: readonly string[] = []): void {
    const place = this.#source.placeOf(node.offset, node.name.length + 1);
    this.#reader.report(warning("oval", message, place.location, [...notes, ...place.notes]));
  }
}
