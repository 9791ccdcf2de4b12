import { hasErrors, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { within, type CpeItem, type Rule, type TemplateUse } from "../../model/content.ts";
import type { Family, Members, Platform, ResolvedPolicy, ResolvedProfile } from "../../model/resolved.ts";
import { reportUnknown } from "../../tree/read/document.ts";
import type { Tree } from "../../tree/tree.ts";
import type { UnitCache } from "../cache/cache.ts";
import type { Session } from "../cache/session.ts";
import { inUseTest } from "../load/product-policies.ts";
import { loadSources, openProduct, type RuleChooser, type Sources } from "../load/sources.ts";
import type { TemplateCall } from "../load/template-instance.ts";
import { Controls } from "./controls.ts";
import { resolveMembers } from "./members.ts";
import { placeRules } from "./placement.ts";
import { Platforms } from "./platforms.ts";
import { resolveProfiles } from "./profiles.ts";
import { reachesStub, selectedNames } from "./reach.ts";
import { referenceResolver } from "./references.ts";
import { RuleNames } from "./rule-names.ts";
import { holdBackWarnings } from "./unbuilt-rules.ts";

/** One product with every name looked up. It still holds the rules that no profile selects. */
export interface Resolution extends Members {
  /** Holds the diagnostics so far, and runs further work for the product. */
  readonly session: Session;
  readonly sources: Sources;
  readonly profiles: readonly ResolvedProfile[];
  /** Those that a profile draws on, or that give the product references. */
  readonly policies: readonly ResolvedPolicy[];
  readonly ruleNames: RuleNames;
  /** A rule's own references, with those that policies give it. */
  readonly referencesOf: (rule: Rule) => Rule["references"];
  readonly families: readonly Family[];
  readonly platforms: readonly Platform[];
  readonly cpeItems: ReadonlyMap<string, CpeItem>;
  /** Those that count only if their rule is built. */
  readonly heldWarnings: readonly Diagnostic[];
}

/** Mistakes do not stop it: they are in `session.diagnostics`, and what they spoil is left out. */
export function resolveProduct(
  tree: Tree,
  id: string,
  cache?: UnitCache,
  target?: string,
): Promise<Resolution> {
  return resolve(tree, id, cache, target);
}

/**
 * As `resolveProduct`, for a caller that needs only the benchmark, which is the same. The rules that the product does
 * not reach are stubs, and most mistakes in them and in unused policies go unseen. After an error everything is loaded,
 * so that its message can draw on the whole tree. With `everyRule`, only policies are left out.
 */
export async function resolveReached(
  tree: Tree,
  id: string,
  cache?: UnitCache,
  target?: string,
  everyRule = false,
): Promise<Resolution> {
  const reached = await resolve(
    tree,
    id,
    cache,
    target,
    everyRule ? (_, { treeRules }) => treeRules : selectedNames,
  );
  const willDo = !hasErrors(reached.session.diagnostics) && !reachesStub(reached);
  return willDo ? reached : resolve(tree, id, cache, target);
}

async function resolve(
  tree: Tree,
  id: string,
  cache?: UnitCache,
  target?: string,
  choose?: RuleChooser,
): Promise<Resolution> {
  const { session, summary, product } = await openProduct(tree, id, cache, target);
  const sources = await loadSources(session, summary, product, choose);
  const platforms = new Platforms(session, sources);
  const placement = placeRules(session, sources, platforms);
  const ruleNames = new RuleNames(session, sources, placement);
  const controls = new Controls(session, sources, ruleNames);
  controls.check();
  const policies = [...sources.policies.byId.values()]
    .filter(inUseTest(sources.profiles, product))
    .map((policy) => controls.policy(policy));
  const referencesOf = referenceResolver(session, sources, policies);
  const members = resolveMembers(session, sources, platforms, ruleNames, referencesOf);
  const variants = placement.families.flatMap(({ live }) => live.map(({ rule }) => rule));
  for (const { template: use } of [
    ...sources.rules.byId.values(),
    ...variants,
    ...sources.cpeItems.byId.values(),
  ]) {
    resolveTemplate({ session, sources }, use);
  }
  return {
    ...members,
    session,
    sources,
    policies,
    ruleNames,
    referencesOf,
    profiles: resolveProfiles(session, sources, controls, platforms.items, ruleNames),
    families: placement.families,
    platforms: platforms.all,
    cpeItems: platforms.items,
    heldWarnings: holdBackWarnings(session),
  };
}

export function resolveTemplate(
  { session, sources }: Pick<Resolution, "session" | "sources">,
  use: TemplateUse | undefined,
): TemplateCall | undefined {
  if (!use || sources.templates.broken.has(use.name)) return undefined;
  const definition = sources.templates.byId.get(use.name);
  if (!definition)
    reportUnknown(session, "template", use.name, within(use.origin, "name"), sources.templates.byId.keys());
  return definition && { definition, use };
}
