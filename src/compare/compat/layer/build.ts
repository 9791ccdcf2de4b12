// Builds one product of a stack in memory. Errors are kept and not thrown: on the new lower tree they are the answer.
import { ContentError, type Diagnostic, inReadingOrder } from "../../../base/diagnostics/diagnostic.ts";
import { openProduct } from "../../../compiler/load/sources.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { type Resolution, resolveProduct } from "../../../compiler/resolve/product.ts";
import { within } from "../../../model/content.ts";
import { successorsIn } from "../../../tree/index.ts";
import { reportUnknown } from "../../../tree/read/document.ts";
import { Reader } from "../../../tree/reader.ts";
import { withoutMuted } from "../../../tree/settings.ts";
import { readTargets, type Target } from "../../../tree/targets.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { ProductRelease } from "../product-release.ts";
import { sideOfBuild } from "../releases/tree-side.ts";
import { enforceStable } from "../stable/enforce.ts";
import { type Surface, surfaceOf } from "../tree-checks/surface.ts";

/** A product as far as it could be built. What an error spoils is left out. */
export interface BuiltProduct {
  readonly resolution: Resolution;
  readonly release: ProductRelease;
  readonly surface: Surface;
}

export interface BuildAttempt {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if the product itself cannot be read. */
  readonly built?: BuiltProduct;
}

export async function attemptBuild(tree: Tree, id: string): Promise<BuildAttempt> {
  const diagnostics: Diagnostic[] = [];
  let built: BuiltProduct | undefined;
  try {
    const resolution = await resolveProduct(tree, id);
    const benchmark = await renderBenchmark(resolution, { sce: true });
    enforceStable(resolution, benchmark, false);
    diagnostics.push(...resolution.session.diagnostics);
    const reader = new Reader({ tree });
    const release = sideOfBuild(resolution, benchmark, successorsIn(reader));
    built = { resolution, release, surface: surfaceOf(resolution) };
    // A target's parameters may refer to those of the lower tree, or meet a lock there.
    for (const target of readTargets(reader).filter(({ product }) => product === id)) {
      diagnostics.push(...(await openProduct(tree, id, undefined, target.id)).session.diagnostics);
      diagnostics.push(...unknownInExport(tree, target, resolution));
    }
  } catch (cause) {
    if (!(cause instanceof ContentError)) throw cause;
    diagnostics.push(...cause.diagnostics);
  }
  return { built, diagnostics: inReadingOrder(withoutMuted(tree, diagnostics)) };
}

/** The profile and the rules that a target's Kubernetes export names, which no build looks up. */
function unknownInExport(
  tree: Tree,
  { origin, kubernetes }: Target,
  { profiles, ruleNames }: Resolution,
): Diagnostic[] {
  if (!kubernetes) return [];
  const reader = new Reader({ tree });
  const profileIds = profiles.map(({ id }) => id);
  if (!profileIds.includes(kubernetes.profile))
    reportUnknown(reader, "profile", kubernetes.profile, within(origin, "kubernetes", "profile"), profileIds);
  for (const list of ["passing", "skip", "keep"] as const)
    for (const rule of kubernetes[list].filter((name) => ruleNames.idsOf(name) === undefined))
      reportUnknown(reader, "rule", rule, within(origin, "kubernetes", list), ruleNames.byId.keys());
  return reader.diagnostics;
}
