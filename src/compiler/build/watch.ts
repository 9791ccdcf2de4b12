import watcher from "@parcel/watcher";
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { ContentError, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { Files } from "../../tree/files.ts";
import { findLayers } from "../../tree/layers.ts";
import { build } from "./build.ts";
import type { Gate, RunsInMemory } from "./compiler.ts";
import type { BuildOptions, BuildResult } from "./options.ts";

export type BuildListener = (result: BuildResult | UsageError, seconds: number) => void;

/** Builds, and builds again whenever the tree changes, until the signal says stop. A mistake only fails one round. */
export async function watch(
  options: BuildOptions,
  gate: Gate,
  listener: BuildListener,
  signal: AbortSignal,
): Promise<void> {
  const memory: RunsInMemory = new Map();
  let changed: boolean;
  let wake = (): void => undefined;
  const onChange = (): void => {
    changed = true;
    wake();
  };
  const roots = findLayers(new Files(options.root)).map(({ root }) =>
    realpathSync(`${options.root}/${root}`),
  );
  const subscriptions = await Promise.all(
    roots.map((root) => {
      const ignore = [resolve(root, ".git"), resolve(root, "node_modules"), resolve(options.out)];
      return watcher.subscribe(root, onChange, { ignore }).catch((cause: Error) => {
        throw new UsageError(`cannot watch ${root}: ${cause.message}`);
      });
    }),
  );
  signal.addEventListener("abort", onChange);

  try {
    let last: BuildResult | UsageError | undefined;
    while (!signal.aborted) {
      changed = false;
      const start = performance.now();
      const result = await build(options, gate, memory).catch((cause: unknown) => {
        if (cause instanceof ContentError) return { ok: false, products: [], diagnostics: cause.diagnostics };
        if (cause instanceof UsageError && last) return cause;
        throw cause;
      });
      // An event may be about a file that no product reads.
      if (
        !last ||
        !succeeded(last) ||
        !succeeded(result) ||
        result.products.some(({ upToDate }) => !upToDate)
      ) {
        listener(result, (performance.now() - start) / 1000);
      }
      last = result;
      if (!changed) await new Promise<void>((done) => (wake = done));
    }
  } finally {
    await Promise.all(subscriptions.map((subscription) => subscription.unsubscribe()));
  }
}

function succeeded(result: BuildResult | UsageError): result is BuildResult {
  return !(result instanceof UsageError) && result.ok;
}
