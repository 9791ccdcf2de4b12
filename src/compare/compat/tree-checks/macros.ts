import type { Signature } from "../../../syntax/jinja/library.ts";
import type { CheckFinding } from "../check.ts";
import { about, missingFrom, type TreeCheck } from "./check.ts";

const IMPLICIT: Readonly<Record<string, string>> = {
  varargs: "further arguments",
  kwargs: "further keyword arguments",
  caller: "a call block",
};

export const callMacro: TreeCheck = {
  id: "call-macro",
  purpose: "A shared macro is gone, or a call by position or by keyword no longer binds the same parameters.",
  *run({ before: { macros: before }, after: { macros: after } }) {
    for (const [name, old] of before) {
      const current = after.get(name);
      if (current) yield* compareSignatures(name, old, current);
      else yield about("macro", name).breaks("was removed");
    }
    for (const name of missingFrom(before.keys(), after.keys()))
      yield about("macro", name).differs("was added");
  },
};

export function* compareSignatures(
  macro: string,
  old: Signature,
  current: Signature,
): Iterable<CheckFinding> {
  const { breaks, differs } = about("macro", macro);
  for (const [position, { name, required }] of old.parameters.entries()) {
    const detail = { detail: name };
    const now = current.parameters.findIndex((parameter) => parameter.name === name);
    if (now < 0) yield breaks(`lost its parameter "${name}"`, detail);
    else if (now !== position)
      yield breaks(`takes "${name}" as argument ${now + 1}, not ${position + 1}`, detail);
    else if (!required && !current.defaults.has(name)) yield breaks(`now requires "${name}"`, detail);
    else if (old.defaults.get(name) !== current.defaults.get(name))
      yield differs(required ? `no longer requires "${name}"` : `has another default for "${name}"`, detail);
  }
  for (const { name, required } of current.parameters) {
    if (old.parameters.some((parameter) => parameter.name === name)) continue;
    const detail = { detail: name };
    if (required) yield breaks(`requires the new parameter "${name}"`, detail);
    else if (old.implicit.includes("varargs"))
      yield breaks(`has the new parameter "${name}", which takes one of the further arguments`, detail);
    else yield differs(`has the new optional parameter "${name}"`, detail);
  }
  for (const detail of missingFrom(current.implicit, old.implicit))
    yield breaks(`no longer takes ${IMPLICIT[detail] ?? detail}`, { detail });
}
