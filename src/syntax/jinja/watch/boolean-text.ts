/**
 * The YAML reader keeps `false` as text, and any text that is not empty is true. These checks see a template that
 * takes such a text for a boolean, or a boolean for such a text.
 */
import { pathKey } from "../builtins/sequence-filters.ts";
import type { CheckApplied, Scope } from "../compile/scope.ts";
import { repr } from "../python/text.ts";
import { Callable, isTruthy, itemsOf, Tuple, type Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { ComparisonOperator, Expression } from "../syntax/tree.ts";
import { isAlsoComparedAs, isUsedAsText } from "./intent.ts";
import { spell, startOf } from "./spelling.ts";
import type { Frame, Site } from "./watch.ts";

const FALSE_WORDS = new Set(["false", "False", "FALSE", "no", "No", "NO", "off", "Off", "OFF"]);
const TRUE_WORDS = new Set(["true", "True", "TRUE", "yes", "Yes", "YES", "on", "On", "ON"]);
const EQUALITY_TESTS = new Set<Value>(["==", "!=", "eq", "equalto", "ne", "sameas"]);
const SELECTING_FILTERS = new Set(["select", "reject", "selectattr", "rejectattr"]);

function isFalseText(value: Value): value is string {
  return typeof value === "string" && value.length <= 5 && FALSE_WORDS.has(value);
}

function isBooleanText(value: Value): value is string {
  return typeof value === "string" && value.length <= 5 && (FALSE_WORDS.has(value) || TRUE_WORDS.has(value));
}

/** What a message calls a value, and the expression that gave it or the list that holds it. */
interface Subject {
  readonly node: Expression;
  readonly isItem?: boolean;
}

function nameOf({ node, isItem }: Subject): string {
  const spelt = spell(node);
  return `${isItem ? "an item of " : ""}${spelt ? `"${spelt}"` : "this value"}`;
}

/** For the value of `node`, when its truth decides something. */
export function checkTruth(
  scope: Scope,
  source: TemplateSource,
  node: Expression,
  value: Value,
  isItem = false,
): void {
  if (!isFalseText(value) || isUsedAsText(source, node)) return;
  const { watch } = scope.run;
  const test = watch.site(source, startOf(node));
  const argument = literalArgument(node, watch.frame, value);
  watch.add({
    kind: "boolean-text",
    message: `${nameOf({ node, isItem })} is text, and counts as true although it says the opposite`,
    site: argument ?? test,
    usedAt: test,
    length: argument ? value.length + 2 : (spell(node)?.length ?? 1),
    notes: [
      argument
        ? "pass false, without quotes"
        : `it is "${value}": booleans in YAML are read as text, so test it with != "${value}"`,
    ],
  });
}

/** Where a caller wrote the text in quotes, if `node` is a macro's parameter that got it in this way. */
function literalArgument(node: Expression, frame: Frame | undefined, text: string): Site | undefined {
  if (node.typename !== "Symbol" || !(frame?.call?.callee instanceof Callable)) return undefined;
  const { positional, keywords } = frame.call.node.args;
  const index = itemsOf(frame.call.callee.attribute("arguments") ?? null)?.indexOf(node.name) ?? -1;
  const given = positional[index] ?? keywords.find(({ name }) => name === node.name)?.value;
  if (!given) return undefined;
  if (given.typename !== "Literal") return literalArgument(given, frame.site.frame, text);
  return given.value === text ? { ...frame.site, offset: given.colno } : undefined;
}

export function checkComparison(
  scope: Scope,
  source: TemplateSource,
  written: { left: Expression; operator: ComparisonOperator; right: Expression },
  left: Value,
  right: Value,
): void {
  if (written.operator === "==" || written.operator === "!=") {
    if (written.left.typename === "Literal")
      checkEquality(scope, source, { node: written.right }, right, left);
    else checkEquality(scope, source, { node: written.left }, left, right);
  } else if (typeof left === "boolean" || isBooleanText(left)) {
    const options = right instanceof Tuple ? right.items : Array.isArray(right) ? right : [];
    if (options.some((option) => typeof option === typeof left)) return;
    for (const option of options) checkEquality(scope, source, { node: written.left }, left, option);
  }
}

function checkEquality(
  scope: Scope,
  source: TemplateSource,
  subject: Subject,
  value: Value,
  other: Value,
): void {
  const isText = typeof other === "boolean" && isBooleanText(value);
  // A default of false that is compared with "true" gives the answer that was meant.
  const isBoolean = typeof value === "boolean" && isBooleanText(other) && value !== isFalseText(other);
  if (!isText && !isBoolean) return;
  const { node } = subject;
  if (isAlsoComparedAs(isText ? "text" : "boolean", source, node)) return;
  const { watch } = scope.run;
  watch.add({
    kind: "boolean-text",
    message: `${nameOf(subject)} is ${isText ? "text, and so never equals a boolean" : "a boolean, and so never equals a text"}`,
    site: watch.site(source, startOf(node)),
    length: spell(node)?.length ?? 1,
    notes: [
      isText
        ? `it is "${value}": booleans in YAML are read as text, so compare it with text in quotes`
        : `it is ${repr(value)}: test it without a comparison`,
    ],
  });
}

/** The check to run after a filter or a test of `node` has succeeded, if it is one that tests truth or equality. */
export function booleanCheck(
  name: string,
  source: TemplateSource,
  node: Expression,
): CheckApplied | undefined {
  if (name === "default" || name === "d") {
    return (scope, value, args, keywords) => {
      if (isTruthy(args[1] ?? keywords?.get("boolean") ?? false)) checkTruth(scope, source, node, value);
    };
  }
  if (name === "true" || name === "false" || EQUALITY_TESTS.has(name))
    return (scope, value, [other]) => checkTest(scope, source, { node }, value, name, other);
  if (!SELECTING_FILTERS.has(name)) return undefined;
  return (scope, value, args) => {
    const [path, test, other] = name.endsWith("attr") ? args : [null, ...args];
    for (const item of itemsOf(value) ?? []) {
      const tested = pathKey(path ?? null)(item);
      if (test === undefined) checkTruth(scope, source, node, tested, true);
      else checkTest(scope, source, { node, isItem: true }, tested, test, other);
    }
  };
}

function checkTest(
  scope: Scope,
  source: TemplateSource,
  subject: Subject,
  value: Value,
  test: Value,
  argument: Value = null,
): void {
  if (test === "true" || test === "false") checkEquality(scope, source, subject, value, test === "true");
  else if (EQUALITY_TESTS.has(test)) checkEquality(scope, source, subject, value, argument);
}
