/**
 * `rule split --at` gives a rule a variant on each side of a boundary, such as a package version.
 *
 * It halves the rule, or each variant of it, that can apply on both sides. `platforms.ts` works out the platforms,
 * `write-variants.ts` edits the text, `check.ts` confirms that every product still gets the same rule, and
 * `record.ts` adds to the component's changelog.
 */
import { posix } from "node:path";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { type Expression, formatExpression, join, not } from "../../../model/applicability/expression.ts";
import { parseExpression } from "../../../model/applicability/parse.ts";
import { foldersOfRule, type Variant } from "../../../model/content.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";
import { findRule, type FoundRule, type RuleInProduct, loadRuleInProducts } from "../../inspect/find-rule.ts";
import { openPools, type TakeCce } from "../cce-pools.ts";
import { Draft } from "../draft.ts";
import { fileForKey } from "../own-files.ts";
import type { Plan } from "../plan.ts";
import { checkFileIsUnshared } from "../rename/folder.ts";
import { checkSides, type Side, type Sides, sidesOf } from "../sides.ts";
import { checkSplit, type VariantSplit } from "./check.ts";
import { bothOf, canApply } from "./platforms.ts";
import { type RecordOptions, recordSplit } from "./record.ts";
import { copyVariantFiles, declareVariants, halveVariant } from "./write-variants.ts";

export interface SplitOptions extends RecordOptions {
  readonly rule: string;
  readonly at: string;
  readonly names?: string;
  readonly merged?: boolean;
}

/** What the boundary may divide: a variant, or the whole of a rule that has none. */
interface SplitCandidate {
  readonly variant?: Variant;
  /** None for a plain rule. */
  readonly platform: readonly Expression[];
  /** The products that declare it, each with its CCE there. */
  readonly products: { readonly inProduct: RuleInProduct; readonly cce?: string }[];
}

/** Declares the variants on the two sides of a boundary in the rule's own file, or refines those that it has. */
export async function planSplit(tree: Tree, options: SplitOptions): Promise<Plan> {
  const sides = sidesOf(options.at, options.names);
  const found = await findRule(tree, options.rule);
  const rules = askIndex(tree, allRules);
  const inProducts = await loadRuleInProducts(tree, found, [options.at]);
  if (inProducts.length === 0)
    throw new UsageError(`no product has the rule "${found.id}", as it is unfinished`);
  for (const { platforms } of inProducts) checkSides(sides, platforms.items);

  const draft = new Draft(tree.files.root);
  const file = fileForKey(tree, found, "variants");
  checkFileIsUnshared(draft, rules, { id: found.id, file });
  const mode = modeOf(draft, found.id, file, inProducts, options);
  const candidates = candidatesOf(inProducts);
  const halved = candidates.filter(
    (candidate) => appliesOn(candidate, sides.old) && appliesOn(candidate, sides.new),
  );
  if (halved.length === 0) throw uselessBoundaryError(found, candidates, sides);

  const takeCce = openPools(draft, tree, rules);
  const splits = halved.map((candidate): VariantSplit => {
    const from = candidate.variant?.name;
    const theories = inProducts.map(({ knowledge }) => knowledge.theory);
    const narrowed = ({ expression, platform }: Side): string =>
      candidate.platform[0]
        ? formatExpression(bothOf(candidate.platform[0], expression, theories))
        : platform;
    return {
      from,
      old: { name: from ?? sides.old.name, platform: narrowed(sides.old) },
      new: {
        name: halved.length > 1 ? `${from}_${sides.new.name}` : sides.new.name,
        platform: narrowed(sides.new),
        cces: mode === "split" ? takeCces(takeCce, candidate, sides) : new Map(),
      },
    };
  });
  checkNames(found, rules, candidates, splits);
  for (const split of splits) writeSplit(draft, found, file, mode, split);
  await checkSplit(tree, draft, found, inProducts, splits);
  recordSplit(draft, tree, found.id, sides, options);
  noteConsequences(draft, found, halved, sides, splits);
  return draft.plan();
}

function modeOf(
  draft: Draft,
  id: string,
  file: string,
  inProducts: readonly RuleInProduct[],
  options: SplitOptions,
): string {
  const [mode, other] = new Set(inProducts.map(({ rule }) => rule.polymorphism?.mode ?? "plain"));
  if (other) {
    const offset = Math.max(0, draft.text(file).search(/^variants:/m));
    draft.refuse(file, offset, `this rule is ${mode} for some products and ${other} for others`);
  }
  if (mode === "split" && options.merged)
    throw new UsageError(`"${id}" is split already, and --merged would drop the ids of its variants`);
  return mode === "merged" || options.merged ? "merged" : "split";
}

