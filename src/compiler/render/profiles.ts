import { formatLocation, warning, type Location } from "../../base/diagnostics/diagnostic.ts";
import type { BuiltProfile } from "../../model/benchmark.ts";
import { within } from "../../model/content.ts";
import {
  rulesIn,
  variablesIn,
  type Members,
  type ResolvedProfile,
  type Selection,
} from "../../model/resolved.ts";
import { reasonOfSkip, skipsOf, type Skip } from "../../model/skipped-rules.ts";
import { placeOf } from "../../tree/read/document.ts";
import type { Resolution } from "../resolve/product.ts";

/** The profiles as the stream has them, with a warning for each selection that a scan will not honour. */
export function finishProfiles(
  resolution: Resolution,
  tree: Members,
  profiles: readonly ResolvedProfile[],
): BuiltProfile[] {
  const ruleIds = new Set(rulesIn(tree).map(({ id }) => id));
  const variableIds = new Set(variablesIn(tree).map(({ id }) => id));
  return profiles.map((profile) => {
    for (const id of profile.rules) if (!ruleIds.has(id)) warnOfCelRule(resolution, profile, id);
    const rules = new Set([...profile.rules].filter((id) => ruleIds.has(id)));
    const skips = skipsOf(tree, { rules });
    for (const skip of skips) warnOfSkip(resolution, profile, skip);
    const skipped = new Set(skips.flatMap((skip) => skip.ruleIds));
    return {
      ...profile,
      rules,
      variables: new Map([...profile.variables].filter(([id]) => variableIds.has(id))),
      refinements: refinementsInForce(profile, ruleIds),
      skips,
      rulesThatRun: new Set([...rules].filter((id) => !skipped.has(id))),
    };
  });
}

/** A profile may inherit a refinement, and then remove its rule. And no check in the stream has a selector. */
function refinementsInForce(
  { refinements }: ResolvedProfile,
  ruleIds: ReadonlySet<string>,
): Selection["refinements"] {
  return new Map(
    [...refinements].flatMap(([id, attributes]) => {
      const kept = Object.entries(attributes).filter(([name]) => name !== "selector");
      return ruleIds.has(id) && kept.length > 0 ? [[id, Object.fromEntries(kept)] as const] : [];
    }),
  );
}

function warnOfCelRule(resolution: Resolution, profile: ResolvedProfile, id: string): void {
  const message = `the profile "${profile.id}" selects "${id}", which only a CEL scanner can check, so the data stream leaves it out`;
  const notes = [`remove it with "!${id}", or select it in a profile with "scanner_type: CEL"`];
  resolution.session.report(
    warning("skipped-rule", message, locationOfSelection(resolution, profile, id), notes),
  );
}

function warnOfSkip(resolution: Resolution, profile: ResolvedProfile, skip: Skip): void {
  const { session } = resolution;
  const { item, kind, link, others, ruleIds } = skip;
  const [first = ""] = ruleIds;
  const written = item[link].find(({ text }) =>
    others.some((id) => id === text || id.startsWith(`${text}_`)),
  );
  const notes = [
    `the link is at ${formatLocation(placeOf(session, written?.origin ?? item.origin).location)}`,
    ...(kind === "group" ? [`the rules that do not run: ${ruleIds.join(", ")}`] : []),
    `the profile's script and playbook leave out the ${kind === "group" ? "fixes" : "fix"} too`,
  ];
  const message = `the scanner skips a selected ${kind} of "${profile.id}": ${reasonOfSkip(skip)}`;
  session.report(warning("skipped-rule", message, locationOfSelection(resolution, profile, first), notes));
}

/** The entry that names the rule. If a control or a parent profile selects it, the profile's list as a whole. */
function locationOfSelection(
  { session, ruleNames }: Resolution,
  profile: ResolvedProfile,
  id: string,
): Location {
  const index = profile.selections.findIndex((entry) => ruleNames.idsOf(entry)?.includes(id));
  const selections = within(profile.origin, "selections");
  return (index < 0 ? placeOf(session, selections, "key") : placeOf(session, within(selections, index)))
    .location;
}
