import fc from "fast-check";

export const SEEDED = { seed: 20_240_601, numRuns: 500 };

export const atom = (name) => ({ kind: "atom", name, argument: undefined, versions: [] });

export function expressionsOver(atoms) {
  return fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      atoms,
      fc.record({ kind: fc.constant("not"), operand: tie("expression") }),
      fc.record({
        kind: fc.constantFrom("and", "or"),
        operands: fc.array(tie("expression"), { minLength: 2, maxLength: 3 }),
      }),
    ),
  })).expression;
}

/** The meaning of an expression, given that of its atoms. */
export function holds(expression, truthOf) {
  if (expression.kind === "atom") return truthOf(expression.name);
  if (expression.kind === "not") return !holds(expression.operand, truthOf);
  return expression.operands[expression.kind === "and" ? "every" : "some"]((inner) => holds(inner, truthOf));
}

/** Every way to give each name one of the values. */
export function assignments([name, ...rest], values = [false, true]) {
  if (name === undefined) return [{}];
  return assignments(rest, values).flatMap((others) => values.map((value) => ({ [name]: value, ...others })));
}
