import { runChecks } from "../check.ts";
import type { CompatFinding } from "../finding.ts";
import { buildError, buildWarning } from "./checks/diagnostics.ts";
import { nameTaken, overrideOrphaned, replaceMacro } from "./checks/names.ts";
import { originalChanged, overrideIgnored } from "./checks/overrides.ts";
import { platformChanged, ruleRevived, streamFindings } from "./checks/streams.ts";
import { surfaceFindings } from "./checks/surface.ts";
import type { BuiltSide, LayerComparison, Side } from "./comparison.ts";

const SOURCE_CHECKS = [overrideOrphaned, nameTaken, replaceMacro, buildError, buildWarning];
const BUILT_CHECKS = [overrideIgnored, originalChanged];

/** The checks that run only for a layer. */
export const LAYER_CHECKS = [...SOURCE_CHECKS, ...BUILT_CHECKS, ruleRevived, platformChanged];

export function checkLayer(comparison: LayerComparison<Side | BuiltSide>): CompatFinding[] {
  const { after } = comparison;
  const findings = runChecks(SOURCE_CHECKS, comparison);
  if (!("resolution" in after)) return findings;
  const built = { ...comparison, after };
  return [
    ...findings,
    ...runChecks(BUILT_CHECKS, built),
    ...surfaceFindings(built),
    ...streamFindings(built),
  ];
}
