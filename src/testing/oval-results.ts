// Reads an OVAL results document, to tell an author why a check gave its verdict.
import { elementsOf, type ParsedElement, textOf } from "../syntax/xml/fragment.ts";
import { localName } from "../syntax/xml/nodes.ts";

const SHOWN_TESTS = 12;
const SHOWN_ITEMS = 5;
const SHOWN_CHARACTERS = 160;

const OPPOSITE: Readonly<Record<string, string>> = { true: "false", false: "true" };

/** The elements at a path of local names. */
function at(parent: ParsedElement, ...path: readonly string[]): ParsedElement[] {
  return path.reduce((found, name) => found.flatMap(({ children }) => elementsOf(children, name)), [parent]);
}

function byAttribute(
  elements: readonly ParsedElement[],
  name: string,
): Map<string | undefined, ParsedElement> {
  return new Map(elements.map((each) => [each.attributes[name], each]));
}

/** Lines on each test that decided the result: what it collected, and what it compared that with. */
export function describeDecidingTests(results: ParsedElement): string[] {
  const inSystem = (...path: string[]): ParsedElement[] => at(results, "results", "system", ...path);
  const childrenById = (parents: ParsedElement[]): Map<string | undefined, ParsedElement> =>
    byAttribute(
      parents.flatMap(({ children }) => elementsOf(children)),
      "id",
    );
  const declared = childrenById(
    ["tests", "objects", "states"].flatMap((name) => at(results, "oval_definitions", name)),
  );
  const collected = childrenById(
    ["collected_objects", "system_data"].flatMap((name) => inSystem("oval_system_characteristics", name)),
  );
  const testResults = byAttribute(inSystem("tests", "test"), "test_id");

  const describe = (id: string): string[] => {
    const [test, result] = [declared.get(id), testResults.get(id)];
    if (!test || !result) return [];
    const objectId = at(test, "object")[0]?.attributes.object_ref;
    const [object, collection] = [declared.get(objectId), collected.get(objectId)];
    const items = at(result, "tested_item");
    // The items that agree with the test's result are those that explain it.
    const agrees = (item: ParsedElement): number =>
      Number(item.attributes.result === result.attributes.result);
    const found = items
      .sort((a, b) => agrees(b) - agrees(a))
      .slice(0, SHOWN_ITEMS)
      .map(({ attributes }) => {
        const judged = attributes.result === "not evaluated" ? "" : ` (${attributes.result})`;
        return `found${judged}: ${fieldsOf(collected.get(attributes.item_id))}`;
      });
    const details = [
      ...(items.length === 0 ? [`found nothing for: ${fieldsOf(object)}`] : found),
      ...(items.length > SHOWN_ITEMS ? [`and ${items.length - SHOWN_ITEMS} more`] : []),
      ...at(test, "state").map(({ attributes }) => `state: ${fieldsOf(declared.get(attributes.state_ref))}`),
      ...at(result, "tested_variable")
        .slice(0, SHOWN_ITEMS)
        .map((variable) => `${variable.attributes.variable_id} = ${quoted(variable)}`),
      ...[result, collection ?? []]
        .flat()
        .flatMap((each) => at(each, "message"))
        .slice(0, SHOWN_ITEMS)
        .map((message) => `message: ${quoted(message)}`),
    ];
    const { comment = "", check_existence: existence = "at_least_one_exists", check } = test.attributes;
    return [
      `${id} is ${result.attributes.result} (${existence}, ${check}): ${comment}`,
      ...details.map((line) => `  ${line}`),
    ];
  };

  const ids = decidingTests(inSystem("definitions", "definition"));
  const more = ids.length > SHOWN_TESTS ? [`and ${ids.length - SHOWN_TESTS} more tests`] : [];
  return [...ids.slice(0, SHOWN_TESTS).flatMap(describe), ...more];
}

/** The ids of the tests that gave the outermost definitions their results. */
function decidingTests(definitions: readonly ParsedElement[]): string[] {
  const byId = byAttribute(definitions, "definition_id");
  const extendedBy = (node: ParsedElement): (string | undefined)[] => [
    node.attributes.definition_ref,
    ...elementsOf(node.children).flatMap(extendedBy),
  ];
  const visit = (node: ParsedElement): string[] => {
    const {
      test_ref: test,
      definition_ref: definition,
      operator = "AND",
      negate,
      result = "",
    } = node.attributes;
    if (test !== undefined) return [test];
    if (definition !== undefined)
      return elementsOf(byId.get(definition)?.children ?? [], "criteria").flatMap(visit);
    // AND and OR take their result from the operands that have it. Under ONE and XOR, every operand counts.
    const own = negate === "true" ? (OPPOSITE[result] ?? result) : result;
    return elementsOf(node.children)
      .filter(({ attributes }) => !["AND", "OR"].includes(operator) || attributes.result === own)
      .flatMap(visit);
  };
  const inner = new Set(definitions.flatMap(extendedBy));
  const outermost = definitions.filter(
    ({ attributes }) => attributes.result !== "not evaluated" && !inner.has(attributes.definition_id),
  );
  return [...new Set(outermost.flatMap((definition) => at(definition, "criteria")).flatMap(visit))];
}

/** The fields that an item repeats from its object, or from its `filepath`. */
const REPEATED_FIELDS = new Set(["path", "filename", "pattern", "instance", "line"]);

/** An item, object or state on one line. */
function fieldsOf(entity: ParsedElement | undefined): string {
  if (!entity) return "(not recorded)";
  const isFileItem = localName(entity).endsWith("_item") && at(entity, "filepath").length > 0;
  return elementsOf(entity.children)
    .filter(
      (field) => localName(field) !== "behaviors" && !(isFileItem && REPEATED_FIELDS.has(localName(field))),
    )
    .map((field) => {
      const { operation = "equals", var_ref: variable } = field.attributes;
      return `${localName(field)} ${operation === "equals" ? "=" : operation} ${variable ?? quoted(field)}`;
    })
    .join(", ");
}

/** Quoted as in JSON, so that a line break or an escape in a collected file cannot disturb the report. */
function quoted(element: ParsedElement): string {
  const whole = textOf(element);
  const text = elementsOf(element.children).length > 0 ? whole.trim().replace(/\s+/g, " ") : whole;
  return JSON.stringify(text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}...` : text);
}
