import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import { within } from "../../../model/content.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import { profileFiles } from "../../../tree/index.ts";
import { placeOf } from "../../../tree/read/document.ts";
import { pickById } from "../../inspect/pick-by-id.ts";
import type { Draft } from "../draft.ts";
import { addToList } from "../edit-yaml.ts";
import { fileForKey } from "../own-files.ts";

const HIDDEN_PROFILE = `title: Rules Outside Every Profile

description: This hidden profile keeps rules in the data stream, so that a tailoring can select them.

hidden: true
`;

/**
 * Makes a product ship a rule, and tells which profile does it. Unless a profile is asked for, a hidden one
 * takes the rule, so that nobody's scan changes unasked.
 */
export function selectRule(draft: Draft, resolution: Resolution, id: string, wanted?: string): string {
  const { session, sources, profiles, ruleNames } = resolution;
  const { product } = sources;
  const ids = ruleNames.idsOf(id) ?? [id];
  const selectsRule = ({ rules }: ResolvedProfile): boolean => ids.every((each) => rules.has(each));
  const { tree } = session.scope;
  const fileOf = ({ origin }: ResolvedProfile): string => fileForKey(tree, origin, "selections");
  const profile =
    wanted === undefined
      ? (profiles.find(selectsRule) ?? keepersAmong(profiles).find((each) => tree.isOwn(fileOf(each))))
      : pickById(`${product.id} profile`, wanted, profiles);
  if (profile && selectsRule(profile)) return profile.id;

  const removal =
    profile?.selections.findIndex((entry) => [id, ...ids].some((each) => entry === `!${each}`)) ?? -1;
  if (profile && removal >= 0) {
    const { location } = placeOf(session, within(profile.origin, "selections", removal));
    const remedy = "delete this entry if its reason is gone, or choose another --profile";
    throw new ContentError(
      error("refused", `the profile "${profile.id}" drops this rule on purpose`, location, [remedy]),
    );
  }
  if (profile && !tree.isOwn(fileOf(profile))) {
    const message = "this file belongs to a tree that this one extends";
    const remedy = `add a profile with "extends: ${profile.id}" to this tree, and choose that with --profile`;
    throw new ContentError(error("refused", message, startOf(fileOf(profile)), [remedy]));
  }
  const profileId = profile?.id ?? unusedProfileId(resolution);
  const file = profile ? fileOf(profile) : `${product.profilesDir}/${profileId}.profile`;
  if (!profile) draft.write(file, HIDDEN_PROFILE);
  addToList(draft, file, "selections", id);
  if (wanted === undefined)
    draft.note(
      `${product.id} ships ${id} through the hidden profile "${profileId}", for tailorings to select. --profile turns it on in a profile.`,
    );
  return profileId;
}

/**
 * The profiles that can keep a rule in the data stream without changing a scan. A hidden profile that another extends
 * would pass the rule on. `default` comes first, as other hidden profiles are mostly baselines that were retired.
 */
function keepersAmong(profiles: readonly ResolvedProfile[]): ResolvedProfile[] {
  const isDefault = ({ id }: ResolvedProfile): number => Number(/^default(_\d+)?$/.test(id));
  return profiles
    .filter(({ id, hidden }) => hidden && !profiles.some((other) => other.extends === id))
    .sort((a, b) => isDefault(b) - isDefault(a));
}

/** `default`, or `default_2` and so on. A file with the name of a lower layer's profile would override that one. */
function unusedProfileId({ session, sources }: Resolution): string {
  const taken = new Set(profileFiles(session, sources.product).map(({ id }) => id));
  let id = "default";
  for (let count = 2; taken.has(id); count++) id = `default_${count}`;
  return id;
}
