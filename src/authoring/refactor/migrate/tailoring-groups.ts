/**
 * A profile turns off each group in which it selects no rule. A tailoring that selects a rule there has no effect until
 * it also selects the groups around that rule.
 */
import { posix } from "node:path";
import type { TailoredProfile, Tailoring, TailoringStatement } from "../../../compare/stream/model.ts";
import { mergeSettings } from "../../../compare/stream/settings.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import { shortId, streamFile, xccdfId } from "../../../model/ids.ts";
import { groupsIn } from "../../../model/resolved.ts";
import { isGroupSelected } from "../../../model/skipped-rules.ts";
import { splice } from "../../../syntax/edit/text.ts";
import { allProducts, askIndex, profileFiles } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { resolveValid } from "../../components/describe.ts";
import { spaceBefore } from "./tailoring.ts";

/** The text of the tailoring, with a `<select>` for each such group before the first rule that needs it. */
export async function selectGroups(tree: Tree, tailoring: Tailoring): Promise<string> {
  const insertions: { before: TailoringStatement; idref: string }[] = [];
  const resolutions = new Map<string, Resolution>();
  for (const profile of tailoring.profiles) {
    const chain = chainOf(profile, tailoring);
    const base = shortId("profile", chain.at(-1)?.extends?.value ?? "");
    const decided = mergeSettings(chain.toReversed()).selections;
    const selects = profile.statements.filter(
      ({ kind, idref }) => kind === "select" && decided.get(idref.value),
    );
    if (selects.length === 0) continue;

    const added = new Set<string>();
    for (const id of productsOf(tree, tailoring, base)) {
      const resolution = resolutions.get(id) ?? (await resolveValid(tree, id));
      resolutions.set(id, resolution);
      for (const statement of selects) {
        const off = groupsTurnedOff(resolution, base, shortId("rule", statement.idref.value));
        // A group that the tailoring itself turns off is meant to be off.
        if (off.some((idref) => decided.get(idref) === false)) continue;
        for (const idref of off.filter((each) => !decided.has(each) && !added.has(each))) {
          added.add(idref);
          insertions.push({ before: statement, idref });
        }
      }
    }
  }
  return insertions
    .sort((a, b) => a.before.start - b.before.start)
    .reduceRight((text, { before: { start }, idref }) => {
      const name = /^<([^\s/>]+)/.exec(tailoring.text.slice(start))?.[1];
      const declarations =
        tailoring.text
          .slice(start, tailoring.text.indexOf(">", start))
          .match(/ xmlns[^=]*=("[^"]*"|'[^']*')/g) ?? [];
      return splice(
        text,
        start,
        start,
        `<${name}${declarations.join("")} idref="${idref}" selected="true"/>${spaceBefore(tailoring.text, start) || " "}`,
      );
    }, tailoring.text);
}

/** The profile, then those of the tailoring that it extends. */
function chainOf(profile: TailoredProfile, { profiles }: Tailoring): TailoredProfile[] {
  const chain = new Set([profile]);
  for (const link of chain) {
    const parent = profiles.find(({ id }) => id === link.extends?.value && id !== link.id);
    if (parent) chain.add(parent);
  }
  return [...chain];
}

/** The product whose data stream the tailoring names. If it names none, all those that have the profile. */
function productsOf(tree: Tree, { benchmarkHref = "" }: Tailoring, profileId: string): string[] {
  const ids = askIndex(tree, (reader) =>
    allProducts(reader)
      .filter((product) => profileFiles(reader, product).some(({ id }) => id === profileId))
      .map(({ id }) => id),
  );
  const file = posix.basename(benchmarkHref.replace(/#.*/, ""));
  const named = ids.filter((id) => file === streamFile(id, "ds") || file === streamFile(id, "xccdf"));
  return named.length > 0 ? named : ids;
}

/** The full ids of the groups around a rule that the profile turns off, the outermost first. */
function groupsTurnedOff(resolution: Resolution, profileId: string, ruleName: string): string[] {
  const profile = resolution.profiles.find(({ id }) => id === profileId);
  const rules = new Set(resolution.ruleNames.idsOf(ruleName));
  if (!profile || rules.size === 0) return [];
  return groupsIn(resolution)
    .filter((group) => isGroupSelected(group, { rules }) && !isGroupSelected(group, profile))
    .map(({ id }) => xccdfId(resolution.sources.product, "group", id));
}
