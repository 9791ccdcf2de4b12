import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { within, type CpeItem, type Policy, type TemplateUse } from "../../model/content.ts";
import type { Family, Members, Platform, ResolvedPolicy, ResolvedProfile } from "../../model/resolved.ts";
import { reportUnknown } from "../../tree/read/document.ts";
import type { Tree } from "../../tree/tree.ts";
import type { UnitCache } from "../cache/cache.ts";
import type { Session } from "../cache/session.ts";
import { loadSources, openProduct, type Sources } from "../load/sources.ts";
import type { TemplateCall } from "../load/template-instance.ts";
import { Controls } from "./controls.ts";
import { resolveMembers } from "./members.ts";
import { placeRules } from "./placement.ts";
import { Platforms } from "./platforms.ts";
import { resolveProfiles } from "./profiles.ts";
import { givesReferences, referenceResolver } from "./references.ts";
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
  readonly families: readonly Family[];
  readonly platforms: readonly Platform[];
  readonly cpeItems: ReadonlyMap<string, CpeItem>;
  /** Those that count only if their rule is built. */
  readonly heldWarnings: readonly Diagnostic[];
}

/** Mistakes do not stop it: they are in `session.diagnostics`, and what they spoil is left out. */
export async function resolveProduct(
  tree: Tree,
  id: string,
  cache?: UnitCache,
  target?: string,
): Promise<Resolution> {
  const { session, summary, product } = await openProduct(tree, id, cache, target);
  const sources = await loadSources(session, summary, product);
  const platforms = new Platforms(session, sources);
  const placement = placeRules(session, sources, platforms);
  const ruleNames = new RuleNames(session, sources, placement);
  const controls = new Controls(session, sources, ruleNames);
  controls.check();
  const policies = policiesInUse(sources).map((policy) => controls.policy(policy));
  const members = resolveMembers(
    session,
    sources,
    platforms,
    ruleNames,
    referenceResolver(session, sources, policies),
  );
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
    profiles: resolveProfiles(session, sources, controls, platforms.items, ruleNames),
    families: placement.families,
    platforms: platforms.all,
    cpeItems: platforms.items,
    heldWarnings: holdBackWarnings(session),
  };
}

function policiesInUse({ policies, profiles, product }: Sources): Policy[] {
  const entries = [...profiles.byId.values()].flatMap(({ selections }) =>
    selections.filter((text) => text.includes(":")),
  );
  const named = new Set(entries.map((text) => text.split(":")[0]));
  return [...policies.byId.values()].filter(
    (policy) => named.has(policy.id) || givesReferences(policy, product.lineage),
  );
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
