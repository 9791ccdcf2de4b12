// Reads a long history on two cores. This thread takes the older changes, and another the newer ones. What the other
// has read waits in its port until this one is done, so that changes are still handed over in order.
import { MessageChannel, type MessagePort, Worker } from "node:worker_threads";
import { GitError } from "../../base/git/run.ts";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import type { MergedChange } from "./pull-requests.ts";
import { type ReadChange, readChanges } from "./read-changes.ts";
import type { Repository } from "./repository.ts";

export interface ThreadRequest {
  readonly repository: Repository;
  readonly changes: readonly MergedChange[];
  readonly port: MessagePort;
}

export type ThreadMessage =
  | { readonly read: ReadChange }
  | { readonly missing: ReadonlySet<string> }
  | { readonly failure: ConstructorParameters<typeof GitError> };

/** Fewer changes are read before a thread has started. */
const MIN_CHANGES_FOR_THREAD = 200;
/** This thread also writes every row, so it reads less than half. */
const OWN_SHARE = 0.45;

/** Hands over, in order, each change that touched the tree. Gives the blobs that it needed and did not find. */
export async function readInParallel(
  repository: Repository,
  changes: readonly MergedChange[],
  use: (change: MergedChange, read: ReadChange) => void,
  onProgress?: (done: number, total: number) => void,
): Promise<string[]> {
  const own =
    changes.length < MIN_CHANGES_FOR_THREAD ? changes.length : Math.ceil(changes.length * OWN_SHARE);
  const handOver = (offset: number) => (read: ReadChange) => {
    use(changes[offset + read.position] as MergedChange, read);
    onProgress?.(offset + read.position, changes.length);
  };
  const thread = own < changes.length ? startThread(repository, changes.slice(own)) : undefined;
  try {
    const missing = [
      ...(await readChanges(repository, changes.slice(0, own), handOver(0))),
      ...((await thread?.drain(handOver(own))) ?? []),
    ];
    onProgress?.(changes.length, changes.length);
    return missing;
  } finally {
    await thread?.stop();
  }
}

interface ReaderThread {
  drain(use: (read: ReadChange) => void): Promise<ReadonlySet<string>>;
  stop(): Promise<unknown>;
}

function startThread(repository: Repository, changes: readonly MergedChange[]): ReaderThread {
  const { port1: inbox, port2: port } = new MessageChannel();
  const workerData: ThreadRequest = { repository, changes, port };
  const worker = new Worker(`${PACKAGE_ROOT}/dist/history-reader.js`, {
    workerData,
    transferList: [port],
    execArgv: [],
  });
  const crash = new Promise<unknown>((settle) => worker.on("error", settle));
  return {
    drain: (use) =>
      new Promise((resolve, reject) => {
        void crash.then(reject);
        inbox.on("message", (message: ThreadMessage) => {
          try {
            if ("failure" in message) throw new GitError(...message.failure);
            if ("missing" in message) resolve(message.missing);
            else use(message.read);
          } catch (cause) {
            inbox.removeAllListeners("message");
            reject(cause);
          }
        });
      }),
    stop() {
      inbox.close();
      return worker.terminate();
    },
  };
}
