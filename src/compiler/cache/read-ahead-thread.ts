// The thread of `ReadAhead`. It reads in the order in which a build needs things: folders, items, checks and fixes.
import { workerData } from "node:worker_threads";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import type { ReadAheadRequest } from "./read-ahead.ts";
import { pathOf, TrackedFiles, type PathReadAhead } from "./tracked-files.ts";

const BATCH = 200;
/** The folders of a rule that no build reads. */
const NOT_BUILT = ["tests", "policy"];

const { root, guideDirs, port } = workerData as ReadAheadRequest;
const files = new TrackedFiles(root);
let count = 0;

function send(): void {
  const batch = files.usedStates().flatMap((state): PathReadAhead | [] => {
    if (state.stamp === undefined) return [];
    if (!state.read.startsWith("file:")) return state;
    const text = attempt(() => files.text(pathOf(state.read)));
    return text === undefined ? [] : { ...state, text };
  });
  files.forgetUses();
  port.postMessage(batch);
}

/** The build meets the mistake again, and reports it. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof ContentError) return undefined;
    throw cause;
  }
}

function look<T>(read: () => T): T | undefined {
  if (++count % BATCH === 0) send();
  return attempt(read);
}

const items: string[] = [];
const foldersOfRules: string[] = [];

function visit(dir: string, found: string[]): void {
  const { files: names = [], dirs = [] } = look(() => files.list(dir)) ?? {};
  const below = dirs.filter((name) => !NOT_BUILT.includes(name)).map((name) => `${dir}/${name}`);
  found.push(...names.map((name) => `${dir}/${name}`));
  if (found === items && names.includes("rule.yml")) foldersOfRules.push(...below);
  else for (const each of below) visit(each, found);
}

for (const dir of guideDirs) visit(dir, items);
for (const file of items) look(() => files.text(file));
for (const dir of foldersOfRules) {
  const sources: string[] = [];
  visit(dir, sources);
  for (const file of sources) look(() => files.text(file));
}
send();
