// Reads a SCAP data stream into the model of model.ts, which `diff` and `compat` compare. The XML is parsed once.
// components.ts finds the benchmark and the documents that it refers to, and the other files here each read one
// part of it. Prose and the content of checks are read only when asked for, as most comparisons need few of them.
import { append } from "../../base/multimap.ts";
import { asDocument, parseDocument, type DocumentElement } from "../../syntax/xml/document.ts";
import { textOf, XmlError } from "../../syntax/xml/fragment.ts";
import { localName, type XmlElement } from "../../syntax/xml/nodes.ts";
import { logicOf, readCheck } from "./checks.ts";
import { componentsOf, type StreamParts } from "./components.ts";
import { childrenOf, descendantsOf, isTrue, readBytes, requiredAttribute, withLocation } from "./document.ts";
import { decodeXml } from "./encoding.ts";
import { readFix } from "./fixes.ts";
import type {
  Group,
  Platform,
  Profile,
  Reference,
  Rule,
  SelectableItem,
  Stream,
  Value,
  XccdfItem,
} from "./model.ts";
import { platformReader } from "./platforms.ts";
import { readEntity } from "./prose.ts";
import { mergeSettings, readSettings } from "./settings.ts";

type PlatformsOf = (item: DocumentElement) => Platform[];

/** A stream with the XML that it was read from, for those who look at its form too. */
export interface ParsedStream {
  readonly stream: Stream;
  readonly root: DocumentElement;
  readonly benchmark: DocumentElement;
}

/** Reads a data stream or a bare benchmark, from a file or from its bytes. `file` is its name in messages. */
export function readStream(source: string | Uint8Array, file?: string): Stream {
  return parseStream(source, file).stream;
}

export function parseStream(
  source: string | Uint8Array,
  file = typeof source === "string" ? source : "<stream>",
): ParsedStream {
  const { text } = decodeXml(typeof source === "string" ? readBytes(source) : source, file);
  return withLocation(file, text, () => {
    const root = parseDocument(text);
    const components = componentsOf(root);
    return { stream: readBenchmark(components, file), root, benchmark: components.benchmark };
  });
}

/** Reads a stream that has not been written, which spares the time of parsing it. */
export function readStreamElement(root: XmlElement, file: string): Stream {
  return readBenchmark(componentsOf(asDocument(root)), file);
}

function readBenchmark(components: StreamParts, file: string): Stream {
  const { benchmark } = components;
  const platformsOf = platformReader(components);
  const groups = new Map<string, Group>();
  const rules = new Map<string, Rule>();
  const values = new Map<string, Value>();

  const visit = (holder: DocumentElement, enclosingGroups: readonly Group[]): void => {
    const ancestors = enclosingGroups.map(({ id }) => id);
    const groupClusterIds = enclosingGroups.flatMap(({ clusterId }) => clusterId ?? []);
    for (const element of childrenOf(holder)) {
      const kind = localName(element);
      if (kind !== "Group" && kind !== "Rule" && kind !== "Value") continue;
      const item = { ...readEntity(element), clusterId: element.attributes["cluster-id"], ancestors };
      if ([groups, rules, values].some((items) => items.has(item.id))) throw duplicateIdError(element);
      if (element.attributes.extends !== undefined)
        throw new XmlError(
          `${item.id} extends another item; run "oscap xccdf resolve" first`,
          element.offset,
        );
      if (kind === "Value") values.set(item.id, readValue(element, item));
      else if (kind === "Rule")
        rules.set(item.id, {
          ...readSelectable(element, item, platformsOf),
          ...readRule(element, components),
          groupClusterIds,
        });
      else {
        const group = readSelectable(element, item, platformsOf);
        groups.set(group.id, group);
        visit(element, [...enclosingGroups, group]);
      }
    }
  };
  visit(benchmark, []);
  return {
    file,
    id: requiredAttribute(benchmark, "id"),
    version: textOf(childrenOf(benchmark, "version")[0] ?? "").trim(),
    platforms: platformsOf(benchmark),
    profiles: readProfiles(benchmark, platformsOf),
    groups,
    rules,
    values,
  };
}

function duplicateIdError(element: DocumentElement): XmlError {
  return new XmlError(`the id ${requiredAttribute(element, "id")} is used twice`, element.offset);
}

function readProfiles(benchmark: DocumentElement, platformsOf: PlatformsOf): Map<string, Profile> {
  const elements = new Map<string, DocumentElement>();
  for (const element of childrenOf(benchmark, "Profile")) {
    if (elements.has(requiredAttribute(element, "id"))) throw duplicateIdError(element);
    elements.set(requiredAttribute(element, "id"), element);
  }
  const read = (element: DocumentElement, extendedBy: readonly string[]): Profile => {
    const entity = readEntity(element);
    const path = [...extendedBy, entity.id];
    if (extendedBy.includes(entity.id))
      throw new XmlError(`profiles extend each other: ${path.join(" -> ")}`, element.offset);
    const baseId = element.attributes.extends;
    const baseElement = elements.get(baseId ?? "");
    if (baseId !== undefined && !baseElement)
      throw new XmlError(`${entity.id} extends ${baseId}, which is not a profile here`, element.offset);
    const base = baseElement && read(baseElement, path);
    return {
      ...entity,
      ...mergeSettings([base ?? {}, readSettings(element)]),
      extends: baseId,
      abstract: isTrue(element.attributes.abstract),
      platforms: [...new Set([...(base?.platforms ?? []), ...platformsOf(element)])],
    };
  };
  return new Map([...elements].map(([id, element]) => [id, read(element, [])]));
}

function readValue(element: DocumentElement, item: XccdfItem): Value {
  const { type = "string", operator = "equals" } = element.attributes;
  const options = childrenOf(element, "value").map(
    (option) => [option.attributes.selector ?? "", textOf(option)] as const,
  );
  return { ...item, type, operator, selectors: new Map(options) };
}

function readSelectable(element: DocumentElement, item: XccdfItem, platformsOf: PlatformsOf): SelectableItem {
  const idrefs = (name: string): string[] =>
    childrenOf(element, name).map((link) => requiredAttribute(link, "idref").trim());
  return {
    ...item,
    selected: isTrue(element.attributes.selected ?? "true"),
    platforms: platformsOf(element),
    requires: idrefs("requires").map((list) => list.split(/\s+/)),
    conflicts: idrefs("conflicts"),
    references: () => childrenOf(element, "reference").map(readReference),
  };
}

function readRule(
  element: DocumentElement,
  components: StreamParts,
): Omit<Rule, keyof SelectableItem | "groupClusterIds"> {
  const { severity = "unknown", role = "full", weight = "1" } = element.attributes;
  const [complex] = childrenOf(element, "complex-check");
  const checks = complex ? descendantsOf(complex, "check") : childrenOf(element, "check");
  return {
    severity,
    role,
    weight: Number(weight),
    idents: childrenOf(element, "ident").map(readReference),
    fixes: grouped(childrenOf(element, "fix").map(readFix), ({ language }) => language),
    checks: grouped(
      checks.map((check) => readCheck(check, components)),
      ({ system }) => system,
    ),
    checkLogic: complex && logicOf(complex),
  };
}

function readReference(element: DocumentElement): Reference {
  return { system: element.attributes.href ?? element.attributes.system ?? "", text: textOf(element).trim() };
}

function grouped<Member>(
  members: readonly Member[],
  keyOf: (member: Member) => string,
): Map<string, Member[]> {
  const groups = new Map<string, Member[]>();
  for (const member of members) append(groups, keyOf(member), member);
  return groups;
}
