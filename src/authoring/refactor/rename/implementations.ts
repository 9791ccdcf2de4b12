import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { productFunctions } from "../../../compiler/load/product-names.ts";
import { ruleUnit } from "../../../compiler/load/rule.ts";
import { templateUnit } from "../../../compiler/load/templates.ts";
import type { Implementation, RuleJob } from "../../../compiler/render/rule.ts";
import type { Rule } from "../../../model/content.ts";
import { templateFiles } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { FoundRule } from "../../inspect/find-rule.ts";
import type { RuleFolder } from "./folder.ts";

/** What it takes to render a rule, or one of its variants, without the rest of its product. */
export interface LoneImplementation extends Implementation {
  readonly rule: Rule;
  readonly job: RuleJob;
}

/** One for each product whose guide holds the rule. */
export function sessionsFor(tree: Tree, { products, summary }: FoundRule): Session[] {
  const functions = productFunctions(summary.products);
  return products.map((product) => new Session({ tree, product, functions }));
}

/** One for the rule, or one for each of its variants. None, if the rule is unfinished for the product. */
export async function implementationsOf(
  session: Session,
  { id, file }: RuleFolder,
): Promise<LoneImplementation[]> {
  const rule = await session.run(ruleUnit, { id, file });
  if (rule === undefined) throw new ContentError(...session.diagnostics);
  if (!rule) return [];
  const noGuard = { inherited: [], own: [] };
  const job: RuleJob = {
    id,
    outputId: id,
    title: rule.title,
    dir: rule.dir,
    cce: rule.cce,
    implementations: [],
    guards: { bash: noGuard, ansible: noGuard },
    tags: [],
    sce: true,
  };
  const implementations: LoneImplementation[] = [];
  for (const declared of rule.polymorphism?.variants ?? [undefined]) {
    const effective = declared?.rule ?? rule;
    const use = effective.template;
    const source = use && templateFiles(session).find((each) => each.id === use.name);
    const definition = source && (await session.run(templateUnit, source));
    implementations.push({
      rule: effective,
      job,
      template: definition && use && { definition, use },
      variant: declared && { ...declared, first: true },
    });
  }
  return implementations;
}