function candidatesOf(inProducts: readonly RuleInProduct[]): SplitCandidate[] {
  const candidates = new Map<string, SplitCandidate>();
  for (const inProduct of inProducts) {
    for (const variant of inProduct.rule.polymorphism?.variants ?? [undefined]) {
      const alternatives = variant?.platforms.map(({ text }) => parseExpression(text));
      const platform = alternatives ? [join("or", alternatives)] : [];
      // Jinja can give one variant another platform for another product.
      const key = [variant?.name, ...platform.map(formatExpression)].join(" ");
      const candidate = candidates.get(key) ?? { variant, platform, products: [] };
      candidate.products.push({ inProduct, cce: (variant ?? inProduct).rule.cce });
      candidates.set(key, candidate);
    }
  }
  return [...candidates.values()];
}

function appliesOn({ products, platform }: SplitCandidate, { expression }: Side): boolean {
  return products.some(({ inProduct }) => canApply(inProduct, ...platform, expression));
}

function uselessBoundaryError(
  { id }: FoundRule,
  candidates: readonly SplitCandidate[],
  sides: Sides,
): UsageError {
  const notes = candidates.map((candidate) => {
    const empty = appliesOn(candidate, sides.old) ? sides.new : sides.old;
    return `${candidate.variant ? `the variant "${candidate.variant.name}"` : "it"} never applies where ${empty.platform}`;
  });
  return new UsageError(`--at: this boundary does not cut "${id}"`, notes);
}

/** No CCE is spent on a product to which the new side cannot apply. */
function takeCces(
  takeCce: TakeCce,
  { products, platform }: SplitCandidate,
  sides: Sides,
): Map<string, string> {
  const cces = new Map<string, string>();
  for (const { inProduct, cce } of products) {
    const taken = cce && canApply(inProduct, ...platform, sides.new.expression) && takeCce(inProduct.product);
    if (taken) cces.set(inProduct.product.id, taken);
  }
  return cces;
}

function checkNames(
  { id }: FoundRule,
  rules: readonly SourceFile[],
  candidates: readonly SplitCandidate[],
  splits: readonly VariantSplit[],
): void {
  const advice = ["choose other names with --names"];
  for (const { name } of splits.flatMap((split) => (split.from ? [split.new] : [split.old, split.new]))) {
    if (candidates.some(({ variant }) => variant?.name === name))
      throw new UsageError(`"${id}" has a variant "${name}" already`, advice);
    const taken = rules.find((rule) => rule.id === `${id}_${name}`);
    if (taken) throw new UsageError(`the id "${taken.id}" is taken by ${taken.file}`, advice);
  }
}

function writeSplit(draft: Draft, rule: FoundRule, file: string, mode: string, split: VariantSplit): void {
  // A folder that was lying there would silently become part of the variant.
  for (const { name } of split.from ? [split.new] : [split.old, split.new]) {
    const [stray] = foldersOfRule(rule).flatMap((dir) => draft.filesBelow(`${dir}/variants/${name}`));
    if (stray) throw new UsageError(`${stray} would become part of "${name}"`, ["move it away first"]);
  }
  if (!split.from) return declareVariants(draft, file, mode, [{ ...split.old, cces: new Map() }, split.new]);
  halveVariant(draft, file, split.old, split.new);
  copyVariantFiles(draft, rule, split.from, `${posix.dirname(file)}/variants/${split.new.name}`);
}

function noteConsequences(
  draft: Draft,
  found: FoundRule,
  candidates: readonly SplitCandidate[],
  sides: Sides,
  splits: readonly VariantSplit[],
): void {
  const neither = [not(sides.old.expression), not(sides.new.expression)];
  const uncovered = candidates.some(({ products, platform }) =>
    products.some(({ inProduct }) => canApply(inProduct, ...platform, ...neither)),
  );
  if (uncovered && sides.release)
    draft.note(`${found.id} no longer applies to systems without ${formatExpression(sides.release.atom)}.`);
  for (const { products, platform } of candidates) {
    const moved = products.filter(
      ({ inProduct, cce }) =>
        cce && canApply(inProduct, ...platform) && !canApply(inProduct, ...platform, sides.old.expression),
    );
    for (const { inProduct, cce } of moved)
      draft.note(`Only the new side applies to ${inProduct.product.id}, so ${cce} leaves its data stream.`);
  }
  for (const { from, old, new: half } of splits) {
    if (from) draft.note(`The variant "${from}" keeps its id, and now applies where ${old.platform}.`);
    draft.note(
      `"${half.name}" does what "${old.name}" does: override keys under it, or add files in ${foldersOfRule(found)[0]}/variants/${half.name}/.`,
    );
  }
}
