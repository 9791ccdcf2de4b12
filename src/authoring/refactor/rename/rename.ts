/**
 * `rule rename` moves a rule's folder, and rewrites the places that name it (`rewrite-mentions.ts`). Templates
 * derive paths and keys from the id, so `check.ts` first makes sure that the rule checks and fixes the same under
 * its new id. A variable that is named for the old id stays the rule's (`keep-variables.ts`).
 */
import { formerIdsIn } from "../../../model/migrations/formerly.ts";
import { type Block, blocksAt, blocksOf, unquote } from "../../../syntax/edit/blocks.ts";
import { commentsIn, replaceMember } from "../../../syntax/edit/collections.ts";
import { endOfValue } from "../../../syntax/edit/members.ts";
import { hasTags } from "../../../syntax/jinja/tags.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { findRule } from "../../inspect/find-rule.ts";
import { Draft } from "../draft.ts";
import { addKey, editFile } from "../edit-yaml.ts";
import { readSourceTexts } from "../mentions/source-texts.ts";
import type { Plan } from "../plan.ts";
import { checkSameMeaning } from "./check.ts";
import { findDerivations } from "./derived-variables.ts";
import {
  checkFileIsUnshared,
  checkIdIsFree,
  copyFolder,
  distinctMentions,
  moveFolder,
  type RuleFolder,
  soleFolderOf,
} from "./folder.ts";
import { checkDerivationsAreUnshared, keepVariables } from "./keep-variables.ts";
import { reviewMentions, rewriteMentions } from "./rewrite-mentions.ts";

export interface RenameOptions {
  readonly from: string;
  readonly to: string;
  /** Whether the rule remembers its old id. It does by default. */
  readonly formerly?: boolean;
}

export async function planRename(tree: Tree, { from, to, formerly = true }: RenameOptions): Promise<Plan> {
  const found = await findRule(tree, from);
  const rules = askIndex(tree, allRules);
  const draft = new Draft(tree.files.root);
  const rule = soleFolderOf(draft, tree, found);
  const texts = readSourceTexts(tree);
  checkIdIsFree(draft, tree, texts, rule, to);
  for (const name of rule.variants) checkIdIsFree(draft, tree, texts, rule, `${to}_${name}`);
  const mentions = distinctMentions(draft, texts, rule);
  reviewMentions(draft, texts, mentions, rule.id, false);
  if (formerly) checkFileIsUnshared(draft, rules, rule);
  const derivations = await findDerivations(tree, found, rule, texts);
  checkDerivationsAreUnshared(draft, texts, derivations, rule);

  // To be compared, the rule has to exist under both ids.
  const trial = new Draft(tree.files.root);
  const copy = copyFolder(trial, rule, to);
  keepVariables(trial, tree, derivations, rule, [copy]);
  const lostNames = await checkSameMeaning(tree, trial, found, [rule, copy], [copy]);

  rewriteMentions(draft, mentions, rule.id, [to], lostNames);
  const oldIds = rewriteFormerly(draft, rule, to, formerly);
  const renamed = moveFolder(draft, rule, to);
  keepVariables(draft, tree, derivations, rule, [renamed]);
  noteTailorings(draft, rule, renamed, oldIds);
  return draft.plan();
}

/** Returns the ids that the rule now remembers. A rule that takes back an old id no longer lists it. */
function rewriteFormerly(draft: Draft, { id, file }: RuleFolder, newId: string, remember: boolean): string[] {
  const [key, duplicate] = blocksAt(blocksOf(draft.text(file)), "formerly");
  const source = key ? draft.text(file).slice(key.valueStart, key.end) : "";
  if (key && (duplicate || key.conditions.length > 0 || hasTags(source)))
    draft.refuse(file, key.start, 'cannot add to a "formerly" that depends on Jinja');
  const known = formerIdsIn(draft.text(file));
  const ids = [...known.filter((each) => each !== newId), ...(remember ? [id] : [])];

  const line = `formerly: [${ids.join(", ")}]`;
  const withComments = (text: string, list: Block): string =>
    [...commentsIn(text.slice(list.valueStart, endOfValue(text, list))), line].join("\n");
  if (key) editFile(draft, file, (text) => replaceMember(text, key, withComments(text, key)));
  else if (remember) addKey(draft, file, line, ["title"]);
  return ids;
}

function noteTailorings(
  draft: Draft,
  rule: RuleFolder,
  renamed: RuleFolder,
  oldIds: readonly string[],
): void {
  const [mode] = blocksAt(blocksOf(draft.text(renamed.file)), "polymorphism");
  const isSplit = rule.variants.length > 0 && unquote(mode?.value ?? "") !== "merged";
  const onGroups = isSplit ? oldIds : oldIds.slice(0, -1);
  if (!oldIds.includes(rule.id)) draft.note(`A tailoring that names ${rule.id} no longer has any effect.`);
  else if (!isSplit)
    draft.note(`A tailoring that names ${rule.id} can still select, unselect and refine the rule.`);
  if (onGroups.length > 0)
    draft.note(
      `A tailoring that names ${onGroups.join(" or ")} can turn the rule off, but no longer select or refine it.`,
    );
  if (isSplit)
    draft.note(
      `A tailoring that names a variant, such as ${rule.id}_${rule.variants[0]}, no longer has any effect.`,
    );
  draft.note(`Results, "oscap --rule" and Ansible tags know only ${renamed.id}.`);
}
