import { posix } from "node:path";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { type Expression, formatExpression, join, not } from "../../../model/applicability/expression.ts";
import { parseExpression } from "../../../model/applicability/parse.ts";
import { foldersOfRule, type Variant } from "../../../model/content.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import { Tree } from "../../../tree/tree.ts";
import { findRule, type FoundRule, type RuleInProduct, viewRule } from "../../inspect/find-rule.ts";
import { openPools, type TakeCce } from "../cce-pools.ts";
import { Draft } from "../draft.ts";
import { fileForKey } from "../own-files.ts";
import type { Plan } from "../plan.ts";
import { checkFileIsUnshared } from "../rename/folder.ts";
import { checkSides, type Side, type Sides, sidesOf } from "../sides.ts";
import { checkSplit, type Cut } from "./check.ts";
import { bothOf, canApply } from "./halves.ts";
import { type RecordOptions, recordSplit } from "./record.ts";
import { declareVariants, halveVariant } from "./text.ts";

export interface SplitOptions extends RecordOptions {
  readonly rule: string;
  readonly at: string;
  readonly names?: string;
  readonly merged?: boolean;
}

/** A part of the rule that the boundary may cut: a variant, or all of a plain rule. */
interface Piece {
  readonly variant?: Variant;
  /** None for a plain rule. */
  readonly platform: readonly Expression[];
  /** The products that declare it, each with its CCE there. */
  readonly holders: { readonly view: RuleInProduct; readonly cce?: string }[];
}

/** Declares the variants on the two sides of a boundary in the rule's own file, or refines those that it has. */
export async function planSplit(tree: Tree, options: SplitOptions): Promise<Plan> {
  const sides = sidesOf(options.at, options.names);
  const found = await findRule(tree, options.rule);
  const rules = askIndex(tree, allRules);
  const views = await viewRule(tree, found, [options.at]);
  if (views.length === 0) throw new UsageError(`no product has the rule "${found.id}", as it is unfinished`);
  for (const { platforms } of views) checkSides(sides, platforms.items);

  const draft = new Draft(tree.files.root);
  checkFileIsUnshared(draft, rules, { id: found.id, file: fileForKey(tree, found, "variants") });
  const file = fileForKey(tree, found, "variants");
  const mode = modeOf(draft, found.id, file, views, options);
  const pieces = piecesOf(views);
  const halved = pieces.filter((piece) => isLive(piece, sides.old) && isLive(piece, sides.new));
  if (halved.length === 0) throw cutsNothing(found, pieces, sides);

  const takeCce = openPools(draft, tree, rules);
  const cuts = halved.map((piece): Cut => {
    const from = piece.variant?.name;
    const theories = views.map(({ knowledge }) => knowledge.theory);
    const narrowed = ({ expression, platform }: Side): string =>
      piece.platform[0] ? formatExpression(bothOf(piece.platform[0], expression, theories)) : platform;
    return {
      from,
      old: { name: from ?? sides.old.name, platform: narrowed(sides.old) },
      new: {
        name: halved.length > 1 ? `${from}_${sides.new.name}` : sides.new.name,
        platform: narrowed(sides.new),
        cces: mode === "split" ? takeCces(takeCce, piece, sides) : new Map(),
      },
    };
  });
  checkNames(found, rules, pieces, cuts);
  for (const cut of cuts) write(draft, found, file, mode, cut);
  await checkSplit(tree, draft, found, views, cuts);
  recordSplit(draft, tree, found.id, sides, options);
  noteConsequences(draft, found, halved, sides, cuts);
  return draft.plan();
}

function modeOf(
  draft: Draft,
  id: string,
  file: string,
  views: readonly RuleInProduct[],
  options: SplitOptions,
): string {
  const [mode, other] = new Set(views.map(({ rule }) => rule.polymorphism?.mode ?? "plain"));
  if (other) {
    const offset = Math.max(0, draft.text(file).search(/^variants:/m));
    draft.refuse(file, offset, `this rule is ${mode} for some products and ${other} for others`);
  }
  if (mode === "split" && options.merged)
    throw new UsageError(`"${id}" is split already, and --merged would drop the ids of its variants`);
  return mode === "merged" || options.merged ? "merged" : "split";
}

