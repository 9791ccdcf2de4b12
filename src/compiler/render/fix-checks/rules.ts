import { atomsOf, expressionId } from "../../../model/applicability/expression.ts";
import type { ResolvedRule } from "../../../model/resolved.ts";
import type { RenderedRule } from "../rule-renderers.ts";
import { checkValues, type ValueContext } from "./values.ts";

/** Reports the mistakes in the fixes and SCE checks of these rules, and in the conditions that guard their fixes. */
export async function checkFixesOf(
  rules: readonly ResolvedRule[],
  renderings: ReadonlyMap<string, RenderedRule>,
  context: ValueContext & { readonly everyPlatform?: boolean },
): Promise<void> {
  const { resolution, platformTests, everyPlatform } = context;
  const { session } = resolution;
  const broken = [...platformTests.values()].filter(({ findings }) => findings.length > 0);
  const pending: Promise<void>[] = [];
  const guarded: ResolvedRule[] = [];
  for (const rule of rules) {
    const { fixes = [], findings = [] } = renderings.get(rule.id) ?? {};
    for (const found of findings) session.report(found);
    for (const fix of fixes) {
      if (fix.language === "bash") guarded.push(rule);
      if (fix.parts.length > 1) pending.push(checkValues(context, rule, fix));
    }
  }
  for (const { id, findings } of broken)
    if (everyPlatform || guarded.some((rule) => isGuardedBy(rule, id))) session.diagnostics.push(...findings);
  await Promise.all(pending);
}

function isGuardedBy({ applicability, inherited, family, variant }: ResolvedRule, atomId: string): boolean {
  const ofBranches = variant ? [] : (family?.live.map(({ platform }) => platform) ?? []);
  return [...applicability, ...inherited.flat(), ...ofBranches].some(({ expression }) =>
    atomsOf(expression).some((atom) => expressionId(atom) === atomId),
  );
}
