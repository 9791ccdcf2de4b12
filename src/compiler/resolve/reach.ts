/**
 * A plain build loads only the rules and policies that its product reaches. Names cannot be looked up before their
 * rules are loaded, so the reach is first estimated from the names as they are written, and verified afterwards.
 */
import type { Rule } from "../../model/content.ts";
import { rulesIn, type Members, type ResolvedProfile, type ResolvedRule } from "../../model/resolved.ts";
import { Reader } from "../../tree/reader.ts";
import type { Session } from "../cache/session.ts";
import { ruleUnit } from "../load/rule.ts";
import type { RuleChooser } from "../load/sources.ts";
import { Controls } from "./controls.ts";
import type { RuleNames } from "./rule-names.ts";
import { entryParser, select } from "./selection.ts";

/** The names that the profiles select, before any filter. What a profile inherits, its parent selects. */
export const selectedNames: RuleChooser = (scope, sources) => {
  // The mistakes are reported when the profiles are resolved.
  const controls = new Controls(new Reader(scope), sources, {
    idsOf: (name) => [name],
    expand: (entries) => [...entries],
    isInTree: () => true,
  });
  return [...sources.profiles.byId.values()].flatMap(({ selections, origin }) => {
    const entries = selections.map(entryParser(sources));
    const chosen = entries.flatMap((entry) =>
      entry.kind === "controls" ? controls.find(entry.policy, entry.request, origin) : [],
    );
    return [...select(entries, chosen).rules];
  });
};

/** True if the estimate missed a rule that is selected or required, as it does one that is called by an old name. */
export function reachesStub(
  resolution: Members & { ruleNames: RuleNames; profiles: readonly ResolvedProfile[] },
): boolean {
  const isStub = (id: string): boolean => resolution.ruleNames.byId.get(id)?.isStub === true;
  return (
    resolution.profiles.some(({ rules }) => [...rules].some(isStub)) ||
    rulesIn(resolution).some(({ requiredIds }) => requiredIds.some((ids) => ids.some(isStub)))
  );
}

/** The rule for which a stub stands, as needed to render it: without its links. Nothing, if its file is broken. */
export async function loadForStub(
  { session, referencesOf }: { session: Session; referencesOf: (rule: Rule) => Rule["references"] },
  stub: ResolvedRule,
): Promise<ResolvedRule | undefined> {
  const { id, origin, overlayDirs } = stub;
  const rule = await session.run(ruleUnit, { id, file: origin.file, ...(overlayDirs && { overlayDirs }) });
  return rule ? { ...stub, ...rule, isStub: false, references: referencesOf(rule) } : undefined;
}
