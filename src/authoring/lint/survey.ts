import { Session } from "../../compiler/cache/session.ts";
import { loadAllProducts } from "../../compiler/load/sources.ts";
import type { Product } from "../../model/content.ts";
import { type Block, blocksAt, blocksOf } from "../../syntax/edit/blocks.ts";
import { allRules, type IndexedRule, variantNamesOf } from "../../tree/index.ts";
import { filesOf } from "../../tree/layers.ts";
import type { Tree } from "../../tree/tree.ts";

/** A file before Jinja. */
export interface SourceText {
  readonly file: string;
  readonly text: string;
}

/** One layer's `rule.yml` before Jinja: it holds the keys of every product and every variant. */
export interface RuleText extends SourceText {
  readonly blocks: readonly Block[];
}

export interface SurveyedRule extends IndexedRule {
  /** The rule's id, and those that its variants would have. */
  readonly names: readonly string[];
  /** The folder of the first benchmark that holds it. */
  readonly benchmark: string;
  /** Its file in each layer that has one, the lowest first. */
  readonly texts: readonly RuleText[];
}

/** What can be known of a whole tree without rendering it for each product. */
export interface Survey {
  readonly tree: Tree;
  /** Holds the mistakes met while reading the tree. */
  readonly session: Session;
  /** All of them, with their properties. */
  readonly products: readonly Product[];
  readonly rules: readonly SurveyedRule[];
}

/** It throws if a product cannot be read, as nothing could then be said about all products. */
export async function surveyTree(tree: Tree): Promise<Survey> {
  const session = new Session({ tree });
  const { products } = await loadAllProducts(session);

  const rules = allRules(session).map((rule): SurveyedRule => ({
    ...rule,
    names: [rule.id, ...variantNamesOf(session, rule).map((name) => `${rule.id}_${name}`)],
    benchmark: products.find(({ id }) => id === rule.productIds[0])?.guideDirs[0] ?? "",
    texts: filesOf(rule).map((file) => {
      const text = session.attempt(() => session.text(file)) ?? "";
      return { file, text, blocks: blocksOf(text) };
    }),
  }));
  return { tree, session, products, rules };
}

export function productsWith({ products }: Survey, { productIds }: IndexedRule): Product[] {
  return products.filter(({ id }) => productIds.includes(id));
}

/** The rule's top-level keys. Each comes from the highest layer that has it. */
export function keysInForce({ texts }: Pick<SurveyedRule, "texts">): { source: RuleText; block: Block }[] {
  return texts.flatMap((source, layer) => {
    const overridden = new Set(texts.slice(layer + 1).flatMap(({ blocks }) => blocks.map(({ key }) => key)));
    return source.blocks.filter(({ key }) => !overridden.has(key)).map((block) => ({ source, block }));
  });
}

/** An entry of a mapping such as `references`. */
export interface WrittenEntry {
  readonly source: RuleText;
  /** The key of the mapping. */
  readonly mapping: Block;
  readonly entry: Block;
}

/** The entries under a key of the rule, and under that key of each variant, but for those that a layer overrides. */
export function entriesUnder(rule: Pick<SurveyedRule, "texts">, key: string): WrittenEntry[] {
  const entriesOf = (source: RuleText, mappings: readonly Block[]): WrittenEntry[] =>
    mappings.flatMap((mapping) => mapping.children.map((entry) => ({ source, mapping, entry })));

  // Layers merge a mapping entry by entry, but replace a list, such as that of the variants, whole.
  const byLayer = rule.texts.map((source) => entriesOf(source, blocksAt(source.blocks, key)));
  const ofRule = byLayer.flatMap((entries, layer) => {
    const overridden = new Set(
      byLayer
        .slice(layer + 1)
        .flat()
        .map(({ entry }) => entry.key),
    );
    return entries.filter(({ entry }) => !overridden.has(entry.key));
  });
  const ofVariants = keysInForce(rule).flatMap(({ source, block }) =>
    entriesOf(source, blocksAt([block], "variants", "-", key)),
  );
  return [...ofRule, ...ofVariants];
}
