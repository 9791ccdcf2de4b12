import type { Resolution } from "../resolve/product.ts";
import { renderPlatformTests, type PlatformTests } from "./applicability.ts";
import { indexParts, renderSharedChecks, type NamedParts } from "./checks.ts";
import type { OvalIndex } from "./oval/entity-index.ts";
import { ruleRenderers, type Renderer } from "./rule-renderers.ts";

/** What all benchmarks of one product are made from. Each rule is rendered when it is first asked for, and only then. */
export interface Rendering {
  readonly platformTests: PlatformTests;
  readonly platformIndex: OvalIndex;
  /** The OVAL that belongs to no rule and that rules can draw on, best source first. */
  readonly shared: readonly NamedParts[];
  readonly renderers: ReadonlyMap<string, Renderer>;
}

/** `sce` says whether checks that are scripts are kept. */
export async function startRendering(resolution: Resolution, sce: boolean): Promise<Rendering> {
  const platformTests = await renderPlatformTests(resolution);
  const { forRules: shared, forPlatforms } = await renderSharedChecks(resolution, platformTests);
  const platformIndex = await indexParts(resolution.session, forPlatforms);
  const renderers = ruleRenderers(resolution, { platformTests, platformIndex, shared, sce });
  return { platformTests, platformIndex, shared, renderers };
}
