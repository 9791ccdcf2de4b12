import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import type { Gate } from "../../../compiler/build/compiler.ts";

/** Fails a build that breaks a stable profile. It imports its work only for a tree that has such profiles. */
export const stableGate: Gate = async (resolution, benchmark, options) => {
  const { rule, target, sce = true, recordBaseline = false } = options;
  // The promise is about the product as a whole, and not about one rule or one target's changes to it.
  if (rule !== undefined || target !== undefined) return;
  if (resolution.sources.summary.stable.length === 0) {
    if (recordBaseline) throw new UsageError('content.yml lists no profile under "stable"');
    return;
  }
  const [{ enforceStable }, { renderBenchmark }] = await Promise.all([
    import("./enforce.ts"),
    import("../../../compiler/render/benchmark.ts"),
  ]);
  // The promise covers the checks that are scripts, even if this build leaves them out.
  const whole = sce ? benchmark : await renderBenchmark(resolution, { sce: true });
  enforceStable(resolution, whole, recordBaseline);
};
