import { append } from "../../base/multimap.ts";
import { type DocumentElement, parseDocument } from "../../syntax/xml/document.ts";
import { textOf, XmlError } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { logicOf, readCheck } from "./checks.ts";
import { type Components, componentsOf } from "./components.ts";
import { childrenOf, descendantsOf, isTrue, located, readBytes, required } from "./document.ts";
import { decodeXml } from "./encoding.ts";
import { readFix } from "./fixes.ts";
import type { Group, Item, Platform, Profile, Reference, Rule, Selectable, Stream, Value } from "./model.ts";
import { platformReader } from "./platforms.ts";
import { readEntity } from "./prose.ts";
import { mergeSettings, readSettings } from "./settings.ts";

type PlatformsOf = (item: DocumentElement) => Platform[];

/** Reads a data stream or a bare benchmark, from a file or from its bytes. `file` is its name in messages. */
export function readStream(
  source: string | Uint8Array,
  file = typeof source === "string" ? source : "<stream>",
): Stream {
  const { text } = decodeXml(typeof source === "string" ? readBytes(source) : source, file);
  return located(file, text, () => readBenchmark(componentsOf(parseDocument(text)), file));
}

function readBenchmark(components: Components, file: string): Stream {
  const { benchmark } = components;
  const platformsOf = platformReader(components);
  const groups = new Map<string, Group>();
  const rules = new Map<string, Rule>();
  const values = new Map<string, Value>();

  const visit = (holder: DocumentElement, around: readonly Group[]): void => {
    const ancestors = around.map(({ id }) => id);
    const groupClusterIds = around.flatMap(({ clusterId }) => clusterId ?? []);
    for (const element of childrenOf(holder)) {
      const kind = localName(element);
      if (kind !== "Group" && kind !== "Rule" && kind !== "Value") continue;
      const item = { ...readEntity(element), clusterId: element.attributes["cluster-id"], ancestors };
      if ([groups, rules, values].some((items) => items.has(item.id))) throw repeated(element);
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
        visit(element, [...around, group]);
      }
    }
  };
  visit(benchmark, []);
  return {
    file,
    id: required(benchmark, "id"),
    version: textOf(childrenOf(benchmark, "version")[0] ?? "").trim(),
    platforms: platformsOf(benchmark),
    profiles: readProfiles(benchmark, platformsOf),
    groups,
    rules,
    values,
  };
}

function repeated(element: DocumentElement): XmlError {
  return new XmlError(`the id ${required(element, "id")} is used twice`, element.offset);
}

function readProfiles(benchmark: DocumentElement, platformsOf: PlatformsOf): Map<string, Profile> {
  const elements = new Map<string, DocumentElement>();
  for (const element of childrenOf(benchmark, "Profile")) {
    if (elements.has(required(element, "id"))) throw repeated(element);
    elements.set(required(element, "id"), element);
  }
  const read = (element: DocumentElement, heirs: readonly string[]): Profile => {
    const entity = readEntity(element);
    const path = [...heirs, entity.id];
    if (heirs.includes(entity.id))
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

function readValue(element: DocumentElement, item: Item): Value {
  const { type = "string", operator = "equals" } = element.attributes;
  const options = childrenOf(element, "value").map(
    (option) => [option.attributes.selector ?? "", textOf(option)] as const,
  );
  return { ...item, type, operator, selectors: new Map(options) };
}

function readSelectable(element: DocumentElement, item: Item, platformsOf: PlatformsOf): Selectable {
  const idrefs = (name: string): string[] =>
    childrenOf(element, name).map((link) => required(link, "idref").trim());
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
  components: Components,
): Omit<Rule, keyof Selectable | "groupClusterIds"> {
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
