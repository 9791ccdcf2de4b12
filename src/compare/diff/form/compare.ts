// `content diff --form`: differences that leave the meaning alone, but that a program which reads streams depends on.
// Each check observes one stream as its reader would. This file pairs the observations, and folds those that differ.
import type { ParsedStream } from "../../stream/read.ts";
import type { FormCheck, Observation } from "./check.ts";
import { OPERATOR_CHECKS } from "./operator-checks.ts";
import { VALIDATOR_CHECKS } from "./validator-checks.ts";

export const FORM_CHECKS: readonly FormCheck[] = [...OPERATOR_CHECKS, ...VALIDATOR_CHECKS];

/** All the subjects that differ in one part, under one check. */
export interface FormDifference {
  readonly check: string;
  readonly reader: string;
  readonly purpose: string;
  readonly part: string;
  readonly count: number;
  /** What the reader sees of the first such subject, in each stream. */
  readonly example: { readonly subject: string; readonly a: string; readonly b: string };
}

export function compareForms(a: ParsedStream, b: ParsedStream): FormDifference[] {
  const keyOf = ({ part, subject }: Observation): string => `${part}\n${subject}`;
  return FORM_CHECKS.flatMap((check) => {
    const { id, reader, purpose } = check;
    const inB = new Map(check.observe(b).map((observation) => [keyOf(observation), observation]));
    const byPart = new Map<string, FormDifference>();
    for (const left of check.observe(a)) {
      const right = inB.get(keyOf(left));
      if (!right || left.seen === right.seen || left.meaning !== right.meaning) continue;
      const { part, subject } = left;
      const { count = 0, example = { subject, a: left.seen, b: right.seen } } = byPart.get(part) ?? {};
      byPart.set(part, { check: id, reader, purpose, part, count: count + 1, example });
    }
    return [...byPart.values()];
  });
}
