import { conditionsOf } from "../../../compiler/resolve/variants.ts";
import {
  type Atom,
  type Expression,
  join,
  not,
  type VersionTest,
} from "../../../model/applicability/expression.ts";
import { findSystem, subjectOf, type Theory } from "../../../model/applicability/prover.ts";
import type { RuleInProduct } from "../../inspect/find-rule.ts";

/** True if the product can have a system on which the rule applies and all these expressions hold. */
export function canApply({ placement, knowledge }: RuleInProduct, ...parts: readonly Expression[]): boolean {
  return placement.rules.some(
    (rule) =>
      findSystem(join("and", [...parts, ...conditionsOf(rule), ...knowledge.facts]), knowledge.theory) !==
      undefined,
  );
}

/** Both expressions at once, without the tests that the others imply, and with one atom for each subject. */
export function bothOf(first: Expression, second: Expression, theories: readonly Theory[]): Expression {
  const parts = [first, second].flatMap(conjunctsOf);
  for (let index = parts.length - 1; index >= 0 && parts.length > 1; index--) {
    const counterexample = join(
      "and",
      parts.map((part, at) => (at === index ? not(part) : part)),
    );
    if (theories.every((theory) => !findSystem(counterexample, theory))) parts.splice(index, 1);
  }

  const merged = new Map<string | Expression, Expression>();
  for (const part of parts) {
    const key = part.kind === "atom" ? subjectOf(part) : part;
    const earlier = merged.get(key);
    merged.set(key, earlier?.kind === "atom" && part.kind === "atom" ? withTestsOf(earlier, part) : part);
  }
  return join("and", [...merged.values()]);
}

function conjunctsOf(expression: Expression): Expression[] {
  if (expression.kind === "and") return expression.operands.flatMap(conjunctsOf);
  if (expression.kind !== "atom" || expression.versions.length < 2) return [expression];
  return expression.versions.map((test) => ({ ...expression, versions: [test] }));
}

/** A range reads from its lower bound to its upper. */
function withTestsOf(atom: Atom, other: Atom): Atom {
  const rank = ({ comparison }: VersionTest): number => Number(!comparison.startsWith(">"));
  return { ...atom, versions: [...atom.versions, ...other.versions].sort((a, b) => rank(a) - rank(b)) };
}
