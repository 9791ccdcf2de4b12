/** Does what has to follow when edits change what the profiles of a product select. */
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { append } from "../../../base/multimap.ts";
import { type Resolution, resolveReached } from "../../../compiler/resolve/product.ts";
import { type ResolvedProfile, rulesIn, sourceIdOf } from "../../../model/resolved.ts";
import { reasonOfSkip, skipsOf } from "../../../model/skipped-rules.ts";
import { PINNED_PROFILES } from "../../../model/upstream/names.ts";
import type { Tree } from "../../../tree/tree.ts";
import { throwErrorsOfEdit } from "../build-edited-rule.ts";
import type { Draft } from "../draft.ts";
import { isSorted, pinnedEntries, writePinnedEntries } from "../mentions/pinned-profiles.ts";
import { selectRule } from "./selection.ts";

/**
 * A rule that no profile selects any more would leave the data stream and break tailorings, so a hidden profile takes
 * it. The pinned profiles then gain and lose what their profiles did. Returns the profiles as they are after the edits.
 */
export async function followSelections(
  tree: Tree,
  draft: Draft,
  product: string,
): Promise<readonly ResolvedProfile[]> {
  const before = await resolveReached(tree, product);
  before.session.throwErrors();
  const resolveEdited = <T>(use: (after: Resolution) => T): Promise<T> =>
    tree.withOverlay(draft.overlay(), async (edited) => {
      const after = await resolveReached(edited, product);
      throwErrorsOfEdit(after);
      return use(after);
    });

  // Each round keeps one rule: the next has to see the hidden profile that this one may have made.
  const kept = new Set<string>();
  for (;;) {
    const profiles = await resolveEdited((after) => {
      const shipped = shippedBy(after);
      const dropped = [...shippedBy(before)].find((id) => !shipped.has(id));
      if (dropped === undefined) {
        updatePinnedProfiles(draft, before, after);
        warnOfNewSkips(draft, before, after);
        return after.profiles;
      }
      if (kept.has(dropped))
        throw new UsageError(`"${dropped}" would leave the data stream of ${product}`, [
          "its hidden profile does not take the rule: select it in a profile first",
        ]);
      kept.add(dropped);
      selectRule(draft, after, dropped);
      return undefined;
    });
    if (profiles) return profiles;
  }
}

/** A rule that leaves or joins a profile can switch off others there, through `requires` and `conflicts`. */
function warnOfNewSkips(draft: Draft, before: Resolution, after: Resolution): void {
  const profilesByReason = new Map<string, string[]>();
  // A hidden profile only keeps rules in the data stream, and is not meant to be scanned.
  for (const profile of after.profiles.filter(({ hidden }) => !hidden)) {
    const earlier = before.profiles.find(({ id }) => id === profile.id);
    const known = earlier ? skipsOf(before, earlier).map(reasonOfSkip) : [];
    for (const reason of skipsOf(after, profile).map(reasonOfSkip))
      if (!known.includes(reason)) append(profilesByReason, reason, profile.id);
  }
  for (const [reason, profiles] of profilesByReason)
    draft.warn(
      `A scan of ${after.sources.product.id} will skip a selected rule in ${profiles.join(", ")}: ${reason}.`,
    );
}

/** For each rule in a data stream, the id that it has in the tree. The variants of a split rule share one. */
function sourceIdsIn(resolution: Resolution): Map<string, string> {
  return new Map(rulesIn(resolution).map((rule) => [rule.id, sourceIdOf(rule)]));
}

function shippedBy(resolution: Resolution): Set<string> {
  const sourceIds = sourceIdsIn(resolution);
  return new Set(resolution.profiles.flatMap(({ rules }) => [...rules].map((id) => sourceIds.get(id) ?? id)));
}

/** The lines that the rules of a profile have in its pinned file. */
function entriesOf(resolution: Resolution, profileId: string): Set<string> {
  const sourceIds = sourceIdsIn(resolution);
  const profile = resolution.profiles.find(({ id }) => id === profileId);
  return new Set(
    [...(profile?.rules ?? [])].flatMap((id) => {
      const refinements = Object.entries(profile?.refinements.get(id) ?? {});
      const name = sourceIds.get(id) ?? id;
      return [name, ...refinements.map(([key, value]) => `${name}.${key}=${value}`)];
    }),
  );
}

/** Only the difference is applied, so a file that was out of date before still shows that. */
function updatePinnedProfiles(draft: Draft, before: Resolution, after: Resolution): void {
  for (const { id } of after.profiles) {
    const file = `${PINNED_PROFILES}/${after.sources.product.id}/${id}.profile`;
    if (!draft.exists(file)) continue;
    const [was, is] = [entriesOf(before, id), entriesOf(after, id)];
    const pinned = pinnedEntries(draft, file);
    const kept = pinned.filter((entry) => is.has(entry) || !was.has(entry));
    const added = [...is].filter((entry) => !was.has(entry) && !pinned.includes(entry));
    if (added.length === 0 && kept.length === pinned.length) continue;
    // Old releases of upstream pin a profile as a YAML document.
    if (pinned.some((entry) => /^\w+:(\s|$)/.test(entry)))
      draft.note(`${file} is not a plain list of entries: update it by hand.`);
    else writePinnedEntries(draft, file, isSorted(pinned) ? [...kept, ...added].sort() : [...kept, ...added]);
  }
}
