// A thread of a build of several products.
import { workerData } from "node:worker_threads";
import { stableGate } from "../compare/compat/stable/gate.ts";
import { Compiler } from "../compiler/build/compiler.ts";
import { cacheDirOf, type BuildRequest } from "../compiler/build/options.ts";
import { serveProducts } from "../compiler/build/threads.ts";
import { readManifest } from "../compiler/cache/manifest.ts";
import { TrackedFiles } from "../compiler/cache/tracked-files.ts";

const request = workerData as BuildRequest;
const files = new TrackedFiles(request.root);
const compiler = new Compiler(request, files);

serveProducts(
  (id) => {
    if (request.cache !== false) files.learn(readManifest(cacheDirOf(request, id))?.paths ?? []);
    return compiler.compile(id, stableGate);
  },
  () => compiler.close(),
);
