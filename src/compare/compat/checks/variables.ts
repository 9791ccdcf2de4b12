import type { Rule, Stream, Value } from "../../stream/model.ts";
import { type Check, type CheckFinding, quoted, removal } from "../check.ts";
import { type ReleaseComparison, variablesOf } from "../comparison.ts";
import { aboutRule, namesOf } from "./rules.ts";

/** XCCDF falls back to the value without a selector, and then to the first. */
export function selectedValue({ selectors }: Value, selector = ""): string | undefined {
  return selectors.get(selector) ?? selectors.get("") ?? [...selectors.values()][0];
}

/** For each stream and value id, the names of the rules that read the value. */
const readersByStream = new WeakMap<Stream, Map<string, Set<string>>>();

function aboutValue(stream: Stream, { id, name }: Value): Pick<CheckFinding, "kind" | "subject" | "rules"> {
  let byValue = readersByStream.get(stream);
  if (!byValue) {
    readersByStream.set(stream, (byValue = new Map<string, Set<string>>()));
    for (const rule of stream.rules.values())
      for (const read of variablesOf(rule))
        byValue.set(read, (byValue.get(read) ?? new Set<string>()).add(rule.name));
  }
  return { kind: "variable", subject: name, rules: [...(byValue.get(id) ?? [])] };
}

/** The used values that both sides have: `value` is the old one, and `next` the new one. */
function keptValues({ values, after }: ReleaseComparison): { value: Value; next: Value }[] {
  return values.flatMap((value) => {
    const next = after.values.get(value.id);
    return next ? [{ value, next }] : [];
  });
}

export const variableRemoved: Check = {
  id: "variable-removed",
  purpose: "A variable is gone.",
  *run({ values, before, after, successors }) {
    for (const value of values)
      if (!after.values.has(value.id))
        yield {
          ...aboutValue(before, value),
          ...removal(`the variable "${value.name}"`, successors.variable?.get(value.name)),
        };
  },
};

export const variableRetyped: Check = {
  id: "variable-retyped",
  purpose:
    "A variable has another type or operator. Becoming a string, which takes any value, does not break.",
  *run(comparison) {
    for (const { value, next } of keptValues(comparison))
      for (const detail of ["type", "operator"] as const)
        if (value[detail] !== next[detail])
          yield {
            ...aboutValue(comparison.before, value),
            breaking: detail === "operator" || next.type !== "string",
            detail,
            message: `the ${detail} of "${value.name}" changed from ${value[detail]} to ${next[detail]}`,
          };
  },
};

export const selectorRemoved: Check = {
  id: "selector-removed",
  purpose:
    "A variable lost a selector. Its successor is a declared one, or else any new selector with the same value.",
  *run(comparison) {
    for (const { value, next } of keptValues(comparison))
      for (const [selector, text] of value.selectors) {
        if (selector === "" || next.selectors.has(selector) || !comparison.usesSelector(value, selector))
          continue;
        const successors =
          comparison.successors.selector?.get(`${value.name}=${selector}`) ??
          [...next.selectors].flatMap(([other, same]) =>
            other && same === text && !value.selectors.has(other) ? other : [],
          );
        yield {
          ...aboutValue(comparison.before, value),
          ...removal(`the selector "${selector}" of "${value.name}"`, successors),
          detail: selector,
        };
      }
  },
};

/** For each check and fix of a rule, such as "bash fix", the ids of the values that it reads. */
function valuesReadBy({ checks, fixes }: Rule): Map<string, string[]> {
  return new Map([
    ...[...checks].map(([system, all]): [string, string[]] => [
      `${system} check`,
      all.flatMap(({ exports }) => exports.map(({ valueId }) => valueId)),
    ]),
    ...[...fixes].map(([language, all]): [string, string[]] => [
      `${language} fix`,
      all.flatMap(({ variables }) => variables),
    ]),
  ]);
}

export const variableUnread: Check = {
  id: "variable-unread",
  purpose: "A variable is still there, but a check or a fix that read it now ignores it.",
  *run(comparison) {
    const values = new Map(keptValues(comparison).map(({ value }) => [value.id, value]));
    for (const { rule, heirs } of comparison.rules)
      for (const [reader, ids] of valuesReadBy(rule))
        for (const { id, name } of [...new Set(ids)].flatMap((id) => values.get(id) ?? [])) {
          const ignoring = heirs.filter((heir) => valuesReadBy(heir).get(reader)?.includes(id) === false);
          if (ignoring.length === 0) continue;
          const message = `the ${reader} of ${quoted(namesOf(ignoring))} no longer reads "${name}"`;
          yield { ...aboutRule(rule, ignoring), breaking: true, detail: `${name} in ${reader}`, message };
        }
  },
};

export const defaultChanged: Check = {
  id: "default-changed",
  purpose: "A variable's default, or one of its selectors, stands for another value. Never breaks.",
  *run(comparison) {
    for (const { value, next } of keptValues(comparison))
      for (const selector of new Set(["", ...value.selectors.keys()])) {
        const [was, is] = [selectedValue(value, selector), selectedValue(next, selector)];
        if (
          was === is ||
          (selector && !next.selectors.has(selector)) ||
          !comparison.usesSelector(value, selector)
        )
          continue;
        const what = selector ? `selector "${selector}"` : "default";
        const message = `the ${what} of "${value.name}" changed from "${was}" to "${is}"`;
        yield {
          ...aboutValue(comparison.before, value),
          breaking: false,
          detail: selector || "default",
          message,
        };
      }
  },
};
