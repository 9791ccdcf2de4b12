import { rulesIn, type ResolvedRule } from "../../model/resolved.ts";
import type { Resolution } from "../resolve/product.ts";
import { renderPlatformTests, type PlatformTests } from "./applicability.ts";
import { indexParts, renderSharedChecks, type NamedParts } from "./checks.ts";
import { LinkTrace } from "./link-trace.ts";
import type { OvalIndex } from "./oval/entity-index.ts";
import { ruleRenderers, type Renderer } from "./rule-renderers.ts";

/** What all benchmarks of one product are made from. Each rule is rendered when it is first asked for, and only then. */
export interface Rendering {
  /** The rules that a data stream can hold, in document order. */
  readonly allRules: readonly ResolvedRule[];
  /** Those of them that have one of these ids, in the same order. */
  readonly rulesWith: (ids: Iterable<string>) => ResolvedRule[];
  readonly platformTests: PlatformTests;
  readonly platformIndex: OvalIndex;
  /** The OVAL that belongs to no rule and that rules can draw on, best source first. */
  readonly shared: readonly NamedParts[];
  readonly renderers: ReadonlyMap<string, Renderer>;
  readonly trace: LinkTrace;
}

/** `sce` says whether checks that are scripts are kept. */
export async function startRendering(resolution: Resolution, sce: boolean): Promise<Rendering> {
  const platformTests = await renderPlatformTests(resolution);
  const { forRules: shared, forPlatforms } = await renderSharedChecks(resolution, platformTests);
  const platformIndex = await indexParts(resolution.session, forPlatforms);
  const trace = new LinkTrace();
  const renderers = ruleRenderers(resolution, { platformTests, platformIndex, shared, sce, trace });
  const allRules = rulesIn(resolution).filter(({ usesCel }) => !usesCel);
  const positions = new Map(allRules.map(({ id }, position) => [id, position]));
  const rulesWith = (ids: Iterable<string>): ResolvedRule[] =>
    [...ids]
      .flatMap((id) => positions.get(id) ?? [])
      .sort((a, b) => a - b)
      .flatMap((position) => allRules[position] ?? []);
  return { allRules, rulesWith, platformTests, platformIndex, shared, renderers, trace };
}
