import { type Expression, expressionId, formatExpression, join, type Junction, not } from "./expression.ts";

/** Equal for expressions that differ only in the order of their operands. */
export function expressionKey(expression: Expression): string {
  if (expression.kind === "atom") return formatExpression(expression);
  const operands = expression.kind === "not" ? [expression.operand] : expression.operands;
  return `${expression.kind}(${operands.map(expressionKey).sort().join(" ")})`;
}

/**
 * The form in which a platform is published: junctions are flat and ordered, without repeated or absorbed
 * operands, and inside a junction only atoms are negated.
 */
export function normalize(expression: Expression): Expression {
  if (expression.kind === "atom") return expression;
  if (expression.kind === "not") return not(normalize(expression.operand));
  const { kind } = expression;
  const flat = expression.operands
    .map((operand) => pushNegationInward(normalize(operand)))
    .flatMap((operand) => (operand.kind === kind ? operand.operands : [operand]));
  const distinct = new Map(flat.map((operand) => [expressionKey(operand), operand]));
  // `a and (a or b)` is just `a`: the operand `a` absorbs the other.
  const isAbsorbed = (operand: Expression): boolean =>
    "operands" in operand && operand.operands.some((inner) => distinct.has(expressionKey(inner)));
  const kept = [...distinct.values()].filter((operand) => !isAbsorbed(operand));
  return join(
    kind,
    kept.sort((a, b) => (precedes(a, b) ? -1 : 1)),
  );
}

function pushNegationInward(expression: Expression): Expression {
  if (expression.kind !== "not" || !("operands" in expression.operand)) return expression;
  const { kind, operands } = expression.operand;
  return {
    kind: kind === "and" ? "or" : "and",
    operands: operands.map((inner) => pushNegationInward(not(inner))),
  };
}

/**
 * Upstream's order of operands, which shows in the conditions of fixes. It is not transitive, so the result
 * depends on the order in the source; every order means the same.
 */
function precedes(a: Expression, b: Expression): boolean {
  if (a.kind === "atom") return expressionId(a) < expressionId(b);
  if (a.kind === "not") return precedes(a.operand, b);
  if (b.kind === "atom") return false;
  return b.kind === "not" ? !precedes(b, a) : junctionPrecedes(a, b);
}

function junctionPrecedes(a: Junction, b: Junction): boolean {
  for (const [index, left] of a.operands.entries()) {
    const right = b.operands[index];
    if (right && expressionKey(left) !== expressionKey(right)) return precedes(left, right);
  }
  return a.operands.length < b.operands.length;
}
