/**
 * `rule split --copy` makes two standalone rules of one, for trees that upstream's build must read too. `keys.ts`
 * narrows their platforms and gives the copy its CCEs. `oval.ts` renames what the copy's check defines, and
 * `migration.ts` keeps tailorings working where neither rule keeps the id.
 */
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { ruleUnit } from "../../../compiler/load/rule.ts";
import { formatExpression, not } from "../../../model/applicability/expression.ts";
import { blocksAt, blocksOf } from "../../../syntax/edit/blocks.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { findRule } from "../../inspect/find-rule.ts";
import { openPools } from "../cce-pools.ts";
import { Draft } from "../draft.ts";
import { readSourceTexts } from "../mentions/source-texts.ts";
import type { Plan } from "../plan.ts";
import { checkSameMeaning } from "../rename/check.ts";
import { findDerivations } from "../rename/derived-variables.ts";
import {
  checkFileIsUnshared,
  checkIdIsFree,
  copyFolder,
  distinctMentions,
  moveFolder,
  type RuleFolder,
  soleFolderOf,
} from "../rename/folder.ts";
import { checkDerivationsAreUnshared, keepVariables } from "../rename/keep-variables.ts";
import { noteExtenders, reviewMentions, rewriteMentions } from "../rename/rewrite-mentions.ts";
import { sideInJinja, sidesFor } from "../split/boundary.ts";
import { newSideCces } from "../split/cces.ts";
import { canApply } from "../split/platforms.ts";
import { prepareSplit } from "../split/prepare.ts";
import { recordSplit } from "../split/record.ts";
import type { SplitOptions } from "../split/split.ts";
import type { Splitting } from "../split/splitting.ts";
import { isNarrowed, narrowPlatforms, replaceCces } from "./keys.ts";
import { declareHeirs } from "./migration.ts";

/** The old side keeps the id, unless the user names both sides. */
export async function planCopySplit(tree: Tree, options: SplitOptions): Promise<Plan> {
  const found = await findRule(tree, options.rule);
  const rules = askIndex(tree, allRules);
  const draft = new Draft(tree.files.root);
  const rule = soleFolderOf(draft, tree, found);
  checkFileIsUnshared(draft, rules, rule);
  const [variants] = blocksAt(blocksOf(draft.text(rule.file)), "variants");
  if (variants)
    draft.refuse(rule.file, variants.start, "a rule with variants cannot be copied: split it without --copy");
  const splitting = await prepareSplit(tree, draft, found, options, "copies");
  const { inProducts, boundary } = splitting;
  const { sides } = boundary;
  checkBoundary(splitting);

  const texts = readSourceTexts(tree);
  const mentions = distinctMentions(draft, texts, rule);
  const idStays = options.names === undefined;
  reviewMentions(draft, texts, mentions, rule.id, idStays);
  const ids = [idStays ? rule.id : `${rule.id}_${sides.old.name}`, `${rule.id}_${sides.new.name}`] as const;
  const [oldId, newId] = ids;
  for (const id of idStays ? [newId] : ids) checkIdIsFree(draft, tree, texts, rule, id);
  const derivations = await findDerivations(tree, found, rule, texts);
  if (!idStays) checkDerivationsAreUnshared(draft, texts, derivations, rule);

  // To be compared, the rule has to exist under all its ids.
  const trial = new Draft(tree.files.root);
  const pair = [
    idStays ? rule : copyFolder(trial, rule, oldId),
    copyFolder(trial, rule, newId, sides.new.name),
  ];
  const copies = pair.filter((folder) => folder !== rule);
  keepVariables(trial, tree, derivations, rule, copies);
  const lostNames = await checkSameMeaning(tree, trial, found, [rule, ...copies], pair);

  const newer = copyFolder(draft, rule, newId, sides.new.name);
  rewriteMentions(draft, mentions, rule.id, ids, lostNames);
  const older = idStays ? rule : moveFolder(draft, rule, oldId);
  keepVariables(draft, tree, derivations, rule, idStays ? [newer] : [newer, older]);
  noteExtenders(draft, texts, mentions, older.id);
  await narrow(splitting, rule, [
    { folder: older, side: "old" },
    { folder: newer, side: "new" },
  ]);
  const parts = inProducts.map((inProduct) => ({ inProduct, platform: [], cce: inProduct.rule.cce }));
  const cceFor = newSideCces(splitting, parts, openPools(draft, tree, rules), older.file, "copies");
  replaceCces(draft, cceFor, found.summary.products, newer.file);
  recordSplit(draft, tree, rule.id, sides, options, ids);

  if (
    sides.release &&
    inProducts.some((inProduct) => {
      const own = sidesFor(boundary, inProduct.product);
      return canApply(inProduct, not(own.old.expression), not(own.new.expression));
    })
  )
    draft.note(`Neither rule applies to systems without ${formatExpression(sides.release.atom)}.`);
  if (idStays)
    draft.note(
      `A tailoring that names ${rule.id} does not reach ${newer.id}: it has to name both. With --names, it reaches both sides.`,
    );
  else {
    const file = declareHeirs(draft, found.summary.version, rule.id, ids);
    draft.note(
      `Through ${file}, a tailoring that names ${rule.id} can still select, unselect and refine both rules. ` +
        `Upstream's build does not read that file: there, one that names ${rule.id} no longer has any effect.`,
    );
  }
  draft.note(`Both rules check and fix alike so far: put what differs in ${newer.dir}/.`);
  return draft.plan();
}

function checkBoundary({ found, inProducts, boundary }: Splitting): void {
  const empty = (["old", "new"] as const).find(
    (side) => !inProducts.some((each) => canApply(each, sidesFor(boundary, each.product)[side].expression)),
  );
  if (empty)
    throw new UsageError(`--at: this boundary does not cut "${found.id}"`, [
      `it never applies where ${boundary.sides[empty].platform}`,
    ]);
}

/**
 * Narrows the platforms of both rules. Jinja can set platforms in ways that the text does not show, so both are then
 * loaded for each product and checked.
 */
async function narrow(
  { tree, draft, found, inProducts, boundary }: Splitting,
  { file }: RuleFolder,
  halves: readonly { readonly folder: RuleFolder; readonly side: "old" | "new" }[],
): Promise<void> {
  const someHaveNone = inProducts.some(({ rule }) => rule.platforms.length === 0);
  // The copy comes first: until it is edited, its rule.yml may be a link to the same file as the original's.
  for (const { folder, side } of halves.toReversed())
    narrowPlatforms(draft, folder.file, sideInJinja(boundary, side, found.products), someHaveNone);
  await tree.withOverlay(draft.overlay(), async (edited) => {
    for (const { session, product, rule } of inProducts) {
      for (const { folder, side } of halves) {
        const copy = await new Session({ ...session.scope, tree: edited }).run(ruleUnit, folder);
        const { expression, platform } = sidesFor(boundary, product)[side];
        if (copy && isNarrowed(rule, copy, expression)) continue;
        const untouched = new Draft(draft.root);
        untouched.refuse(
          file,
          Math.max(0, untouched.text(file).search(/^platforms?:/m)),
          `cannot add "${platform}" to the platform that ${product.id} gets here`,
          ["write the platforms out, with one for every product, or split without --copy"],
        );
      }
    }
  });
}
