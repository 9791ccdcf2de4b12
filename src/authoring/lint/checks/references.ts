import { givesReferences } from "../../../compiler/load/product-policies.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Rule } from "../../../model/content.ts";
import type { Block } from "../../../syntax/edit/blocks.ts";
import { keyLocation, type ProductLintCheck } from "../check.ts";
import { entriesUnder, productsWith, type RuleText, type Survey, type SurveyedRule } from "../survey.ts";

interface Redundancy {
  readonly rule: SurveyedRule;
  readonly source: RuleText;
  readonly entry: Block;
  readonly ids: readonly string[];
  readonly policies: readonly string[];
}

export const redundantReference: ProductLintCheck = {
  id: "redundant-reference",
  purpose: "A rule spells out a reference that a control already gives it, so the two can drift apart.",
  run: ({ survey, resolution }) =>
    redundantReferences(survey, resolution).map(({ source, entry, ids, policies }) => ({
      message: `${entry.key}: the controls of ${policies.join(", ")} already give ${ids.join(", ")}`,
      location: keyLocation(source, entry),
      subject: entry.key,
    })),
};

export function redundantReferences(
  survey: Survey,
  { sources, policies, ruleNames }: Resolution,
): Redundancy[] {
  const product = sources.product.id;
  const giving = policies.filter((policy) => givesReferences(policy, sources.product.lineage));
  return survey.rules.flatMap((rule) => {
    const built =
      sources.rules.byId.get(rule.id)?.origin.file === rule.file ? ruleNames.rulesOf(rule.id) : [];
    return entriesUnder(rule, "references").flatMap(({ source, entry }) => {
      const [type = "", qualifier] = entry.key.split("@");
      let candidates = giving.filter(({ referenceType }) => referenceType === type);
      if (candidates.length === 0 || (qualifier ?? product) !== product) return [];
      // A key without "@product" is for every product, so it is redundant only if a policy gives it to them all.
      if (qualifier === undefined) {
        const served = productsWith(survey, rule);
        candidates = candidates.filter(
          (policy) =>
            served.length === 1 ||
            (survey.tree.layers.some(({ controls }) => policy.origin.file.startsWith(`${controls}/`)) &&
              served.every(({ lineage }) => givesReferences(policy, lineage))),
        );
      }
      const written = source.text.slice(entry.valueStart, entry.end).split(/\s*[,\n"'[\]#]\s*(?:- )?/);
      const rulesWith = (id: string): Rule[] =>
        built.filter(({ references }) => references[type]?.includes(id));
      const policiesGiving = (id: string): string[] =>
        candidates
          .filter((policy) => {
            const control = policy.controls.find((candidate) => candidate.id === id);
            const rules = rulesWith(id);
            return rules.length > 0 && rules.every((each) => control?.rules.has(each.id));
          })
          .map((policy) => policy.id);
      const ids = written.filter((id) => policiesGiving(id).length > 0);
      return ids.length > 0
        ? { rule, source, entry, ids, policies: [...new Set(ids.flatMap(policiesGiving))] }
        : [];
    });
  });
}
