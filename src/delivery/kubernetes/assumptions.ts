/** Tells which fixes are exported on platforms that the facts leave open. */
import { type Diagnostic, warning } from "../../base/diagnostics/diagnostic.ts";
import { count } from "../../base/diagnostics/format.ts";
import { formatExpression } from "../../model/applicability/expression.ts";
import type { ClusterFacts } from "./cluster/facts.ts";
import { type Demand, ruleIdsOf } from "./demand.ts";
import { sorted } from "./rbac.ts";

export interface Assumption {
  readonly platform: string;
  readonly rules: readonly string[];
}

export function assumptionsOf(demands: readonly Demand[]): Assumption[] {
  const platformOf = ({ assumed }: Demand): string | undefined => assumed && formatExpression(assumed);
  return sorted(demands.flatMap((demand) => platformOf(demand) ?? [])).map((platform) => ({
    platform,
    rules: ruleIdsOf(demands.filter((demand) => platformOf(demand) === platform)),
  }));
}

export function assumptionWarnings(demands: readonly Demand[], facts: ClusterFacts): Diagnostic[] {
  const notes = assumptionsOf(demands).map(
    ({ platform, rules }) =>
      `${platform}: ${rules.length > 2 ? count(rules.length, "rule") : rules.join(", ")}`,
  );
  if (notes.length === 0) return [];
  if (!facts.allow([...new Set(demands.flatMap(({ assumed }) => assumed ?? []))]))
    notes.push("they cannot all hold on one node, so some of these fixes are wrong for it");
  const message = "these platforms are taken to hold; settle them with --fact NAME or --fact '!NAME'";
  return [warning("kubernetes-platform", message, undefined, notes)];
}
