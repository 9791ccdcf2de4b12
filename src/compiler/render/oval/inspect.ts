// Finds what the schemas allow within one entity but the scanner cannot use, or ignores. It also notes how the entity
// uses others, for check.ts.
import { detached } from "../../../base/text/detached.ts";
import type { OvalEntity, OvalUse, OvalValues } from "../../../model/benchmark.ts";
import { elementsOf, textOf, type ParsedElement } from "../../../syntax/xml/fragment.ts";
import { localName } from "../../../syntax/xml/nodes.ts";
import { operationProblem, PATTERN_MATCH, unmetForm } from "./datatypes.ts";
import { quoted, type FaultList, type Spot } from "./faults.ts";
import { compileProblem } from "./patterns.ts";

export type EntitySummary = Pick<OvalEntity, "datatype" | "values" | "uses">;

/** The children of these objects that are regular expressions, whatever their `operation` says. */
const PATTERN_CHILD: Readonly<Record<string, string>> = {
  "independent.textfilecontent54_object": "pattern",
  "independent.textfilecontent_object": "line",
};

/** The objects of the usual three families for which OpenSCAP has no probe. */
export const UNSUPPORTED_OBJECTS = [
  "independent.ldap_object",
  "independent.ldap57_object",
  "linux.apparmorstatus_object",
  "linux.slackwarepkginfo_object",
  "unix.inetd_object",
  "unix.sccs_object",
];

const UNSUPPORTED_DATATYPES = ["fileset_revision", "ios_version"];
const RECURSION_ATTRIBUTES = ["max_depth", "recurse", "recurse_direction"];

/** The entity must be valid. `type` is its name in the schema. */
export function inspectEntity(
  node: ParsedElement,
  type: string,
  refs: readonly string[],
  faults: FaultList,
): EntitySummary {
  const inspector = new Inspector(type, refs, faults);
  if (type.endsWith("_test")) inspector.test(node);
  else if (type.endsWith("_object")) inspector.object(node);
  else if (type.endsWith("_state")) inspector.state(node);
  const values = type.endsWith("_variable") ? inspector.variable(node) : undefined;
  const { uses } = inspector;
  return { datatype: node.attributes.datatype, values, uses: uses.length > 0 ? uses : undefined };
}

const contentOf = (node: ParsedElement): ParsedElement[] =>
  elementsOf(node.children).filter((child) => localName(child) !== "notes");

class Inspector {
  readonly uses: OvalUse[] = [];
  readonly #type: string;
  readonly #refs: readonly string[];
  readonly #faults: FaultList;

  constructor(type: string, refs: readonly string[], faults: FaultList) {
    this.#type = type;
    this.#refs = refs;
    this.#faults = faults;
  }

