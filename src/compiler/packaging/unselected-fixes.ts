import type { Benchmark, BuiltRule } from "../../model/benchmark.ts";
import type { FixLanguage } from "../../model/languages.ts";
import { withCurrentVariables } from "../../model/migrations/old-variables.ts";
import { rulesIn } from "../../model/resolved.ts";
import { renderPlatformTests } from "../render/applicability.ts";
import { checkConditions, jobOf } from "../render/rule-renderers.ts";
import { renderFixUnit } from "../render/rule.ts";
import { checkVariablesOfFixes } from "../render/variables.ts";
import type { Resolution } from "../resolve/product.ts";

/**
 * The product's rules that the benchmark leaves out, each with its fix in one language and no check. Errors in those
 * fixes are reported. Warnings are left to `lint` and `--strict`, as for any rule that no profile selects.
 */
export async function renderUnselectedFixes(
  product: Resolution,
  benchmark: Benchmark,
  language: FixLanguage,
): Promise<BuiltRule[]> {
  const session = product.session.within(product.session.scope);
  const resolution = { ...product, session };
  const platformTests = await renderPlatformTests(resolution);
  const built = new Set(rulesIn(benchmark).map(({ id }) => id));
  const rules = await Promise.all(
    rulesIn(resolution)
      .filter(({ id, usesCel }) => !usesCel && !built.has(id))
      .map(async (rule): Promise<BuiltRule> => {
        const job = jobOf(resolution, rule, platformTests, false);
        const { fixes = [], findings = [] } = (await session.run(renderFixUnit, { job, language })) ?? {};
        session.diagnostics.push(...findings);
        return withCurrentVariables({ ...rule, fixes }, resolution.sources.renames, () => undefined);
      }),
  );
  for (const rule of rules) checkVariablesOfFixes(resolution, rule);
  for (const family of resolution.families) {
    const members = rules.filter((rule) => rule.family?.rule.id === family.rule.id);
    checkConditions(resolution, family, members, platformTests);
  }
  for (const found of session.diagnostics) if (found.severity === "error") product.session.report(found);
  return rules;
}
