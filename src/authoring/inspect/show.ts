/**
 * `rule show`: a rule as one product gets it, with the file and line that each value comes from.
 *
 * `rule.ts` puts the report together from `values.ts`, `serving-files.ts` and `selectors.ts`. `report.ts` has its
 * types, and `text.ts` prints it. `product.ts` does the same job for `product show`. `find-rule.ts` loads one rule
 * for every product, which the refactorings need.
 */
import { type Diagnostic, inReadingOrder } from "../../base/diagnostics/diagnostic.ts";
import { Session } from "../../compiler/cache/session.ts";
import { loadAllProducts } from "../../compiler/load/sources.ts";
import { type Resolution, resolveProduct } from "../../compiler/resolve/product.ts";
import { foldersOfRule } from "../../model/content.ts";
import { textToSearch } from "../../tree/files.ts";
import { askIndex, currentRuleNamed, productsNamedIn, profileFiles } from "../../tree/index.ts";
import { filesOf } from "../../tree/layers.ts";
import { Reader } from "../../tree/reader.ts";
import type { Tree } from "../../tree/tree.ts";
import { type FoundRule, withProducts } from "./find-rule.ts";
import { loadedRule } from "./loaded-rule.ts";
import type { RuleReport } from "./report.ts";
import { inspectRule } from "./rule.ts";

/** Each try resolves a whole product. */
const MAX_TRIES = 3;

export interface ShowRuleResult {
  readonly report: RuleReport;
  /** The other products whose guide holds the rule. */
  readonly otherProducts: readonly string[];
  /** Errors anywhere in the product can make the report incomplete; warnings count if they are about the rule. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Without a product, it prefers one that selects the rule. A variant's id, or a former id, stands for its rule. */
export async function showRule(tree: Tree, id: string, productId?: string): Promise<ShowRuleResult> {
  const summary = await loadAllProducts(new Session({ tree }));
  const found = withProducts(
    summary,
    askIndex(tree, (reader) => currentRuleNamed(reader, id)),
  );
  const likely = likelyProducts(tree, found);
  const selects = ({ profiles, ruleNames }: Resolution): boolean =>
    profiles.some(({ rules }) => ruleNames.idsOf(found.id)?.some((each) => rules.has(each)));

  let resolution = await resolveProduct(tree, productId ?? likely[0] ?? "");
  for (const other of likely.slice(1, MAX_TRIES)) {
    if (productId !== undefined || selects(resolution)) break;
    const next = await resolveProduct(tree, other);
    if (selects(next)) resolution = next;
  }
  const rule = loadedRule(resolution, found);
  const report = await inspectRule(resolution, rule);
  const diagnostics = resolution.session.diagnostics.filter(
    ({ severity, location }) =>
      severity === "error" || foldersOfRule(rule).some((dir) => location?.file.startsWith(`${dir}/`)),
  );
  return {
    report,
    otherProducts: likely.filter((other) => other !== report.product),
    diagnostics: inReadingOrder(diagnostics),
  };
}

/** The products that have the rule. Those that its `key@product` names, or whose profiles list it, come first. */
function likelyProducts(tree: Tree, rule: FoundRule): string[] {
  const reader = new Reader({ tree });
  const qualifiers = productsNamedIn(reader, rule);
  return rule.products
    .map((product) => {
      const listed = profileFiles(reader, product)
        .flatMap(filesOf)
        .some((file) => textToSearch(reader, file).includes(`- ${rule.id}\n`));
      return { product, score: 2 * Number(qualifiers.has(product.id)) + Number(listed) };
    })
    .sort((a, b) => b.score - a.score)
    .map(({ product }) => product.id);
}
