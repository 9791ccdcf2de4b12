import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import type { BuildRequest, ProductOutcome } from "./options.ts";

/** A class does not survive the trip between threads, so a usage error travels as data. */
export type WorkerReply = ProductOutcome | { readonly usage: string; readonly notes: readonly string[] };

/** Most of what a build allocates is soon garbage. With a large young generation, V8 frees it without copying it. */
const NURSERY_MB = 96;

/** Each thread takes the next product when it is free. */
export async function compileInThreads(
  request: BuildRequest,
  ids: readonly string[],
  threads: number,
): Promise<Map<string, ProductOutcome>> {
  const queue = [...ids];
  const outcomes = new Map<string, ProductOutcome>();
  const work = async (): Promise<void> => {
    const worker = new Worker(`${PACKAGE_ROOT}/dist/worker.js`, {
      workerData: request,
      // A program that calls the library may have flags, such as --input-type, with which no worker starts.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    try {
      for (let id = queue.shift(); id !== undefined; id = queue.shift()) {
        worker.postMessage(id);
        const [answer] = (await once(worker, "message")) as [WorkerReply];
        if ("usage" in answer) throw new UsageError(answer.usage, answer.notes);
        outcomes.set(id, answer);
      }
    } finally {
      queue.length = 0;
      worker.postMessage(null);
    }
  };
  // A failure is passed on only when no thread writes any more, as the caller may then remove the output folder.
  for (const result of await Promise.allSettled(Array.from({ length: threads }, work)))
    if (result.status === "rejected") throw result.reason;
  return outcomes;
}
