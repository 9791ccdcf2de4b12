import satisfies from "semver/functions/satisfies.js";
import validRange from "semver/ranges/valid.js";
import { type Expression, formatExpression, join } from "../../model/applicability/expression.ts";
import { shortId } from "../../model/ids.ts";
import type { PlacedRule } from "../../model/resolved.ts";
import { Unexportable } from "./go-template.ts";

/** What the Compliance Operator learns from a cluster, and an export has to be told. */
export interface Cluster {
  readonly roles: readonly string[];
  readonly ocpVersion?: string;
  readonly k8sVersion?: string;
  /** Rules that the cluster already passes. */
  readonly passing: readonly string[];
  /** Platform facts that hold, and with a leading `!` those that do not. */
  readonly facts: readonly string[];
}

export const OPERATOR_PREFIX = "complianceascode.io/";

/** Whether a document's versions and dependencies let it apply. If that cannot be decided, it throws `Unexportable`. */
export function suits(annotations: Readonly<Record<string, string>>, cluster: Cluster): boolean {
  const versions = [
    ["ocp-version", cluster.ocpVersion],
    ["k8s-version", cluster.k8sVersion],
  ] as const;
  for (const [key, version] of versions) {
    const range = annotations[OPERATOR_PREFIX + key];
    if (!range) continue;
    if (!validRange(range)) throw new Unexportable(`"${range}" is not a version range`);
    if (!version) throw new Unexportable(`it depends on the cluster's version (${range}): give --${key}`);
    if (!satisfies(version, range)) return false;
  }
  for (const [annotation, text] of Object.entries(annotations)) {
    if (!annotation.startsWith(OPERATOR_PREFIX)) continue;
    const key = annotation.slice(OPERATOR_PREFIX.length);
    if (key === "depends-on") {
      const ids = text.split(",").map((id) => shortId("rule", id.trim()));
      const unmet = ids.filter((id) => id && !cluster.passing.includes(id));
      if (unmet.length > 0)
        throw new Unexportable(`it must wait for ${unmet.join(", ")}: give --passing once that passes`);
    } else if (!["ocp-version", "k8s-version", "node-role"].includes(key))
      throw new Unexportable(`only the Compliance Operator can honour ${annotation}`);
  }
  return true;
}

/**
 * Whether a rule applies to the cluster, or to its nodes of one role. If the facts do not decide, the
 * condition that is left.
 */
export function appliesTo(rule: PlacedRule, { facts }: Cluster, role?: string): boolean | Expression {
  const decide = (expression: Expression): boolean | Expression => {
    if (expression.kind === "atom") {
      const text = formatExpression(expression);
      if (role !== undefined && text.endsWith("-master-node")) return role === "master";
      return facts.includes(text) || (facts.includes(`!${text}`) ? false : expression);
    }
    if (expression.kind === "not") {
      const operand = decide(expression.operand);
      return typeof operand === "boolean" ? !operand : { kind: "not", operand };
    }
    const decisive = expression.kind === "or";
    const operands = expression.operands.map(decide);
    if (operands.includes(decisive)) return decisive;
    const open = operands.filter((operand) => typeof operand !== "boolean");
    return open.length === 0 ? !decisive : join(expression.kind, open);
  };
  const levels = [...rule.inherited, rule.applicability].filter((platforms) => platforms.length > 0);
  return decide({
    kind: "and",
    operands: levels.map((any) => ({ kind: "or", operands: any.map(({ expression }) => expression) })),
  });
}