function piecesOf(views: readonly RuleInProduct[]): Piece[] {
  const pieces = new Map<string, Piece>();
  for (const view of views) {
    for (const variant of view.rule.polymorphism?.variants ?? [undefined]) {
      const alternatives = variant?.platforms.map(({ text }) => parseExpression(text));
      const platform = alternatives ? [join("or", alternatives)] : [];
      // Jinja can give one variant another platform for another product.
      const key = [variant?.name, ...platform.map(formatExpression)].join(" ");
      const piece = pieces.get(key) ?? { variant, platform, holders: [] };
      piece.holders.push({ view, cce: (variant ?? view).rule.cce });
      pieces.set(key, piece);
    }
  }
  return [...pieces.values()];
}

function isLive({ holders, platform }: Piece, { expression }: Side): boolean {
  return holders.some(({ view }) => canApply(view, ...platform, expression));
}

function cutsNothing({ id }: FoundRule, pieces: readonly Piece[], sides: Sides): UsageError {
  const notes = pieces.map((piece) => {
    const empty = isLive(piece, sides.old) ? sides.new : sides.old;
    return `${piece.variant ? `the variant "${piece.variant.name}"` : "it"} never applies where ${empty.platform}`;
  });
  return new UsageError(`--at: this boundary does not cut "${id}"`, notes);
}

/** No CCE is spent on a product to which the new side cannot apply. */
function takeCces(takeCce: TakeCce, { holders, platform }: Piece, sides: Sides): Map<string, string> {
  const cces = new Map<string, string>();
  for (const { view, cce } of holders) {
    const taken = cce && canApply(view, ...platform, sides.new.expression) && takeCce(view.product);
    if (taken) cces.set(view.product.id, taken);
  }
  return cces;
}

function checkNames(
  { id }: FoundRule,
  rules: readonly SourceFile[],
  pieces: readonly Piece[],
  cuts: readonly Cut[],
): void {
  const advice = ["choose other names with --names"];
  for (const { name } of cuts.flatMap((cut) => (cut.from ? [cut.new] : [cut.old, cut.new]))) {
    if (pieces.some(({ variant }) => variant?.name === name))
      throw new UsageError(`"${id}" has a variant "${name}" already`, advice);
    const taken = rules.find((rule) => rule.id === `${id}_${name}`);
    if (taken) throw new UsageError(`the id "${taken.id}" is taken by ${taken.file}`, advice);
  }
}

function write(draft: Draft, rule: FoundRule, file: string, mode: string, cut: Cut): void {
  // A folder that was lying there would silently become part of the variant.
  for (const { name } of cut.from ? [cut.new] : [cut.old, cut.new]) {
    const [stray] = foldersOfRule(rule).flatMap((dir) => draft.filesBelow(`${dir}/variants/${name}`));
    if (stray) throw new UsageError(`${stray} would become part of "${name}"`, ["move it away first"]);
  }
  if (!cut.from) return declareVariants(draft, file, mode, [{ ...cut.old, cces: new Map() }, cut.new]);
  halveVariant(draft, file, cut.old, cut.new);
  for (const dir of foldersOfRule(rule))
    draft.copy(`${dir}/variants/${cut.from}`, `${posix.dirname(file)}/variants/${cut.new.name}`);
}

function noteConsequences(
  draft: Draft,
  found: FoundRule,
  pieces: readonly Piece[],
  sides: Sides,
  cuts: readonly Cut[],
): void {
  const neither = [not(sides.old.expression), not(sides.new.expression)];
  const uncovered = pieces.some(({ holders, platform }) =>
    holders.some(({ view }) => canApply(view, ...platform, ...neither)),
  );
  if (uncovered && sides.release)
    draft.note(`${found.id} no longer applies to systems without ${formatExpression(sides.release.atom)}.`);
  for (const { holders, platform } of pieces) {
    const moved = holders.filter(
      ({ view, cce }) =>
        cce && canApply(view, ...platform) && !canApply(view, ...platform, sides.old.expression),
    );
    for (const { view, cce } of moved)
      draft.note(`Only the new side applies to ${view.product.id}, so ${cce} leaves its data stream.`);
  }
  for (const { from, old, new: half } of cuts) {
    if (from) draft.note(`The variant "${from}" keeps its id, and now applies where ${old.platform}.`);
    draft.note(
      `"${half.name}" does what "${old.name}" does: override keys under it, or add files in ${foldersOfRule(found)[0]}/variants/${half.name}/.`,
    );
  }
}
