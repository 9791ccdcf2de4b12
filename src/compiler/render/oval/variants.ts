import { atomsOf, not, type Atom, type Expression } from "../../../model/applicability/expression.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import { ovalId, ovalName } from "../../../model/ids.ts";
import { ovalElement } from "../../../model/namespaces.ts";
import type { Family } from "../../../model/resolved.ts";
import type { XmlElement } from "../../../syntax/xml/nodes.ts";
import { writeIndented } from "../../../syntax/xml/write.ts";
import type { OvalIndex } from "./entity-index.ts";

/** Renames what the entities define, wherever they mention it. An external variable is named for its XCCDF value. */
function rename(entities: readonly OvalEntity[], nameOf: (id: string) => string): OvalEntity[] {
  const own = entities.filter(({ externalType }) => !externalType);
  const ids = new Map(own.map(({ id }) => [id, id.replace(`-${ovalName(id)}:`, `-${nameOf(id)}:`)]));
  const renamed = (id: string): string => ids.get(id) ?? id;
  return entities.map((entity) => ({
    ...entity,
    id: renamed(entity.id),
    refs: entity.refs.map(renamed),
    xml: entity.xml
      .replace(/oval:ssg-[\w.-]+:\w{3}:1/g, renamed)
      .replace(`ref_id="${ovalName(entity.id)}"`, `ref_id="${ovalName(renamed(entity.id))}"`),
  }));
}

/** Gives the entities of a variant's check ids that no other variant's have. */
export function renameForVariant(
  entities: readonly OvalEntity[],
  ruleId: string,
  { name, first }: { name: string; first: boolean },
): OvalEntity[] {
  const main = ovalId("def", ruleId);
  return rename(entities, (id) =>
    id === main ? `${ruleId}_${name}` : first ? ovalName(id) : `${ovalName(id)}__${name}`,
  );
}

function definition(name: string, title: string, criteria: XmlElement, refs: readonly string[]): OvalEntity {
  const id = ovalId("def", name);
  const metadata = ovalElement(
    "metadata",
    {},
    ovalElement("title", {}, title),
    ovalElement("reference", { ref_id: name, source: "ssg" }),
    ovalElement("description", {}, title),
  );
  const { xml } = writeIndented(
    ovalElement("definition", { id, version: "1", class: "compliance" }, metadata, criteria),
    "    ",
  );
  return { id, xml, refs, offset: 0 };
}

const extend = (id: string): XmlElement => ovalElement("extend_definition", { definition_ref: id });

/** A definition that only stands for another. */
export function aliasDefinition(name: string, title: string, target: string): OvalEntity {
  const id = ovalId("def", target);
  return definition(name, title, ovalElement("criteria", { operator: "AND" }, extend(id)), [id]);
}

/**
 * A definition under the rule's own id that takes the verdict of the variant that applies, with copies of the
 * platforms' checks. Where none applies, it takes the first variant's: only another rule's check can ask there.
 */
export function dispatcher(
  { rule, live }: Family,
  checkOf: (atom: Atom) => string,
  platformIndex: OvalIndex,
): OvalEntity[] {
  const [, ...later] = live;
  const roots = later
    .flatMap(({ platform }) => atomsOf(platform.expression))
    .map((atom) => ovalId("def", checkOf(atom)));
  const copyName = (id: string): string => `platform__${ovalName(id)}`;
  const copyId = (id: string): string => ovalId("def", copyName(id));
  const test = (expression: Expression): XmlElement => {
    if (expression.kind === "atom") return extend(copyId(ovalId("def", checkOf(expression))));
    if (expression.kind === "not")
      return ovalElement("criteria", { operator: "AND", negate: "true" }, test(expression.operand));
    return ovalElement(
      "criteria",
      { operator: expression.kind.toUpperCase() },
      expression.operands.map(test),
    );
  };
  const originals = platformIndex.closure(roots);
  const checks = live.map((variant) => ovalId("def", variant.rule.id));
  const arms = live.map(({ name, platform, rule: { id } }, index) => {
    const when = index === 0 ? later.map((other) => not(other.platform.expression)) : [platform.expression];
    return ovalElement(
      "criteria",
      { operator: "AND", comment: `variant ${name}` },
      when.map(test),
      extend(ovalId("def", id)),
    );
  });
  return [
    definition(rule.id, rule.title, ovalElement("criteria", { operator: "OR" }, arms), [
      ...checks,
      ...roots.map(copyId),
    ]),
    ...rename(
      originals.map((entity) => ({ ...entity, copyOf: entity.id, faults: undefined })),
      copyName,
    ),
  ];
}
