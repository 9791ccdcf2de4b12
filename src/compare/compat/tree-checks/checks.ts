// Checks of what a data stream does not show, but a layer on top of a tree relies on: policies, macros, templates
// and properties. surface.ts collects these for one product.
import type { CompatFinding } from "../finding.ts";
import { missingFrom, type Surfaces, type TreeCheck } from "./check.ts";
import { callMacro } from "./macros.ts";
import { selectControl, selectLevel, selectPolicy } from "./policies.ts";
import { readProperty } from "./properties.ts";
import { callTemplate } from "./templates.ts";

/** The subjects of their findings start with the id of a policy. */
export const POLICY_CHECKS = [selectPolicy, selectControl, selectLevel];

export const TREE_CHECKS: readonly TreeCheck[] = [...POLICY_CHECKS, callMacro, callTemplate, readProperty];

/** The findings about a policy that is another product's on each side that has it. */
export function aboutForeignPolicies(
  findings: readonly CompatFinding[],
  { before, after }: Surfaces,
): CompatFinding[] {
  const aboutPolicies = findings.filter(({ check }) => POLICY_CHECKS.some(({ id }) => id === check));
  if (aboutPolicies.length === 0) return [];
  const own = new Set(
    [before, after].flatMap((side) => missingFrom(side.foreignPolicies(), side.policies.keys())),
  );
  return aboutPolicies.filter(({ subject }) => !own.has(subject.replace(/:.*/s, "")));
}
