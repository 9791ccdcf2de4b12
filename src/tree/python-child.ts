import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { PACKAGE_ROOT } from "../base/package-root.ts";

interface Launch {
  readonly root: string;
  readonly layerRoots: readonly string[];
}

let lastLaunch: Launch | undefined;
let spare: { readonly key: string; readonly child: ChildProcessWithoutNullStreams } | undefined;

/** A `python3` that runs hooks.py and has had no request yet: the spare one if that is for the same tree. */
export function newPythonChild(launch: Launch): ChildProcessWithoutNullStreams {
  lastLaunch = launch;
  if (spare?.key !== keyOf(launch)) return start(launch);
  const { child } = spare;
  spare = undefined;
  return child;
}

/** Starts a child like the last one, if there was one, for the next build. It reads nothing of the tree until then. */
export function startSparePython(): void {
  if (!lastLaunch) return;
  const key = keyOf(lastLaunch);
  if (spare?.key === key) return;
  stopSparePython();
  const child = start(lastLaunch);
  const drop = (): void => {
    if (spare?.child === child) spare = undefined;
  };
  spare = { key, child: child.on("error", drop).on("exit", drop) };
}

export function stopSparePython(): void {
  spare?.child.kill("SIGKILL");
  spare = undefined;
}

function keyOf({ root, layerRoots }: Launch): string {
  return JSON.stringify([existsSync(root) && realpathSync(root), layerRoots, process.env]);
}

function start({ root, layerRoots }: Launch): ChildProcessWithoutNullStreams {
  // -B leaves no byte code in the tree; a fixed hash seed keeps the order of sets the same in every build.
  return spawn("python3", ["-B", `${PACKAGE_ROOT}/python/hooks.py`, ...layerRoots], {
    cwd: root,
    env: { ...process.env, PYTHONHASHSEED: "0", PYTHONUTF8: "1", PYTHONPYCACHEPREFIX: undefined },
  });
}
