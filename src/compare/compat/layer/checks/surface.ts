// The checks on trees, narrowed to what the layer selects, calls, reads and sets.
import { valueAt } from "../../../../model/migrations/migration.ts";
import type { CallShape, Signature } from "../../../../syntax/jinja/index.ts";
import { runChecks } from "../../check.ts";
import type { CompatFinding } from "../../finding.ts";
import type { Surfaces } from "../../tree-checks/check.ts";
import { POLICY_CHECKS } from "../../tree-checks/checks.ts";
import { callMacro } from "../../tree-checks/macros.ts";
import { readProperty } from "../../tree-checks/properties.ts";
import { callTemplate } from "../../tree-checks/templates.ts";
import type { BuiltComparison } from "../comparison.ts";
import type { Uses } from "../uses.ts";

export function surfaceFindings(comparison: BuiltComparison): CompatFinding[] {
  const { before, after, uses } = comparison;
  const surfaces = {
    before: before.surface,
    after: after.surface,
    successors: after.release.successors ?? {},
  };
  return [
    ...ofPolicies(surfaces, uses),
    ...ofMacros(surfaces, uses),
    ...ofTemplates(surfaces, uses),
    ...ofProperties(surfaces, comparison),
  ];
}

function ofPolicies(surfaces: Surfaces, { entries }: Uses): CompatFinding[] {
  const named = new Set(
    entries.flatMap((entry) =>
      entry.kind === "controls" ? [entry.policy, `${entry.policy}:${entry.request}`] : [],
    ),
  );
  return runChecks(POLICY_CHECKS, surfaces).filter(({ subject }) => named.has(subject));
}

function ofMacros(surfaces: Surfaces, { calls, paths }: Uses): CompatFinding[] {
  return runChecks([callMacro], surfaces).filter(({ subject, detail }) => {
    const [old, current] = [surfaces.before, surfaces.after].map(({ macros }) => macros.get(subject));
    if (!old || !current || detail === undefined) return old !== undefined && paths.has(subject);
    return calls.some((call) => call.name === subject && isAffected(call, detail, old, current));
  });
}

/** Whether a call gives the parameter something else than before, or nothing where it needs something. */
function isAffected(call: CallShape, name: string, old: Signature, current: Signature): boolean {
  const names = old.parameters.map((parameter) => parameter.name);
  if (call.spreads || name === "caller") return true;
  if (name === "varargs") return call.positional > names.length;
  if (name === "kwargs") return call.keywords.some((keyword) => !names.includes(keyword));
  const [was, is] = [old, current].map((signature) => argumentFor(call, name, signature));
  if (was !== undefined || is !== undefined) return was !== is;
  if (!current.parameters.some((parameter) => parameter.name === name)) return false;
  return (
    !current.defaults.has(name) ||
    (names.includes(name) && old.defaults.get(name) !== current.defaults.get(name))
  );
}

/** The position or the keyword of the argument that a parameter gets. */
function argumentFor(
  { positional, keywords }: CallShape,
  name: string,
  { parameters }: Signature,
): number | string | undefined {
  const position = parameters.findIndex((parameter) => parameter.name === name);
  if (position < 0) return undefined;
  return position < positional ? position : keywords.find((keyword) => keyword === name);
}

function ofTemplates(surfaces: Surfaces, { templates }: Uses): CompatFinding[] {
  return runChecks([callTemplate], surfaces).filter(({ subject, detail, breaking }) => {
    const [old, current] = [surfaces.before, surfaces.after].map((side) => side.templates.get(subject));
    return templates.some(({ name, vars, disabledLanguages }) => {
      if (name !== subject || !old) return false;
      if (detail === undefined) return true;
      if ([old, current].some((side) => side?.languages.includes(detail)))
        return !disabledLanguages.includes(detail);
      // The build holds the layer's actual values to declared parameters, which tells more than their types do.
      return Object.hasOwn(vars, detail) && !(breaking && current?.declared);
    });
  });
}

function ofProperties(surfaces: Surfaces, { before, after, uses }: BuiltComparison): CompatFinding[] {
  const isWithin = (key: string, holder: string): boolean => `${key}.`.startsWith(`${holder}.`);
  const used = [...uses.paths, ...uses.settings];
  const asSeen = runChecks([readProperty], surfaces).filter(({ subject }) =>
    used.some((key) => isWithin(key, subject) || isWithin(subject, key)),
  );
  // What the layer sets is still there when it is built, even if the lower tree has stopped reading it.
  const below = {
    ...surfaces,
    before: { ...surfaces.before, properties: before.propertiesBelow },
    after: { ...surfaces.after, properties: after.propertiesBelow },
  };
  const overridden = runChecks([readProperty], below).flatMap((finding) => {
    const key = uses.settings.find(
      (setting) =>
        isWithin(setting, finding.subject) &&
        valueAt(before.propertiesBelow, setting.split(".")) !== undefined,
    );
    if (key === undefined) return [];
    return { ...finding, message: `in the lower tree, ${finding.message}; the layer sets "${key}"` };
  });
  const isRepeated = ({ subject, breaking }: CompatFinding): boolean =>
    breaking && overridden.some((other) => other.breaking && other.subject === subject);
  return [...asSeen.filter((finding) => !isRepeated(finding)), ...overridden];
}
