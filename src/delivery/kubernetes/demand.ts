import type { Location } from "../../base/diagnostics/diagnostic.ts";
import type { Expression } from "../../model/applicability/expression.ts";
import type { KubernetesObject } from "./objects.ts";
import { sorted } from "./rbac.ts";

/**
 * How much of an object an enforcer answers for.
 *
 * - `whole`: it creates the object and keeps all of it.
 * - `fields`: it keeps some fields. Espejote creates the object if it is absent, as the Compliance Operator does.
 * - `patch`: it keeps some fields of an object that must exist.
 */
export type Hold = "whole" | "fields" | "patch";

/** What one document of a rule's fix, or one parameter, asks of one object. */
export interface Demand {
  readonly source: DemandSource;
  readonly object: KubernetesObject;
  readonly hold: Hold;
  /** True if every field is known to be valid, so that it can share a request with other demands. */
  readonly isChecked: boolean;
  /** The part of the rule's platform that is taken to hold. */
  readonly assumed?: Expression;
}

export interface DemandSource {
  readonly kind: "rule" | "parameter";
  /** A rule's id, or a parameter's path, such as `kubernetes:patches:proxy`. */
  readonly id: string;
  /** This reads the file again, so it is for diagnostics only. */
  locate(): Location | undefined;
}

export function ruleIdsOf(demands: readonly Demand[]): string[] {
  return sorted(demands.flatMap(({ source }) => (source.kind === "rule" ? source.id : [])));
}
