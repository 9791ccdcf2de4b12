import type { Resolution } from "../../compiler/resolve/product.ts";
import { conditionsOf } from "../../compiler/resolve/variants.ts";
import { type Expression, formatExpression, join, not } from "../../model/applicability/expression.ts";
import { findSystem, formatSystem, type System } from "../../model/applicability/prover.ts";
import type { Polymorphism } from "../../model/content.ts";
import { type PlacedRule, type Selection, sourceIdOf } from "../../model/resolved.ts";
import type { VersionedPackages } from "./packages.ts";

/** A rule or a variant that starts or stops applying. */
export interface AffectedRule {
  readonly rule: string;
  readonly variant?: string;
  readonly polymorphism?: Polymorphism["mode"];
  /** Its id in the data stream. The variants of a merged rule share one. */
  readonly id: string;
  /** Those of its own and its groups' conditions that test the version. */
  readonly platform: string;
  /** If only some of the systems that it applies to are affected, one of them. */
  readonly example?: string;
}

/** What a control or a profile no longer gets. */
export interface CoverageLoss {
  /** Rules that stop applying, with no selected variant to take over. */
  readonly lost: readonly string[];
  /** Its rules that can still apply to the systems that lose those. */
  readonly remaining: readonly string[];
}

/** What a change of version does to the rules of a product, on systems that stay the same in all else. */
export class VersionSwitch {
  readonly #software: VersionedPackages;
  readonly #facts: readonly Expression[];
  readonly #from: string;
  readonly #to: string;
  readonly #rules: readonly PlacedRule[];
  /** The rules whose platforms test the version. Nothing can happen to the others. */
  readonly #versioned: readonly PlacedRule[];

  constructor(
    { ruleNames }: Resolution,
    software: VersionedPackages,
    facts: readonly Expression[],
    from: string,
    to: string,
  ) {
    this.#software = software;
    this.#facts = facts.flatMap((fact) => [software.at(from, fact), software.at(to, fact)]);
    this.#from = from;
    this.#to = to;
    this.#rules = [...ruleNames.byId.values()].sort((a, b) => a.id.localeCompare(b.id, "en"));
    this.#versioned = this.#rules.filter((rule) =>
      alternativesOf(rule).some(
        ({ conditions }) => software.boundariesIn(join("and", conditions)).length > 0,
      ),
    );
  }

  get starts(): AffectedRule[] {
    return this.#onlyAt(this.#to, this.#from);
  }

  get stops(): AffectedRule[] {
    return this.#onlyAt(this.#from, this.#to);
  }

  lossOf({ rules }: Selection): CoverageLoss | undefined {
    const selected = this.#rules.filter(({ id }) => rules.has(id));
    const applies = (version: string, name: string): Expression => {
      const kin = selected.filter((rule) => sourceIdOf(rule) === name);
      return this.#software.at(
        version,
        join(
          "or",
          kin.map((rule) => join("and", conditionsOf(rule))),
        ),
      );
    };
    const losses = [...new Set(this.#versioned.filter(({ id }) => rules.has(id)).map(sourceIdOf))]
      .map((name) => ({
        name,
        where: join("and", [applies(this.#from, name), not(applies(this.#to, name))]),
      }))
      .filter(({ where }) => this.#find(where));
    if (losses.length === 0) return undefined;
    const lost = losses.map(({ name }) => name);
    const remaining = [...new Set(selected.map(sourceIdOf))].filter(
      (name) =>
        !lost.includes(name) && losses.some(({ where }) => this.#find(where, applies(this.#to, name))),
    );
    return { lost, remaining };
  }

  #onlyAt(version: string, other: string): AffectedRule[] {
    return this.#versioned.flatMap((rule) =>
      alternativesOf(rule).flatMap(({ variant, conditions }) => {
        const whole = join("and", conditions);
        const [here, there] = [this.#software.at(version, whole), this.#software.at(other, whole)];
        const system = this.#find(here, not(there));
        if (!system) return [];
        const tests = conditions
          .flatMap((condition) => (condition.kind === "and" ? condition.operands : condition))
          .filter((condition) => this.#software.boundariesIn(condition).length > 0);
        const distinct = new Map(tests.map((test) => [formatExpression(test), test]));
        return {
          ...{ rule: sourceIdOf(rule), variant, polymorphism: rule.family?.mode, id: rule.id },
          platform: formatExpression(join("and", [...distinct.values()])),
          example: this.#find(here, there) && formatSystem(system),
        };
      }),
    );
  }

  #find(...parts: Expression[]): System | undefined {
    return findSystem(join("and", [...parts, ...this.#facts]), this.#software.theory);
  }
}

/** A merged rule applies in one way for each variant, and any other rule in just one. */
function alternativesOf(rule: PlacedRule): { variant?: string; conditions: Expression[] }[] {
  if (rule.family?.mode !== "merged")
    return [{ variant: rule.variant?.name, conditions: conditionsOf(rule) }];
  return rule.family.live.map(({ name, platform }) => ({
    variant: name,
    conditions: [...conditionsOf(rule), platform.expression],
  }));
}