  test(test: ParsedElement): void {
    if (test.attributes.check_existence !== "none_exist") return;
    const [node] = elementsOf(test.children, "state");
    if (!node) return;
    this.#faults.warn({ node }, "oval", 'with check_existence="none_exist", the state is ignored', [
      'the test fails if the object finds anything; to forbid only what matches, use check="none satisfy"',
    ]);
  }

  object(object: ParsedElement): void {
    if (UNSUPPORTED_OBJECTS.includes(this.#type)) {
      const message = `OpenSCAP cannot collect <${object.name}>, so its tests are always unknown`;
      this.#faults.warn({ node: object }, "oval-scanner", message);
    }
    for (const node of contentOf(object)) {
      const name = localName(node);
      if (name === "set" || name === "filter") continue;
      if (name === "behaviors") this.#behaviors(node, object);
      else if (name === "var_ref") this.#variableOfObject(node);
      else if (name === PATTERN_CHILD[this.#type]) this.#textPattern(node);
      else this.#comparison(node);
      if (name === "path" || name === "filepath") this.#path(node);
    }
  }

  state(state: ParsedElement): void {
    const content = contentOf(state);
    if (content.length === 0) {
      const message = `<${state.name}> is empty, so OpenSCAP cannot tell whether anything matches it`;
      this.#faults.warn({ node: state }, "oval-scanner", message);
    }
    for (const node of content) this.#comparison(node);
  }

  variable(variable: ParsedElement): OvalValues | undefined {
    const content = contentOf(variable);
    if (this.#type === "core.local_variable") return content[0] && this.#component(content[0]);
    if (this.#type === "core.constant_variable") return { anyOf: content.map(literal) };
    for (const node of content.flatMap(contentOf))
      if (node.attributes.operation === PATTERN_MATCH) this.#pattern({ node }, textOf(node));
    const isListed = content.length > 0 && content.every((node) => localName(node) === "possible_value");
    return isListed ? { anyOf: content.map(literal) } : undefined;
  }

  #behaviors(node: ParsedElement, object: ParsedElement): void {
    const { recurse } = node.attributes;
    if (recurse === "none" || recurse === "files") {
      const message = `OpenSCAP does not know recurse="${recurse}", and finds no file at all`;
      this.#faults.error({ node, attribute: "recurse" }, "oval-scanner", message);
    } else if (elementsOf(object.children, "filepath").length > 0) {
      const attribute = RECURSION_ATTRIBUTES.find((key) => key in node.attributes);
      if (!attribute || node.attributes.recurse_direction === "none") return;
      this.#faults.warn(
        { node, attribute },
        "oval",
        `${attribute} is ignored, as the object has a filepath`,
        ["only an object with a path and a filename searches folders"],
      );
    }
  }

  #variableOfObject(node: ParsedElement): void {
    if (node.attributes.var_ref === undefined) return;
    const message = `<${node.name}> names its variable in its text, and cannot have the attribute var_ref`;
    this.#faults.error({ node, attribute: "var_ref" }, "oval-scanner", message);
  }

  #textPattern(node: ParsedElement): void {
    if (node.attributes.operation !== PATTERN_MATCH) {
      const message = `<${node.name}> is always a regular expression, and should say operation="${PATTERN_MATCH}"`;
      this.#faults.warn({ node, attribute: "operation" }, "oval", message);
    }
    this.#comparison(node, PATTERN_MATCH);
  }

  /** The scanner looks for files from the root down, so it finds none by a path that starts elsewhere. */
  #path(node: ParsedElement): void {
    const { operation = "equals", var_ref: variable } = node.attributes;
    if (variable !== undefined || !/^(independent|unix|linux)\./.test(this.#type)) return;
    const text = textOf(node);
    const isRelative =
      operation === PATTERN_MATCH
        ? /^\^?[\w\s](?![*?{])[^|]*$/.test(text)
        : operation === "equals" && !/^(\/|[A-Za-z]:\\|\\\\)/.test(text);
    if (!isRelative) return;
    const message = `the path ${quoted(text)} does not start with "/", so OpenSCAP will not find the file`;
    this.#faults.warn({ node }, "oval-scanner", message);
  }

  /** A child of an object or a state, or a field of a record. */
  #comparison(node: ParsedElement, operation = node.attributes.operation ?? "equals"): void {
    const { datatype = "string", var_ref: variable } = node.attributes;
    const [first = ""] = node.children;
    const fields = typeof first === "string" ? [] : elementsOf(node.children);
    if (fields.length > 0 && datatype !== "record") {
      const message = `<${node.name}> needs datatype="record", or its fields are ignored`;
      return this.#faults.error({ node }, "oval-datatype", message);
    }
    if (UNSUPPORTED_DATATYPES.includes(datatype)) {
      const message = `OpenSCAP cannot compare values of the datatype ${datatype}`;
      this.#faults.warn({ node, attribute: "datatype" }, "oval-scanner", message);
    }
    const text = typeof first === "string" ? first : "";
    if (variable !== undefined) {
      if (text.trim())
        this.#faults.warn(
          { node },
          "oval",
          `the text ${quoted(text)} is ignored, as <${node.name}> has a var_ref`,
        );
      this.uses.push({
        as: "value",
        ref: this.#refs.indexOf(variable),
        offset: node.offset,
        datatype,
        operation: detached(operation),
      });
      return;
    }
    const problem = operationProblem(datatype, operation);
    if (problem)
      this.#faults.error({ node, attribute: "operation" }, "oval-datatype", problem.message, problem.notes);
    else if (operation === PATTERN_MATCH) this.#pattern({ node }, text);
    else if (datatype !== "string" && !isNil(node)) this.#literal(node, datatype, text);
    for (const field of fields) this.#comparison(field);
  }

  #literal(node: ParsedElement, datatype: string, text: string): void {
    const form = unmetForm(datatype, text);
    if (!form) return;
    const message = `a value of the datatype ${datatype} must be ${form}, not ${quoted(text)}`;
    // Only a test minds white space after a number.
    if (["int", "float"].includes(datatype) && !unmetForm(datatype, text.trim()))
      this.#faults.errorInTests({ node }, "oval-datatype", message);
    else this.#faults.error({ node }, "oval-datatype", message);
  }

  #pattern(spot: Spot, pattern: string): void {
    const problem = compileProblem(pattern);
    if (!problem) return;
    const message = `the regular expression does not compile: ${problem.message}`;
    this.#faults.error({ ...spot, at: problem.offset }, "oval-pattern", message);
  }

  /** A part of a local variable. Returns its values, unless only the scanned system can tell them. */
  #component(node: ParsedElement, isCounted = false): OvalValues | undefined {
    const name = localName(node);
    const { var_ref: variable, object_ref: object } = node.attributes;
    if (name === "literal_component") return literal(node);
    if (variable !== undefined) return { ref: this.#refs.indexOf(variable) };
    if (object !== undefined) {
      const { item_field: field = "", record_field: recordField } = node.attributes;
      this.uses.push({
        as: "items",
        ref: this.#refs.indexOf(object),
        offset: node.offset,
        field: detached(field),
        recordField,
      });
      return undefined;
    }
    const operands = elementsOf(node.children);
    if (name === "regex_capture") this.#capture(node, isCounted);
    if (name === "arithmetic") for (const operand of operands) this.#number(operand);
    const parts = operands.map(
      (operand) => this.#component(operand, name === "count") ?? { unknown: "text" as const },
    );
    if (name === "concat") return { concat: parts };
    if (name === "unique") return { anyOf: parts };
    return name === "escape_regex" ? { unknown: "escaped text" } : undefined;
  }

  #capture(node: ParsedElement, isCounted: boolean): void {
    const { pattern } = node.attributes;
    const spot = { node, attribute: "pattern" };
    if (pattern === undefined)
      return this.#faults.error(spot, "oval-scanner", `<${node.name}> needs a pattern, or OpenSCAP crashes`);
    this.#pattern(spot, pattern);
    if (!isCounted && !/\((?!\?[:=!]|\?<[=!])/.test(pattern.replace(/\\./g, "")))
      this.#faults.warn(
        spot,
        "oval-pattern",
        "the pattern has no group in brackets, so it always captures nothing",
      );
  }

  #number(node: ParsedElement): void {
    const { datatype = "string", var_ref: variable } = node.attributes;
    if (variable !== undefined)
      this.uses.push({ as: "number", ref: this.#refs.indexOf(variable), offset: node.offset });
    else if (localName(node) !== "literal_component") return;
    else if (datatype === "int" || datatype === "float") this.#literal(node, datatype, textOf(node).trim());
    else {
      const message = '<arithmetic> needs datatype="int" or "float" on its literals';
      // The scanner reads a string as a number, unless it is the first operand.
      if (datatype === "string") this.#faults.warn({ node }, "oval-datatype", message);
      else this.#faults.error({ node }, "oval-datatype", message);
    }
  }
}

const literal = (node: ParsedElement): OvalValues => ({ text: detached(textOf(node)), offset: node.offset });

const isNil = ({ attributes }: ParsedElement): boolean =>
  Object.keys(attributes).some((key) => key.endsWith(":nil") && /true|1/.test(attributes[key] ?? ""));
