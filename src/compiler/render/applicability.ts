import { conditionOf, type ConditionLanguage, type Guard } from "../../model/applicability/conditions.ts";
import { atomsOf, expressionId, type Atom } from "../../model/applicability/expression.ts";
import type { Product } from "../../model/content.ts";
import type { Guards, Platform, ResolvedRule } from "../../model/resolved.ts";
import { resolveTemplate, type Resolution } from "../resolve/product.ts";
import { platformTestUnit, type PlatformTest } from "./platform-test.ts";

/** By the id of the atom. */
export type PlatformTests = ReadonlyMap<string, PlatformTest>;

export function atomsOfPlatforms(platforms: readonly Platform[]): Atom[] {
  const atoms = platforms.flatMap(({ expression }) => atomsOf(expression));
  return [...new Map(atoms.map((atom) => [expressionId(atom), atom])).values()];
}

export async function renderPlatformTests(resolution: Resolution): Promise<PlatformTests> {
  const jobs = atomsOfPlatforms(resolution.platforms).flatMap((atom) => {
    const item = resolution.cpeItems.get(atom.name);
    return item ? [{ atom, item, template: resolveTemplate(resolution, item.template) }] : [];
  });
  const platformTests = await resolution.session.runEach(platformTestUnit, jobs);
  return new Map(platformTests.map((platformTest) => [platformTest.id, platformTest]));
}

/** Many rules share a platform, so its conditions are worked out once. */
const knownConditions = new WeakMap<Platform, Partial<Record<ConditionLanguage, string>>>();

export function platformCondition(
  platform: Platform,
  language: ConditionLanguage,
  platformTests: PlatformTests,
): string {
  const known = knownConditions.get(platform) ?? {};
  knownConditions.set(platform, known);
  return (known[language] ??= conditionOf(
    platform.expression,
    language,
    (atom) => platformTests.get(expressionId(atom))?.[language] ?? "",
  ));
}

export function guardsOf(
  { applicability, inherited }: ResolvedRule,
  platformTests: PlatformTests,
  { oldRelease }: Pick<Product, "oldRelease">,
): Guards {
  // If a group already demands one of the rule's alternatives, the rule adds nothing.
  const implied = inherited.some(([only, other]) => only && !other && applicability.includes(only));
  const guard = (language: ConditionLanguage): Guard => {
    const conditions = (platforms: readonly Platform[]): string[] =>
      platforms.map((platform) => platformCondition(platform, language, platformTests));
    return {
      inherited: inherited.map(conditions),
      own: implied ? [] : conditions(applicability),
      leavesLoneBare: oldRelease && true,
    };
  };
  return { bash: guard("bash"), ansible: guard("ansible") };
}
