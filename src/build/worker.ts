// A thread of `compileInThreads`: it builds each product that it is sent, and ends when it is sent null.
import { parentPort, workerData } from "node:worker_threads";
import { readManifest } from "../cache/manifest.ts";
import { UsageError } from "../diagnostics/diagnostic.ts";
import { TrackedFiles } from "../load/tracked-files.ts";
import { Compiler } from "./compiler.ts";
import { cacheDirOf, type Order } from "./options.ts";
import type { Answer } from "./threads.ts";

const order = workerData as Order;
const files = new TrackedFiles(order.root);
const compiler = new Compiler(order, files);

async function answer(id: string): Promise<Answer> {
  try {
    if (order.cache !== false) files.learn(readManifest(cacheDirOf(order, id))?.inputs ?? []);
    return await compiler.compile(id);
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
