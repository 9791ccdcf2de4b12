// A platform expression says on which systems a rule applies, as in `machine and package[openssh-server]>=8.7`.
//
// This file has its types. parse.ts reads one, and normalize.ts brings it into the form that is published.
// conditions.ts turns it into Bash and Ansible. prover.ts looks for a system on which it holds, which shows whether
// variants overlap or leave a gap. versions.ts orders versions as RPM and dpkg do, and version-pattern.ts does the same
// with a regular expression.
export const COMPARISONS = ["==", "!=", "<=", ">=", "<", ">"] as const;
export type Comparison = (typeof COMPARISONS)[number];

export interface VersionTest {
  readonly comparison: Comparison;
  /** As written: `[epoch:]version[-release]`. */
  readonly version: string;
}

/** One CPE item, such as `machine` or `package[openssh-server]>=8.7,<9`. */
export interface Atom {
  readonly kind: "atom";
  readonly name: string;
  readonly argument?: string;
  readonly versions: readonly VersionTest[];
}

export interface Negation {
  readonly kind: "not";
  readonly operand: Expression;
}

export interface Junction {
  readonly kind: "and" | "or";
  readonly operands: readonly Expression[];
}

export type Expression = Atom | Negation | Junction;

export function not(operand: Expression): Expression {
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

/** A junction of one operand is that operand. */
export function join(kind: Junction["kind"], operands: readonly Expression[]): Expression {
  return operands.length === 1 && operands[0] ? operands[0] : { kind, operands };
}

export function atomsOf(expression: Expression): Atom[] {
  if (expression.kind === "atom") return [expression];
  return expression.kind === "not" ? atomsOf(expression.operand) : expression.operands.flatMap(atomsOf);
}

/** Source text that parses back to the same expression. */
export function formatExpression(expression: Expression): string {
  const nested = (operand: Expression): string =>
    "operands" in operand ? `(${formatExpression(operand)})` : formatExpression(operand);
  if (expression.kind === "not") return `not ${nested(expression.operand)}`;
  if (expression.kind !== "atom") return expression.operands.map(nested).join(` ${expression.kind} `);
  const { name, argument, versions } = expression;
  const tests = versions.map(({ comparison, version }) => comparison + version).join(",");
  return `${name}${argument === undefined ? "" : `[${argument}]`}${tests}`;
}

/** These words are part of published OVAL ids, which is why "<" is `le`. */
export const COMPARISON_WORDS: Readonly<Record<Comparison, string>> = {
  "==": "eq",
  "!=": "ne",
  ">": "gt",
  "<": "le",
  ">=": "gt_or_eq",
  "<=": "le_or_eq",
};

export function versionTestId({ comparison, version }: VersionTest): string {
  const spelt = version.replaceAll("~", "_pre_").replaceAll("^", "_post_").replaceAll("+", "_plus_");
  return `${COMPARISON_WORDS[comparison]}_${spelt.replace(/\W+/g, "_").replace(/_$/, "")}`;
}

/** A readable name for XML ids. It drops the brackets, so two expressions can share one. */
export function expressionId(expression: Expression): string {
  if (expression.kind === "not") return `not_${expressionId(expression.operand)}`;
  if (expression.kind !== "atom") return expression.operands.map(expressionId).join(`_${expression.kind}_`);
  const { name, argument, versions } = expression;
  return [name, ...(argument === undefined ? [] : [argument]), ...versions.map(versionTestId)].join("_");
}
