import { type Diagnostic, inReadingOrder } from "../../base/diagnostics/diagnostic.ts";
import { type Resolution, resolveProduct } from "../../compiler/resolve/product.ts";
import { filesIn } from "../../tree/files.ts";
import type { Tree } from "../../tree/tree.ts";
import { findRules, type FoundRule, pickRule } from "./find-rule.ts";
import { loadedRule } from "./guide.ts";
import type { RuleReport } from "./report.ts";
import { inspectRule } from "./rule.ts";

/** Each try resolves a whole product. */
const MAX_TRIES = 3;

export interface Shown {
  readonly report: RuleReport;
  /** The other products whose guide holds the rule. */
  readonly otherProducts: readonly string[];
  /** Errors anywhere in the product can make the report incomplete; warnings count if they are about the rule. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Without a product, it prefers one that selects the rule. A variant's id stands for its rule. */
export async function showRule(tree: Tree, id: string, productId?: string): Promise<Shown> {
  const rules = await findRules(tree);
  const hasVariant = ({ id: base, file }: FoundRule): boolean =>
    id.startsWith(`${base}_`) && (tree.files.text(file) ?? "").includes(`id: ${id.slice(base.length + 1)}\n`);
  const owner = rules.some((rule) => rule.id === id) ? undefined : rules.find(hasVariant);
  const source = owner ?? pickRule(rules, id);
  const likely = likelyProducts(tree, source);
  const selects = ({ profiles, ruleIndex }: Resolution): boolean =>
    profiles.some(({ rules }) => ruleIndex.idsOf(source.id)?.some((each) => rules.has(each)));

  let resolution = await resolveProduct(tree, productId ?? likely[0] ?? "");
  for (const other of productId === undefined ? likely.slice(1, MAX_TRIES) : []) {
    if (selects(resolution)) break;
    const next = await resolveProduct(tree, other);
    if (selects(next)) resolution = next;
  }
  const rule = loadedRule(resolution, source);
  const report = await inspectRule(resolution, rule);
  const diagnostics = resolution.session.diagnostics.filter(
    ({ severity, location }) => severity === "error" || location?.file.startsWith(`${rule.dir}/`),
  );
  return {
    report,
    otherProducts: likely.filter((other) => other !== report.product),
    diagnostics: inReadingOrder(diagnostics),
  };
}

/** Those that the rule's file or their own profiles tie to it come first. */
function likelyProducts({ files }: Tree, { id, file, products }: FoundRule): string[] {
  const qualifiers = new Set(files.text(file)?.match(/(?<=@)[\w-]+(?=:)/g));
  return products
    .map((product) => {
      const profiles = product.profileDirs.flatMap((dir) =>
        filesIn(files, dir, (name) => name.endsWith(".profile")),
      );
      const listed = profiles.some((profile) => files.text(profile)?.includes(`- ${id}\n`));
      return { product, score: 2 * Number(qualifiers.has(product.id)) + Number(listed) };
    })
    .sort((a, b) => b.score - a.score)
    .map(({ product }) => product.id);
}
