import type { ConditionLanguage, Guard } from "./applicability/conditions.ts";
import type { Expression } from "./applicability/expression.ts";
import type { Control, Group, Policy, Polymorphism, Profile, Rule, Variable, Variant } from "./content.ts";

/** A platform expression under the id that the benchmark gives it. */
export interface Platform {
  readonly id: string;
  readonly expression: Expression;
}

/** A variant that can apply to the product. */
export interface LiveVariant extends Variant {
  /** Where it applies, leaving aside the platforms of its rule and groups. */
  readonly platform: Platform;
}

/** A polymorphic rule, with those of its variants that can apply to a product. */
export interface Family {
  readonly rule: Rule;
  readonly mode: Polymorphism["mode"];
  readonly live: readonly LiveVariant[];
}

/** A rule as a data stream has it: a plain rule, a merged rule, or one variant of a split rule. */
export interface PlacedRule extends Rule {
  readonly applicability: readonly Platform[];
  /** The platforms of each enclosing group that has any, outermost first. */
  readonly inherited: readonly (readonly Platform[])[];
  readonly family?: Family;
  /** Which of a split rule's variants this is. */
  readonly variant?: LiveVariant;
}

/** `requires` and `conflicts`, resolved to ids in the benchmark. Each requirement is met by any of its ids. */
export interface Links {
  readonly requiredIds: readonly (readonly string[])[];
  readonly conflictingIds: readonly string[];
}

/** Its references include those that controls give. */
export interface ResolvedRule extends PlacedRule, Links {}

/** The id that the rule has in the source tree. For a variant, that is the id of its polymorphic rule. */
export function sourceIdOf({ id, family }: PlacedRule): string {
  return family?.rule.id ?? id;
}

export type Guards = Readonly<Record<ConditionLanguage, Guard>>;

/** The children of a benchmark or a group, in document order. */
export interface Members<R extends ResolvedRule = ResolvedRule> {
  readonly variables: readonly Variable[];
  readonly rules: readonly R[];
  readonly groups: readonly ResolvedGroup<R>[];
}

export interface ResolvedGroup<R extends ResolvedRule = ResolvedRule> extends Group, Links, Members<R> {
  readonly applicability: readonly Platform[];
}

export interface Selection {
  readonly rules: ReadonlySet<string>;
  /** The selector for each variable. */
  readonly variables: ReadonlyMap<string, string>;
  /** For each rule, the attributes that are changed. */
  readonly refinements: ReadonlyMap<string, Readonly<Record<string, string>>>;
}

export interface ResolvedProfile extends Profile, Selection {
  readonly cpeNames: readonly string[];
  /** The policies whose controls it selects, itself or through the profile that it extends. */
  readonly policyIds: readonly string[];
}

export interface ResolvedControl extends Control, Selection {
  /** The controls that it includes, directly or through others. */
  readonly included: readonly Control[];
}

export interface ResolvedPolicy extends Policy {
  readonly controls: readonly ResolvedControl[];
}

/** In document order. */
export function rulesIn<R extends ResolvedRule>(members: Members<R>): R[] {
  const rules: R[] = [];
  const collect = (holder: Members<R>): void => {
    rules.push(...holder.rules);
    holder.groups.forEach(collect);
  };
  collect(members);
  return rules;
}

export function groupsIn<R extends ResolvedRule>(members: Members<R>): ResolvedGroup<R>[] {
  return members.groups.flatMap((group) => [group, ...groupsIn(group)]);
}

export function variablesIn(members: Members): Variable[] {
  return [members, ...groupsIn(members)].flatMap(({ variables }) => variables);
}

/** The value that a variable has under a selection. Without a default, XCCDF takes the first option. */
export function valueUnder({ variables }: Pick<Selection, "variables">, { id, options }: Variable): string {
  const option = (wanted?: string): string | undefined =>
    options.find(({ selector }) => selector === wanted)?.value;
  return option(variables.get(id)) ?? option("default") ?? options[0]?.value ?? "";
}
