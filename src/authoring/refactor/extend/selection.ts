import { ContentError, error, UsageError } from "../../../base/diagnostics/diagnostic.ts";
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
  const profile =
    wanted === undefined
      ? (profiles.find(selectsRule) ?? profiles.find(({ hidden }) => hidden))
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
  const file = profile
    ? fileForKey(session.scope.tree, profile.origin, "selections")
    : `${product.profilesDir}/default.profile`;
  if (!profile) {
    // The new file must not override a lower layer's profile of that name either.
    if (profileFiles(session, product).some((other) => other.id === "default"))
      throw new UsageError(`${product.id} has no hidden profile to keep the rule`, [
        "choose one with --profile",
      ]);
    draft.write(file, HIDDEN_PROFILE);
  }
  addToList(draft, file, "selections", id);
  if (wanted === undefined)
    draft.note(
      `${product.id} ships the rule through a hidden profile, for tailorings to select. --profile turns it on in a profile.`,
    );
  return profile?.id ?? "default";
}
