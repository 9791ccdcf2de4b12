import type { Benchmark, BuiltRule, OvalEntity } from "../../model/benchmark.ts";
import { ovalId, ovalName } from "../../model/ids.ts";
import { oldFormWarning } from "../../model/migrations/describe.ts";
import { withCurrentExternals, withCurrentVariables } from "../../model/migrations/old-variables.ts";
import { groupsIn, rulesIn, type ResolvedRule } from "../../model/resolved.ts";
import { checkUnreadRuleFiles } from "../load/unread-files.ts";
import type { Resolution } from "../resolve/product.ts";
import { releaseWarnings } from "../resolve/unbuilt-rules.ts";
import { linkPlatforms } from "./checks.ts";
import { nameFeeds } from "./feeds.ts";
import { checkFixesOf } from "./fix-checks/rules.ts";
import { checkOval } from "./oval/check.ts";
import { checkVariablesArePresent, variablesOfFrontPages } from "./present-variables.ts";
import { finishProfiles } from "./profiles.ts";
import { prune, withoutDanglingLinks, withoutLinks, withRequiredRules } from "./prune.ts";
import { startRendering, type Rendering } from "./rendering.ts";
import { renderRules } from "./rule-checks.ts";
import { thinProfile } from "./thin-profile.ts";
import { renderUpgrades } from "./upgrades.ts";
import { placeOfMention, reconcileTypes, variablesOfRule } from "./variables.ts";

export interface RenderOptions {
  readonly sce: boolean;
  /** Also render the rules that no profile selects, for the sake of their diagnostics. */
  readonly everyRule?: boolean;
  /** Keep this rule alone, in one profile that is named for it. */
  readonly rule?: string;
  /** Given by a caller that goes on to render more of the product. */
  readonly rendering?: Rendering;
}

/**
 * Renders a product's checks and fixes, and keeps what its profiles need. The result is sound only if the
 * session has no errors afterwards.
 */
export async function renderBenchmark(resolution: Resolution, options: RenderOptions): Promise<Benchmark> {
  const { session, sources } = resolution;
  const profiles =
    options.rule === undefined
      ? resolution.profiles.filter(({ usesCel }) => !usesCel)
      : [thinProfile(resolution, options.rule)];
  const isThin = options.rule !== undefined;
  const { allRules, rulesWith, platformTests, platformIndex, shared, renderers, trace } =
    options.rendering ?? (await startRendering(resolution, options.sce));
  const selected = new Set(profiles.flatMap(({ rules }) => [...rules]));
  const keptRules = rulesWith(isThin ? selected : withRequiredRules(allRules, selected));

  const everyRule = options.everyRule && !isThin;
  const checked = everyRule ? allRules : keptRules;
  const toRender = checked.map(({ id }) => id);
  const { renderings, index } = await renderRules(session, renderers, toRender, shared);
  await checkUnreadRuleFiles(session, rulesWith(renderings.keys()));
  await checkFixesOf(checked, renderings, {
    resolution,
    platformTests,
    profiles,
    trace,
    everyPlatform: everyRule,
  });

  const rules = new Map<string, BuiltRule>();
  const needed = new Set<OvalEntity>();
  const readByRules = new Set<string>();
  const feedNames = nameFeeds(sources.product.id, keptRules);
  for (const rule of keptRules) {
    const feedName = rule.externalOval && feedNames.get(rule.externalOval);
    const { fixes = [], script } = renderings.get(rule.id) ?? {};
    const check = rule.externalOval ? [] : index.closure([ovalId("def", rule.id)]);
    for (const entity of check) needed.add(entity);
    const built = withCurrentVariables(
      { ...rule, fixes, script, feedName, ovalExports: exportsOf(check) },
      sources.renames,
      (id, step) => {
        trace.rulesRead.add(rule.id);
        session.report(oldFormWarning(step, placeOfMention(resolution, rule, id).location));
      },
    );
    rules.set(rule.id, built);
    for (const id of await variablesOfRule(resolution, built, index)) readByRules.add(id);
  }
  await index.checkReferences([...needed]);

  const { variables, oval } = reconcileTypes(resolution, withCurrentExternals([...needed], sources.renames));
  for (const id of index.repeated) trace.entitiesRead.add(id);
  for (const entity of oval) if (!needed.has(entity)) trace.entitiesRead.add(entity.id);
  const shown = profiles.filter(({ hidden }) => !hidden);
  const variableIds = new Set([
    ...readByRules,
    ...profiles.flatMap((profile) => [...profile.variables.keys()]),
    ...variablesOfFrontPages(sources.text, shown),
  ]);
  const pruned = prune(resolution, { rules, variableIds }, variables);
  // A thin stream is for running its one rule, whatever that requires.
  const members = isThin ? withoutLinks(pruned) : withoutDanglingLinks(session, pruned);
  checkVariablesArePresent(resolution, members, shown, readByRules);
  const platforms = [
    ...new Set([...groupsIn(members), ...rules.values()].flatMap(({ applicability }) => applicability)),
  ];
  const linked = await linkPlatforms(resolution, platformIndex, platformTests, platforms, shown);
  await checkOval(resolution, {
    ofRules: { index, shipped: needed },
    ofPlatforms: { index: platformIndex, shipped: new Set(linked.cpeOval) },
    profiles,
    everyEntity: everyRule,
  });
  releaseWarnings(resolution, [...rules.values()], needed);
  const empty = { xml: "" };
  return {
    ...members,
    ...linked,
    product: sources.product,
    publisher: sources.summary.name,
    contributors: sources.summary.contributors,
    updateUrl: sources.summary.updateUrl,
    version: sources.summary.version,
    text: sources.text ?? { title: empty, description: empty, status: "draft" },
    profiles: finishProfiles(resolution, members, shown),
    rulesOfCelProfiles: isThin ? [] : rulesOfCelProfiles(resolution).filter(({ id }) => !rules.has(id)),
    policies: resolution.policies,
    platforms: platforms.sort((a, b) => (a.id < b.id ? -1 : 1)),
    oval,
    upgrades: await renderUpgrades(resolution, [...rules.values()]),
  };
}

function rulesOfCelProfiles(resolution: Resolution): ResolvedRule[] {
  const profiles = resolution.profiles.filter(({ usesCel }) => usesCel);
  return rulesIn(resolution).filter(({ id }) => profiles.some(({ rules }) => rules.has(id)));
}

function exportsOf(entities: readonly OvalEntity[]): string[] | undefined {
  if (entities.length === 0) return undefined;
  return entities.flatMap((entity) => (entity.externalType ? ovalName(entity.id) : [])).sort();
}
