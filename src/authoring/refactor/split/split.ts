/**
 * `rule split --at` gives a rule a variant on each side of a boundary, such as a package version.
 *
 * `prepare.ts` reads the boundary and settles its epochs. The rule, or each variant of it, that can apply on both sides
 * is then halved: `platforms.ts` works out the platforms, `cces.ts` the CCEs, and `write-variants.ts` edits the text.
 * `check.ts` confirms that every product still gets the same rule, `scaffold.ts` gives the new side files of its own,
 * and `record.ts` adds to the component's changelog.
 */
import { posix } from "node:path";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { formatExpression, join, not } from "../../../model/applicability/expression.ts";
import { parseExpression } from "../../../model/applicability/parse.ts";
import { foldersOfRule } from "../../../model/content.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";
import { findRule, type FoundRule, type RuleInProduct } from "../../inspect/find-rule.ts";
import { openPools, type TakeCce } from "../cce-pools.ts";
import { Draft } from "../draft.ts";
import { fileForKey } from "../own-files.ts";
import type { Plan } from "../plan.ts";
import { checkFileIsUnshared } from "../rename/folder.ts";
import { type Boundary, entryFor, sidesFor } from "./boundary.ts";
import { newSideCces, type PartInProduct } from "./cces.ts";
import { checkSplit, type VariantSplit } from "./check.ts";
import { bothOf, canApply } from "./platforms.ts";
import { type BoundaryOptions, prepareSplit } from "./prepare.ts";
import { type RecordOptions, recordSplit } from "./record.ts";
import { scaffoldParts, scaffoldVariant } from "./scaffold.ts";
import type { Splitting } from "./splitting.ts";
import {
  copyVariantFiles,
  declareVariants,
  halveVariant,
  type VariantDeclaration,
  writtenPlatforms,
} from "./write-variants.ts";

export interface SplitOptions extends BoundaryOptions, RecordOptions {
  readonly rule: string;
  readonly merged?: boolean;
  /** The folders to scaffold, with commas between them, or true for all. */
  readonly scaffold?: string | boolean;
}

/** What the boundary may divide: a variant, or the whole of a rule that has none. */
interface SplitCandidate {
  readonly variant?: string;
  /** For each product that declares it. */
  readonly parts: PartInProduct[];
}

/** Declares the variants on the two sides of a boundary in the rule's own file, or refines those that it has. */
export async function planSplit(tree: Tree, options: SplitOptions): Promise<Plan> {
  const scaffolded = scaffoldParts(options.scaffold);
  const found = await findRule(tree, options.rule);
  const rules = askIndex(tree, allRules);
  const draft = new Draft(tree.files.root);
  const file = fileForKey(tree, found, "variants");
  checkFileIsUnshared(draft, rules, { id: found.id, file });
  const splitting = await prepareSplit(tree, draft, found, options, "variants");
  const { inProducts, boundary } = splitting;
  const { sides } = boundary;

  const mode = modeOf(draft, found.id, file, inProducts, options);
  const candidates = candidatesOf(inProducts);
  const halved = candidates.filter(
    (candidate) => appliesOn(candidate, boundary, "old") && appliesOn(candidate, boundary, "new"),
  );
  if (halved.length === 0) throw uselessBoundaryError(found, candidates, boundary);

  const takeCce = openPools(draft, tree, rules);
  const splits = halved.map(({ variant: from, parts }): VariantSplit => ({
    from,
    old: { name: from ?? sides.old.name, ...platformsOf(splitting, file, from, "old") },
    new: {
      name: halved.length > 1 ? `${from}_${sides.new.name}` : sides.new.name,
      ...platformsOf(splitting, file, from, "new"),
      cces:
        mode === "split"
          ? ccesOf(parts, newSideCces(splitting, parts, takeCce, file, "variants"))
          : new Map(),
    },
  }));
  checkNames(found, rules, candidates, splits);
  for (const split of splits) writeSplit(draft, found, file, mode, split);
  await checkSplit(tree, draft, found, inProducts, splits);
  recordSplit(draft, tree, found.id, sides, options);
  noteGap(splitting, halved);
  for (const { from, old, new: half } of splits) {
    const folder = `${posix.dirname(file)}/variants/${half.name}`;
    if (from) draft.note(`The variant "${from}" keeps its id, and now applies where ${old.platform}.`);
    if (scaffolded.length > 0) await scaffoldVariant(splitting, half.name, folder, scaffolded);
    else
      draft.note(
        `"${half.name}" does what "${old.name}" does: override keys under it, or add files in ${folder}/.`,
      );
  }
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
  const candidates = new Map<string | undefined, SplitCandidate>();
  for (const inProduct of inProducts) {
    for (const variant of inProduct.rule.polymorphism?.variants ?? [undefined]) {
      const alternatives = variant?.platforms.map(({ text }) => parseExpression(text));
      const platform = alternatives ? [join("or", alternatives)] : [];
      const candidate = candidates.get(variant?.name) ?? { variant: variant?.name, parts: [] };
      candidate.parts.push({ inProduct, platform, cce: (variant ?? inProduct).rule.cce });
      candidates.set(variant?.name, candidate);
    }
  }
  return [...candidates.values()];
}

