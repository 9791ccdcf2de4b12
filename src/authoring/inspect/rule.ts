import { renderPlatformTests } from "../../compiler/render/applicability.ts";
import { jobOf } from "../../compiler/render/rule-renderers.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { type Rule, within } from "../../model/content.ts";
import { xccdfId } from "../../model/ids.ts";
import { type ResolvedRule, rulesIn, sourceIdOf } from "../../model/resolved.ts";
import { allRules } from "../../tree/index.ts";
import { provenanceAt } from "./provenance.ts";
import type { EmittedRule, RuleReport } from "./report.ts";
import { controlsOf, profilesOf } from "./selectors.ts";
import { servingFiles } from "./serving-files.ts";
import { plainText, referencesOf, templateOf, valuesOf } from "./values.ts";

/** The rules that one rule of the source becomes for the product: none, one, or one for each variant. */
export function emittedRules(resolution: Resolution, id: string): ResolvedRule[] {
  return rulesIn(resolution).filter((rule) => sourceIdOf(rule) === id);
}

export async function inspectRule(resolution: Resolution, written: Rule): Promise<RuleReport> {
  const { session, sources } = resolution;
  const { id, polymorphism } = written;
  const rules = emittedRules(resolution, id);
  const enclosing = allRules(session).find(({ file }) => file === written.origin.file)?.groups ?? [];
  const groups = enclosing.flatMap((group) => sources.groups.byId.get(group.id) ?? []);
  const live = resolution.families.find(({ rule }) => rule.id === id)?.live ?? [];
  const platformTests = await renderPlatformTests(resolution);

  const describe = async (rule: ResolvedRule): Promise<EmittedRule> => {
    const job = jobOf(resolution, rule, platformTests, true);
    const implementations = job.implementations.map(async (implementation) => {
      const variant = live.find(({ name }) => name === implementation.variant?.name);
      return {
        variant: variant?.name,
        ...templateOf(resolution, written, variant),
        files: await servingFiles(resolution, job, implementation),
      };
    });
    return {
      id: rule.id,
      xccdfId: xccdfId(sources.product, "rule", rule.id),
      values: valuesOf(resolution, rule, groups),
      references: referencesOf(resolution, rule),
      implementations: await Promise.all(implementations),
    };
  };

  return {
    id,
    product: sources.product.id,
    file: written.origin.file,
    groups: groups.map((group) => group.id),
    description: plainText(written.prose.description),
    rationale: plainText(written.rationale),
    components: sources.components.flatMap(({ name, parts, packages }) => {
      const part = parts.find((each) => each.rules.includes(id));
      if (!part) return [];
      return {
        name,
        value: packages.join(", "),
        source: provenanceAt(session, within(part.origin, "rules", part.rules.indexOf(id))),
      };
    }),
    polymorphism: polymorphism?.mode,
    variants: (polymorphism?.variants ?? []).map(({ name, platforms, origin, rule }) => {
      const target = polymorphism?.mode === "split" ? rule.id : id;
      return {
        name,
        platform: platforms.map(({ text }) => text).join(" or "),
        becomes: live.some((variant) => variant.name === name) ? target : undefined,
        source: provenanceAt(session, within(origin, "id")),
      };
    }),
    rules: await Promise.all(rules.map(describe)),
    profiles: profilesOf(resolution, rules),
    controls: controlsOf(resolution, rules),
  };
}
