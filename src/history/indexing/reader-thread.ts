// The thread that read-in-parallel.ts starts. It posts each change that it has read, and last the blobs that it missed.
import { workerData } from "node:worker_threads";
import { GitError } from "../../base/git/run.ts";
import { readChanges } from "./read-changes.ts";
import type { ThreadMessage, ThreadRequest } from "./read-in-parallel.ts";

const { repository, changes, port } = workerData as ThreadRequest;
const post = (message: ThreadMessage): void => port.postMessage(message);

try {
  post({ missing: await readChanges(repository, changes, (read) => post({ read })) });
} catch (cause) {
  if (!(cause instanceof GitError)) throw cause;
  post({ failure: [cause.reason, cause.status, cause.notes] });
}
