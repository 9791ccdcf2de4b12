// Whether tests, objects, states and variables name entities of a type that they can use.
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { OvalEntity, OvalUse } from "../../../model/benchmark.ts";
import { ovalName } from "../../../model/ids.ts";
import { elementsOf, parseFragment } from "../../../syntax/xml/fragment.ts";
import { localName } from "../../../syntax/xml/nodes.ts";
import type { OvalIndex } from "./entity-index.ts";
import { oneOf } from "./faults.ts";
import type { Finding, OvalDocument } from "./findings.ts";
import { itemFieldsOf, partnerOf, tagOf } from "./schema.ts";

export function checkTypes({ index, entities }: OvalDocument): Finding[] {
  const findings: Finding[] = [];
  for (const entity of entities) {
    const { type, refs, uses } = entity;
    if (type?.endsWith("_test") || type?.endsWith("_object")) {
      for (const ref of refs) {
        const finding = mismatch(index, entity, type, index.get(ref));
        if (finding) findings.push(finding);
      }
    } else if (uses) {
      for (const use of uses) {
        const finding = use.as === "items" && missingField(index, entity, use);
        if (finding) findings.push(finding);
      }
    }
  }
  return findings;
}

/** A test's object and states, and the members and filters of an object's set, must be of its own type. */
function mismatch(
  index: OvalIndex,
  entity: OvalEntity,
  type: string,
  named?: OvalEntity,
): Finding | undefined {
  if (!named?.type || named.id.endsWith(":var:1")) return undefined;
  const kind = named.id.endsWith(":obj:1") ? "object" : "state";
  const expected = partnerOf(type, kind);
  if (named.type === expected) return undefined;
  const name = ovalName(named.id);
  return {
    entity,
    // The scanner matches a state's children to an item's fields by name alone.
    severity: kind === "state" && namesOnlyFieldsOf(named, partnerOf(type, "object")) ? "warning" : "error",
    code: "oval-type",
    message: `${tagOf(type)} needs ${tagOf(expected)}, and "${name}" is ${tagOf(named.type)}`,
    where: () => index.placeOf(entity.id, name),
    others: [[`"${name}" is defined`, () => index.placeOf(named.id)]],
  };
}

function namesOnlyFieldsOf(state: OvalEntity, object: string): boolean {
  const fields = itemFieldsOf(object);
  const children = elementsOf(parseFragment(state.xml)).flatMap((root) => elementsOf(root.children));
  return children.map(localName).every((name) => name === "notes" || fields?.has(name));
}

function missingField(
  index: OvalIndex,
  entity: OvalEntity,
  { ref, offset, field, recordField }: Extract<OvalUse, { as: "items" }>,
): Finding | undefined {
  const object = index.get(entity.refs[ref] ?? "");
  const fields = object?.type && itemFieldsOf(object.type);
  if (!object?.type || !fields) return undefined;
  const isRecord = fields.get(field)?.isRecord;
  if (isRecord === (recordField !== undefined)) return undefined;

  const items = `the items of ${tagOf(object.type)}`;
  const [hint = `they have ${oneOf([...fields.keys()])}`] = didYouMean(field, fields.keys());
  const problem = isRecord
    ? "is a record, so a record_field is needed"
    : "is no record, so it has no record_field";
  return {
    entity,
    severity: "error",
    code: "oval-type",
    message:
      isRecord === undefined ? `${items} have no field "${field}"` : `in ${items}, "${field}" ${problem}`,
    where: () => index.placeAt(entity.id, offset, "item_field"),
    notes: isRecord === undefined ? [hint] : [],
    others: [[`"${ovalName(object.id)}" is defined`, () => index.placeOf(object.id)]],
  };
}
