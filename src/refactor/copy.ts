import { type Expression, formatExpression } from "../applicability/expression.ts";
import { type Tree, withTree } from "../load/tree.ts";
import type { Product } from "../model/content.ts";
import { blocksAt, blocksOf } from "./blocks.ts";
import { isNarrowed, narrowPlatforms, platformsByProduct, replaceCces } from "./copy-keys.ts";
import type { Draft } from "./draft.ts";
import { findMentions, readSourceTexts } from "./mentions.ts";
import { checkSameMeaning, sessionsFor } from "./rename-check.ts";
import { checkIdIsFree, copyFolder, folderOf, type RuleFolder } from "./rename-folder.ts";
import { noteExtenders, reviewMentions, rewriteMentions } from "./rename-mentions.ts";

export interface CopySide {
  /** What is added to the rule's id. An old side without a name keeps the id. */
  readonly name?: string;
  readonly platform: Expression;
}

/** Makes two standalone rules of one, and returns their ids. */
export async function copySplit(
  draft: Draft,
  tree: Tree,
  products: readonly Product[],
  file: string,
  [oldSide, newSide]: readonly [CopySide, Required<CopySide>],
): Promise<[string, string]> {
  const rule = folderOf(file, draft.text(file));
  const blocks = blocksOf(draft.text(file));
  const [variants] = blocksAt(blocks, "variants");
  if (variants) draft.refuse(file, variants.start, "a rule with variants cannot be copied: split it without --copy");

  const texts = readSourceTexts(tree, products);
  const mentions = findMentions(texts, rule);
  reviewMentions(draft, texts, mentions, rule.id, oldSide.name === undefined);
  const copy = (name: string, suffix?: string): RuleFolder => {
    checkIdIsFree(draft, texts, rule, `${rule.id}_${name}`);
    return copyFolder(draft, rule, `${rule.id}_${name}`, suffix);
  };
  const older = oldSide.name === undefined ? rule : copy(oldSide.name);
  const newer = copy(newSide.name, newSide.name);
  const copies = older === rule ? [newer] : [older, newer];
  const lostNames = await checkSameMeaning(draft, products, [rule, ...copies], [older, newer]);

  // The rule's own mentions of itself are prose, so these edits do not touch the folders.
  rewriteMentions(draft, mentions, rule.id, [older.id, newer.id], lostNames);
  noteExtenders(draft, texts, mentions, older.id);
  replaceCces(draft, tree, products, newer.file);

  const before = await platformsByProduct(await sessionsFor(tree, products, rule), rule);
  const sides = [[older, oldSide.platform], [newer, newSide.platform]] as const;
  for (const [folder, platform] of sides)
    narrowPlatforms(draft, folder.file, platform, before.some((platforms) => platforms?.length === 0));
  await withTree(draft.root, { overlay: draft.overlay() }, async (edited) => {
    const sessions = await sessionsFor(edited, products, rule);
    for (const [folder, platform] of sides) {
      const after = await platformsByProduct(sessions, folder);
      const wrong = sessions.find((_, index) => {
        const [was, is] = [before[index], after[index]];
        return was && !(is && isNarrowed(was, is, platform));
      });
      if (!wrong) continue;
      // The place is in the file as the user has it.
      draft.write(file, texts.get(file) ?? "");
      draft.refuse(
        file,
        blocks.find(({ key }) => key.startsWith("platform"))?.start ?? 0,
        `cannot add "${formatExpression(platform)}" to the platform that ${wrong.product("id")} gets here`,
        ["write the platforms out, with one for every product, or split without --copy"],
      );
    }
  });

  if (older !== rule) for (const path of draft.filesBelow(rule.dir)) draft.remove(path);
  draft.note(
    older === rule
      ? `A tailoring that names ${rule.id} does not reach ${newer.id}: tell its users to name both.`
      : `A tailoring that names ${rule.id} no longer has any effect: tell its users to name ${older.id} and ${newer.id}.`,
  );
  draft.note(`Both rules still check and fix alike. Put what differs in ${newer.dir}, and in its tests.`);
  return [older.id, newer.id];
}
