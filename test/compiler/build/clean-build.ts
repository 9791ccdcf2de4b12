import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { stableGate } from "../../../src/compare/compat/stable/gate.ts";
import { watch } from "../../../src/compiler/build/watch.ts";
import { chooseKinds } from "../../../src/model/output-kinds.ts";
import { buildTree, scratch } from "../../support/tree.ts";

export function filesIn(out) {
  const paths = readdirSync(out, { recursive: true }).filter(
    (path) => !path.startsWith(".cache") && statSync(join(out, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(out, path), "utf8")]));
}

/** What a build with no cache gives. One that fails has no `files`. */
export async function cleanBuild(root, options = {}) {
  const out = scratch();
  const { ok, diagnostics, products } = await buildTree(root, { ...options, out, cache: false, jobs: 1 });
  const files = ok ? filesIn(out) : undefined;
  rmSync(out, { recursive: true });
  return { ok, diagnostics, products, files };
}

export function expectSame(result, out, clean) {
  expect(result.diagnostics).toEqual(clean.diagnostics);
  const summaries = ({ products }) => products.map((product) => ({ ...product, upToDate: undefined }));
  expect(summaries(result)).toEqual(summaries(clean));
  if (clean.ok) expect(filesIn(out)).toEqual(clean.files);
}

/** Rebuilds, and compares the messages and every byte with those of a build that has no cache. */
export async function expectClean(root, options = {}) {
  const rebuilt = await buildTree(root, options);
  expectSame(rebuilt, rebuilt.out, await cleanBuild(root, options));
  return rebuilt;
}

/** Watches a tree until the test ends. `caughtUp` waits until it has given what a clean build gives. */
export function watchTree(root, options = {}) {
  const out = scratch();
  const kinds = chooseKinds("build", { only: options.only && [options.only] });
  const settings = { root, out, products: ["acme"], time: new Date(0), ...options, kinds };
  const stop = new AbortController();
  const rounds = [];
  const ended = watch(settings, stableGate, (result) => rounds.push(result), stop.signal);
  onTestFinished(() => {
    stop.abort();
    return ended;
  });
  const caughtUp = async () => {
    const clean = await cleanBuild(root, options).catch((cause) => {
      if (!cause.diagnostics) throw cause;
      return { ok: false, products: [], diagnostics: cause.diagnostics };
    });
    await vi.waitFor(() => expectSame(rounds.at(-1), out, clean), { timeout: 60_000, interval: 5 });
    return clean;
  };
  return { rounds, caughtUp };
}

/** A file's stamp is trusted only once it is some seconds old. */
export function inTheFuture() {
  const { now } = Date;
  Date.now = () => now() + 3_600_000;
  onTestFinished(() => void (Date.now = now));
}

let pythonFolder;

/** A version manager's `python3` is a script that takes longer than the builds here. Undone when the test ends. */
export function startPythonDirectly() {
  pythonFolder ??= dirname(
    execFileSync("python3", ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }),
  );
  vi.stubEnv("PATH", `${pythonFolder}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
}
