import type { Benchmark, BuiltRule, OvalEntity } from "../../model/benchmark.ts";
import type { Variable } from "../../model/content.ts";
import { ovalId, ovalName } from "../../model/ids.ts";
import { oldFormWarning } from "../../model/migrations/describe.ts";
import { withCurrentExternals, withCurrentVariables } from "../../model/migrations/old-variables.ts";
import { groupsIn, type Links, type Members, rulesIn } from "../../model/resolved.ts";
import type { Resolution } from "../resolve/product.ts";
import { renderPlatformTests } from "./applicability.ts";
import { indexParts, linkPlatforms, renderSharedChecks } from "./checks.ts";
import { renderRules } from "./rule-checks.ts";
import { ruleRenderers } from "./rule-renderers.ts";
import { thinProfile } from "./thin-profile.ts";
import { renderUpgrades } from "./upgrades.ts";
import { placeOfMention, reconcileTypes, variablesOfRule } from "./variables.ts";

export interface RenderOptions {
  readonly sce: boolean;
  /** Also render the rules that no profile selects, for the sake of their diagnostics. */
  readonly everyRule?: boolean;
  /** Keep this rule alone, in one profile that is named for it. */
  readonly rule?: string;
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
  const selected = new Set(profiles.flatMap(({ rules }) => [...rules]));
  const allRules = rulesIn(resolution).filter(({ usesCel }) => !usesCel);

  const platformTests = await renderPlatformTests(resolution);
  const shared = await renderSharedChecks(resolution, platformTests);
  const platformIndex = await indexParts(session, shared.forPlatforms);
  const renderers = ruleRenderers(resolution, {
    platformTests,
    platformIndex,
    shared: shared.forRules,
    sce: options.sce,
  });
  const everyRule = options.everyRule && options.rule === undefined;
  const toRender = allRules.flatMap(({ id }) => (everyRule || selected.has(id) ? id : []));
  const { renderings, index } = await renderRules(session, renderers, toRender, shared.forRules);

  const rules = new Map<string, BuiltRule>();
  const needed = new Set<OvalEntity>();
  const wanted = new Set(profiles.flatMap(({ variables }) => [...variables.keys()]));
  for (const rule of allRules.filter(({ id }) => selected.has(id))) {
    const { fixes = [], script } = renderings.get(rule.id) ?? {};
    const check = rule.externalOval ? [] : index.closure([ovalId("def", rule.id)]);
    for (const entity of check) needed.add(entity);
    const built = withCurrentVariables(
      { ...rule, fixes, script, ovalExports: exportsOf(check) },
      sources.renames,
      (id, step) => session.report(oldFormWarning(step, placeOfMention(resolution, rule, id).location)),
    );
    rules.set(rule.id, options.rule === undefined ? built : { ...built, ...linksAmong(rule, selected) });
    for (const id of await variablesOfRule(resolution, built, index)) wanted.add(id);
  }
  await index.checkReferences([...needed]);

  const { variables, oval } = reconcileTypes(resolution, withCurrentExternals([...needed], sources.renames));
  const members = keep(resolution, rules, (id) => (wanted.has(id) ? variables.get(id) : undefined));
  const platforms = [
    ...new Set([...groupsIn(members), ...rules.values()].flatMap(({ applicability }) => applicability)),
  ];
  const shown = profiles.filter(({ hidden }) => !hidden);
  const empty = { xml: "" };
  return {
    ...members,
    ...(await linkPlatforms(resolution, platformIndex, platformTests, platforms, shown)),
    product: sources.product,
    publisher: sources.summary.name,
    version: sources.summary.version,
    text: sources.text ?? { title: empty, description: empty, status: "draft" },
    profiles: shown,
    policies: resolution.policies,
    platforms: platforms.sort((a, b) => (a.id < b.id ? -1 : 1)),
    oval,
    upgrades: await renderUpgrades(resolution, [...rules.values()]),
  };
}

/** A thin stream holds no other rules, and OpenSCAP aborts on a link to a rule that is not there. */
function linksAmong({ requiredIds, conflictingIds }: Links, present: ReadonlySet<string>): Links {
  return {
    requiredIds: requiredIds.filter((ids) => ids.every((id) => present.has(id))),
    conflictingIds: conflictingIds.filter((id) => present.has(id)),
  };
}

function exportsOf(entities: readonly OvalEntity[]): string[] | undefined {
  if (entities.length === 0) return undefined;
  return entities.flatMap((entity) => (entity.externalType ? ovalName(entity.id) : [])).sort();
}

/** The same tree with only the given rules and variables, and no group left empty. */
function keep(
  members: Members,
  rules: ReadonlyMap<string, BuiltRule>,
  variable: (id: string) => Variable | undefined,
): Members<BuiltRule> {
  return {
    variables: members.variables.flatMap(({ id }) => variable(id) ?? []),
    rules: members.rules.flatMap(({ id }) => rules.get(id) ?? []),
    groups: members.groups
      .map((group) => ({ ...group, ...keep(group, rules, variable) }))
      .filter((group) => group.variables.length + group.rules.length + group.groups.length > 0),
  };
}