function appliesOn({ parts }: SplitCandidate, boundary: Boundary, side: "old" | "new"): boolean {
  return parts.some(({ inProduct, platform }) =>
    canApply(inProduct, ...platform, sidesFor(boundary, inProduct.product)[side].expression),
  );
}

function uselessBoundaryError(
  { id }: FoundRule,
  candidates: readonly SplitCandidate[],
  boundary: Boundary,
): UsageError {
  const notes = candidates.map((candidate) => {
    const empty = boundary.sides[appliesOn(candidate, boundary, "old") ? "new" : "old"];
    return `${candidate.variant ? `the variant "${candidate.variant}"` : "it"} never applies where ${empty.platform}`;
  });
  return new UsageError(`--at: this boundary does not cut "${id}"`, notes);
}

/** The platforms of one half. A product has its own if it has its own boundary, or had its own platform before. */
function platformsOf(
  { draft, found, inProducts, boundary }: Splitting,
  file: string,
  variant: string | undefined,
  side: "old" | "new",
): Pick<VariantDeclaration, "platform" | "platformFor"> {
  const written = variant === undefined ? undefined : writtenPlatforms(draft, file, variant);
  const theories = inProducts.map(({ knowledge }) => knowledge.theory);
  const platformOf = (lineage: readonly string[]): string => {
    const { expression, platform } = sidesFor(boundary, { lineage })[side];
    if (!written) return platform;
    const own = entryFor(written.byProduct, lineage);
    const before = join("or", (own === undefined ? written.usual : [own]).map(parseExpression));
    const its = inProducts.find(({ product }) => product.id === lineage[0])?.knowledge.theory;
    return formatExpression(bothOf(before, expression, its ? [its] : theories));
  };
  const ids = new Set([...(written?.byProduct.keys() ?? []), ...boundary.byProduct.keys()]);
  const lineageOf = (id: string): readonly string[] =>
    found.summary.products.find((product) => product.id === id)?.lineage ?? [id];
  const differing = [...ids]
    .map(lineageOf)
    .filter((lineage) => platformOf(lineage) !== platformOf(lineage.slice(1)));
  return {
    platform: platformOf([]),
    platformFor: new Map(differing.map((lineage) => [lineage[0] ?? "", platformOf(lineage)])),
  };
}

/** A product that shares the rule's CCE with one that it extends shares the new side's too. */
function ccesOf(parts: readonly PartInProduct[], cceFor: TakeCce): Map<string, string> {
  const cces = new Map<string, string>();
  const depthOf = ({ inProduct }: PartInProduct): number => inProduct.product.lineage.length;
  for (const {
    inProduct: { product },
    cce,
  } of parts.toSorted((a, b) => depthOf(a) - depthOf(b))) {
    const parent = parts.find(({ inProduct }) => inProduct.product.id === product.lineage[1]);
    if (parent?.cce === cce && entryFor(cces, product.lineage)) continue;
    const taken = cceFor(product);
    if (taken) cces.set(product.id, taken);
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
    if (candidates.some(({ variant }) => variant === name))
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

function noteGap({ draft, found, boundary }: Splitting, halved: readonly SplitCandidate[]): void {
  for (const { inProduct, platform } of halved.flatMap(({ parts }) => parts)) {
    const { old, new: current, release } = sidesFor(boundary, inProduct.product);
    if (release && canApply(inProduct, ...platform, not(old.expression), not(current.expression)))
      draft.note(`${found.id} no longer applies to systems without ${formatExpression(release.atom)}.`);
  }
}
