import { encodeData, own } from "../../../base/data.ts";
import type { TemplateParameter } from "../../../compiler/load/templates.ts";
import type { Migration } from "../../../model/migrations/migration.ts";
import type { CheckFinding } from "../check.ts";
import { about, missingFrom, type TreeCheck } from "./check.ts";
import { laterKeys } from "./keys.ts";
import type { TemplateSurface } from "./surface.ts";

export const callTemplate: TreeCheck = {
  id: "call-template",
  purpose: "A template is gone, lost a language or a parameter, requires a new one, or accepts fewer values.",
  *run({ before: { templates: before }, after: { templates: after, migrations } }) {
    for (const [name, old] of before) {
      const { breaks, differs } = about("template", name);
      const current = after.get(name);
      if (!current) {
        yield breaks("was removed");
        continue;
      }
      for (const detail of missingFrom(current.languages, old.languages))
        yield breaks(`no longer gives ${detail}`, { detail });
      for (const detail of missingFrom(old.languages, current.languages))
        yield differs(`now gives ${detail}`, { detail });
      const declared = migrations.filter(({ kind, of }) => kind === "template-parameter" && of === name);
      yield* compareParameters(name, old, current, declared);
    }
    for (const name of missingFrom(before.keys(), after.keys()))
      yield about("template", name).differs("was added");
  },
};

function* compareParameters(
  template: string,
  old: TemplateSurface,
  current: TemplateSurface,
  migrations: readonly Migration[],
): Iterable<CheckFinding> {
  const { breaks, differs } = about("template", template);
  const names = old.declared ? Object.keys(old.declared) : [...old.given].filter((name) => takes(old, name));
  const reached = new Set<string>();
  const supplied = new Set<string>();

  for (const name of names) {
    const moved = laterKeys(migrations, name).findLast((later) => takes(current, topOf(later.key)));
    const { key = name, reshaped = false } = moved ?? {};
    const [before, after] = [own(old.declared ?? {}, name), own(current.declared ?? {}, key)];
    const detail = { detail: name, ...(key !== name && { successors: [key] }) };
    const narrowed = before && after && !reshaped && narrowing(before, after);
    reached.add(topOf(key));
    if (before ? isNeeded(before) : old.alwaysGiven.has(name)) supplied.add(topOf(key));

    if (!takes(current, topOf(key))) yield breaks(`no longer takes "${name}"`, detail);
    else if (narrowed) yield breaks(`${narrowed} for "${name}"`, detail);
    else if (key !== name) yield differs(`takes "${name}" as "${key}" now; the old name still works`, detail);
    else if (reshaped && before?.type !== after?.type)
      yield differs(`takes "${name}" in a new shape; the old one still works`, detail);
    else if (before && after && encodeData(before.default) !== encodeData(after.default))
      yield differs(`has another default for "${name}"`, detail);
  }
  for (const [detail, parameter] of Object.entries(current.declared ?? {})) {
    if (isNeeded(parameter) && !supplied.has(detail)) yield breaks(`now requires "${detail}"`, { detail });
    else if (!reached.has(detail)) yield differs(`has the new optional parameter "${detail}"`, { detail });
  }
}

function takes({ declared, words }: TemplateSurface, name: string): boolean {
  return declared ? Object.hasOwn(declared, name) : words.has(name.toLowerCase());
}

function topOf(key: string): string {
  return key.replace(/\..*/, "");
}

function isNeeded(parameter: TemplateParameter): boolean {
  return parameter.required && (parameter.default ?? undefined) === undefined;
}

/** How a value that was accepted may now be refused. */
function narrowing(old: TemplateParameter, current: TemplateParameter): string | undefined {
  const isWidened = current.type === "string" && (old.type === "integer" || old.type === "boolean");
  if (old.type !== current.type && !isWidened) return `wants the type ${current.type}, not ${old.type},`;
  const fits = ({ allowed, pattern }: TemplateParameter, value: string): boolean =>
    (allowed?.includes(value) ?? true) &&
    (pattern === undefined || new RegExp(`^(?:${pattern})$`).test(value));
  if (old.allowed) {
    const refused = old.allowed.filter((value) => fits(old, value) && !fits(current, value));
    return refused.length > 0 ? `no longer allows ${refused.join(", ")}` : undefined;
  }
  if (current.allowed) return `allows only ${current.allowed.join(", ")}`;
  // Whether one pattern covers another is not worked out, so any other pattern counts as narrower.
  return current.pattern !== undefined && current.pattern !== old.pattern
    ? `wants a match of ${current.pattern}`
    : undefined;
}
