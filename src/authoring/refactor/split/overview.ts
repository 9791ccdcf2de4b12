import { type Diagnostic, inReadingOrder } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { loadAllProducts } from "../../../compiler/load/sources.ts";
import { formatExpression } from "../../../model/applicability/expression.ts";
import type { Polymorphism } from "../../../model/content.ts";
import { allRules, askIndex, currentRuleNamed, writtenBlocks } from "../../../tree/index.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Tree } from "../../../tree/tree.ts";
import { type RuleInProduct, loadRuleInProducts, withProducts } from "../../inspect/find-rule.ts";

/** What a polymorphic rule becomes for one product. */
export interface VariantsInProduct {
  readonly product: string;
  readonly mode: Polymorphism["mode"];
  readonly variants: readonly {
    readonly name: string;
    /** The id of the rule that has it in the data stream. */
    readonly rule: string;
    readonly platform: string;
    readonly cce?: string;
  }[];
  /** The variants that cannot apply to the product. */
  readonly leftOut: readonly string[];
}

export interface PolymorphismOverview {
  readonly rules: readonly {
    readonly id: string;
    readonly file: string;
    readonly products: readonly VariantsInProduct[];
  }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Every polymorphic rule, or the one named. The list misses a rule whose `variants` key is written by a macro. */
export async function overviewOf(tree: Tree, name?: string): Promise<PolymorphismOverview> {
  const reader = new Reader({ tree });
  const summary = await loadAllProducts(new Session({ tree }));
  const candidates = askIndex(tree, (index) =>
    name === undefined
      ? allRules(index).filter((rule) => writtenBlocks(index, rule, "variants"))
      : [currentRuleNamed(index, name)],
  ).map((rule) => withProducts(summary, rule));
  const rules = [];
  for (const found of candidates.toSorted((a, b) => (a.id < b.id ? -1 : 1))) {
    const inProducts =
      (await loadRuleInProducts(tree, found).catch((cause: unknown) => reader.absorb(cause))) ?? [];
    reader.diagnostics.push(...inProducts.flatMap(({ session }) => session.diagnostics));
    const products = inProducts.flatMap(variantsIn);
    if (products.length > 0) rules.push({ id: found.id, file: found.file, products });
  }
  return { rules, diagnostics: inReadingOrder(reader.diagnostics) };
}

function variantsIn({ product, placement }: RuleInProduct): VariantsInProduct[] {
  return placement.families.map(({ rule, mode, live }) => ({
    product: product.id,
    mode,
    variants: live.map((variant) => {
      const { id, cce } = mode === "split" ? variant.rule : rule;
      return { name: variant.name, rule: id, platform: formatExpression(variant.platform.expression), cce };
    }),
    leftOut: (rule.polymorphism?.variants ?? [])
      .map(({ name }) => name)
      .filter((name) => !live.some((variant) => variant.name === name)),
  }));
}
