import { once } from "node:events";
import { parentPort, Worker } from "node:worker_threads";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { PACKAGE_ROOT } from "../../base/package-root.ts";

/** A class does not survive the trip between threads, so a usage error travels as data. */
type WorkerReply<Outcome> =
  { readonly outcome: Outcome } | { readonly usage: string; readonly notes: readonly string[] };

/** Most of what a build allocates is soon garbage. With a large young generation, V8 frees it without copying it. */
const NURSERY_MB = 96;

/**
 * Hands out products so that each thread gets related ones, such as ol8 and ol9, which share the most work. Each has a
 * stretch of the sorted ids. A thread that is through with its own takes from the end of the longest.
 */
export class ProductQueue {
  readonly #stretches: string[][];

  constructor(ids: readonly string[], threads: number) {
    const sorted = ids.toSorted();
    const startOf = (thread: number): number => Math.floor((thread * sorted.length) / threads);
    this.#stretches = Array.from({ length: threads }, (_, thread) =>
      sorted.slice(startOf(thread), startOf(thread + 1)),
    );
  }

  next(thread: number): string | undefined {
    return (
      this.#stretches[thread]?.shift() ?? this.#stretches.toSorted((a, b) => b.length - a.length)[0]?.pop()
    );
  }

  clear(): void {
    this.#stretches.length = 0;
  }
}

/** A script in dist/ that calls `serveProducts`, and the `workerData` that it starts with. */
export interface ThreadWork<Outcome> {
  readonly script: string;
  readonly data: unknown;
  readonly onOutcome?: (id: string, outcome: Outcome) => void;
}

/** Each thread takes another product when it is free. */
export async function runInThreads<Outcome>(
  { script, data, onOutcome }: ThreadWork<Outcome>,
  ids: readonly string[],
  threads: number,
): Promise<Map<string, Outcome>> {
  const queue = new ProductQueue(ids, threads);
  const outcomes = new Map<string, Outcome>();
  const work = async (thread: number): Promise<void> => {
    const worker = new Worker(`${PACKAGE_ROOT}/dist/${script}`, {
      workerData: data,
      // A program that calls the library may have flags, such as --input-type, with which no worker starts.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    try {
      for (let id = queue.next(thread); id !== undefined; id = queue.next(thread)) {
        worker.postMessage(id);
        const [answer] = (await once(worker, "message")) as [WorkerReply<Outcome>];
        if ("usage" in answer) throw new UsageError(answer.usage, answer.notes);
        outcomes.set(id, answer.outcome);
        onOutcome?.(id, answer.outcome);
      }
    } finally {
      queue.clear();
      worker.postMessage(null);
    }
  };
  // A failure is passed on only when no thread writes any more, as the caller may then remove the output folder.
  for (const result of await Promise.allSettled(Array.from({ length: threads }, (_, thread) => work(thread))))
    if (result.status === "rejected") throw result.reason;
  return outcomes;
}

/** The thread's side of `runInThreads`: it works on each product that it is sent, and ends when it is sent null. */
export function serveProducts<Outcome>(work: (id: string) => Promise<Outcome>, close: () => void): void {
  const answer = async (id: string): Promise<WorkerReply<Outcome>> => {
    try {
      return { outcome: await work(id) };
    } catch (cause) {
      if (cause instanceof UsageError) return { usage: cause.message, notes: cause.notes };
      throw cause;
    }
  };
  parentPort?.on("message", async (id: string | null) => {
    if (id !== null) return parentPort?.postMessage(await answer(id));
    close();
    parentPort?.close();
  });
}
