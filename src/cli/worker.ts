// A thread of `compileInThreads`: it builds each product that it is sent, and ends when it is sent null.
import { parentPort, workerData } from "node:worker_threads";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { stableGate } from "../compare/compat/stable/gate.ts";
import { Compiler } from "../compiler/build/compiler.ts";
import { cacheDirOf, type BuildRequest } from "../compiler/build/options.ts";
import type { WorkerReply } from "../compiler/build/threads.ts";
import { readManifest } from "../compiler/cache/manifest.ts";
import { TrackedFiles } from "../compiler/cache/tracked-files.ts";

const request = workerData as BuildRequest;
const files = new TrackedFiles(request.root);
const compiler = new Compiler(request, files);

async function answer(id: string): Promise<WorkerReply> {
  try {
    if (request.cache !== false) files.learn(readManifest(cacheDirOf(request, id))?.paths ?? []);
    return await compiler.compile(id, stableGate);
  } catch (cause) {
    if (cause instanceof UsageError) return { usage: cause.message, notes: cause.notes };
    throw cause;
  }
}

parentPort?.on("message", async (id: string | null) => {
  if (id !== null) return parentPort?.postMessage(await answer(id));
  compiler.close();
  parentPort?.close();
});
