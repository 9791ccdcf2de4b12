import { reportUnknown } from "../load/document.ts";
import type { Session } from "../load/session.ts";
import { loadSources, openProduct, type Sources } from "../load/sources.ts";
import type { TemplateCall } from "../load/template-instance.ts";
import type { Tree } from "../load/tree.ts";
import { type CpeItem, type TemplateUse, within } from "../model/content.ts";
import type { Members, Platform, ResolvedPolicy, ResolvedProfile } from "../model/resolved.ts";
import { Controls } from "./controls.ts";
import { resolveMembers } from "./members.ts";
import { Platforms } from "./platforms.ts";
import { resolveProfiles } from "./profiles.ts";
import { referenceResolver } from "./references.ts";

/** One product with every name looked up. It still holds the rules that no profile selects. */
export interface Resolution extends Members {
  /** Holds the diagnostics so far, and runs further work for the product. */
  readonly session: Session;
  readonly sources: Sources;
  readonly profiles: readonly ResolvedProfile[];
  readonly policies: readonly ResolvedPolicy[];
  readonly platforms: readonly Platform[];
  readonly cpeItems: ReadonlyMap<string, CpeItem>;
}

/** Mistakes do not stop it: they are in `session.diagnostics`, and what they spoil is left out. */
export async function resolveProduct(tree: Tree, id: string): Promise<Resolution> {
  const { session, catalog, product } = await openProduct(tree, id);
  const sources = await loadSources(session, catalog, product);
  const controls = new Controls(session, sources);
  const policies = controls.policies();
  const platforms = new Platforms(session, sources);
  const members = resolveMembers(session, sources, platforms, referenceResolver(session, sources, policies));
  for (const { template: use } of [...sources.rules.byId.values(), ...sources.cpeItems.byId.values()]) {
    resolveTemplate({ session, sources }, use);
  }
  const profiles = resolveProfiles(session, sources, controls, platforms.items);
  return {
    ...members,
    session,
    sources,
    profiles,
    policies,
    platforms: platforms.all,
    cpeItems: platforms.items,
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
