import type { Resolution } from "../../compiler/resolve/product.ts";
import { conditionsOf } from "../../compiler/resolve/variants.ts";
import { formatExpression, join, not, type Expression } from "../../model/applicability/expression.ts";
import { findSystem, formatSystem, type System } from "../../model/applicability/prover.ts";
import type { Polymorphism } from "../../model/content.ts";
import { sourceIdOf, type PlacedRule, type Selection } from "../../model/resolved.ts";
import type { VersionedPackages } from "./packages.ts";

/** A rule or a variant that starts or stops applying. */
export interface AffectedRule {
  readonly rule: string;
  readonly variant?: string;
  readonly polymorphism?: Polymorphism["mode"];
  /** Its id in the data stream. The variants of a merged rule share one. */
  readonly id: string;
  /** The conditions that test the version, from its own platforms and those of its groups. */
  readonly platform: string;
  /** If only some of the systems that it applies to are affected, one of them. */
  readonly example?: string;
}

/** The rules that a control or a profile loses. */
export interface CoverageLoss {
  /** Rules that stop applying, with no selected variant to take over. */
  readonly lost: readonly string[];
  /** Its rules that can still apply to the systems that lose those. */
  readonly remaining: readonly string[];
}

/** What a change of version does to the rules of a product, on systems that stay the same in all else. */
export class VersionSwitch {
  readonly #packages: VersionedPackages;
  readonly #facts: readonly Expression[];
  readonly #from: string;
  readonly #to: string;
  readonly #rules: readonly PlacedRule[];
  /** The rules whose platforms test the version. Nothing can happen to the others. */
  readonly #versionedRules: readonly PlacedRule[];

  constructor(
    { ruleNames }: Resolution,
    packages: VersionedPackages,
    facts: readonly Expression[],
    from: string,
    to: string,
  ) {
    this.#packages = packages;
    this.#facts = facts.flatMap((fact) => [packages.at(from, fact), packages.at(to, fact)]);
    this.#from = from;
    this.#to = to;
    this.#rules = [...ruleNames.byId.values()].sort((a, b) => a.id.localeCompare(b.id, "en"));
    this.#versionedRules = this.#rules.filter((rule) =>
      alternativesOf(rule).some(
        ({ conditions }) => packages.boundariesIn(join("and", conditions)).length > 0,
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
      const variants = selected.filter((rule) => sourceIdOf(rule) === name);
      return this.#packages.at(
        version,
        join(
          "or",
          variants.map((rule) => join("and", conditionsOf(rule))),
        ),
      );
    };
    const losses = [...new Set(this.#versionedRules.filter(({ id }) => rules.has(id)).map(sourceIdOf))]
      .map((name) => ({
        name,
        where: join("and", [applies(this.#from, name), not(applies(this.#to, name))]),
      }))
      .filter(({ where }) => this.#findSystem(where));
    if (losses.length === 0) return undefined;
    const lost = losses.map(({ name }) => name);
    const remaining = [...new Set(selected.map(sourceIdOf))].filter(
      (name) =>
        !lost.includes(name) && losses.some(({ where }) => this.#findSystem(where, applies(this.#to, name))),
    );
    return { lost, remaining };
  }

  /** The rules and variants that apply to some system at one version, and not at the other. */
  #onlyAt(version: string, other: string): AffectedRule[] {
    return this.#versionedRules.flatMap((rule) =>
      alternativesOf(rule).flatMap(({ variant, conditions }) => {
        const whole = join("and", conditions);
        const [here, there] = [this.#packages.at(version, whole), this.#packages.at(other, whole)];
        const system = this.#findSystem(here, not(there));
        if (!system) return [];
        const tests = conditions
          .flatMap((condition) => (condition.kind === "and" ? condition.operands : condition))
          .filter((condition) => this.#packages.boundariesIn(condition).length > 0);
        const distinct = new Map(tests.map((test) => [formatExpression(test), test]));
        return {
          rule: sourceIdOf(rule),
          variant,
          polymorphism: rule.family?.mode,
          id: rule.id,
          platform: formatExpression(join("and", [...distinct.values()])),
          example: this.#findSystem(here, there) && formatSystem(system),
        };
      }),
    );
  }

  /** A system that meets all the conditions and the facts of the product, if there can be one. */
  #findSystem(...parts: Expression[]): System | undefined {
    return findSystem(join("and", [...parts, ...this.#facts]), this.#packages.theory);
  }
}

/** The sets of conditions under which a rule applies: one for each variant of a merged rule, else just one. */
function alternativesOf(rule: PlacedRule): { variant?: string; conditions: Expression[] }[] {
  if (rule.family?.mode !== "merged")
    return [{ variant: rule.variant?.name, conditions: conditionsOf(rule) }];
  return rule.family.live.map(({ name, platform }) => ({
    variant: name,
    conditions: [...conditionsOf(rule), platform.expression],
  }));
}
