import { spawn } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { GENERATED_PRODUCT, generateTree } from "./generate.ts";
import {
  CONTENT,
  ENVIRONMENT,
  repeat,
  run,
  summarize,
  type BenchOptions,
  type Measurement,
  type ResultRow,
} from "./measure.ts";
import { someRuleFile } from "./sample-rule.ts";

/**
 * The cache does not trust the modification time of a file that has just been written, so the benchmark waits
 * this long.
 */
const SETTLE_MS = 2100;

function buildCommand(tree: string, out: string, product: string): string[] {
  const products = product === "all" ? ["--all"] : ["--product", product];
  return [...CONTENT, "build", "--root", tree, ...products, "--only", "datastream", "--out", out];
}

function timeCold(options: BenchOptions, tree: string, out: string, product: string): Measurement {
  return repeat(options, () => {
    rmSync(out, { recursive: true, force: true });
    return run(options, buildCommand(tree, out, product));
  });
}

interface Comparison {
  /** A copy, which may be edited. */
  readonly tree: string;
  readonly peerRows: readonly ResultRow[];
  row(name: string, measurement: Measurement): ResultRow;
}

/** The peer is a shell command, run once in a copy of the tree. Its time serves for every ratio. */
async function besidePeer(options: BenchOptions, peer?: string): Promise<Comparison> {
  const tree = join(options.scratch, "tree");
  const skipped = /^(\.git|node_modules)$|^build\//;
  cpSync(options.tree, tree, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !skipped.test(relative(options.tree, path)),
  });
  await setTimeout(SETTLE_MS);

  const ofPeer = peer === undefined ? undefined : run(options, ["sh", "-c", peer], tree);
  return {
    tree,
    peerRows: ofPeer ? [{ name: "peer", ...ofPeer }] : [],
    row: (name, measurement) => ({
      name,
      ...measurement,
      ratio: ofPeer && `${(ofPeer.seconds / measurement.seconds).toFixed(1)} times as fast`,
    }),
  };
}

export async function* benchInstall(
  options: BenchOptions,
  product: string,
  peer?: string,
): AsyncIterable<ResultRow> {
  const { tree, peerRows, row } = await besidePeer(options, peer);
  yield* peerRows;
  const destdir = join(options.scratch, "root");
  const flags = ["--root", tree, "--product", product, "--prefix", "/usr", "--destdir", destdir];
  const install = (): Measurement => {
    rmSync(destdir, { recursive: true, force: true });
    return run(options, [...CONTENT, "install", ...flags]);
  };
  yield row("install, empty cache", repeat(options, install));
}

export async function* benchBuild(
  options: BenchOptions,
  product: string,
  peer?: string,
): AsyncIterable<ResultRow> {
  const out = join(options.scratch, "out");
  const { tree, peerRows, row } = await besidePeer(options, peer);
  yield* peerRows;
  const command = buildCommand(tree, out, product);
  const cold = timeCold(options, tree, out, product);
  yield row(`empty cache, which takes ${megabytesIn(join(out, ".cache"))} MB`, cold);
  yield row(
    "nothing changed",
    repeat(options, () => run(options, command)),
  );

  const edit = ruleEditor(tree, out);
  const afterEdit = repeat(options, () => {
    edit();
    return run(options, command);
  });
  yield row("one rule edited", afterEdit);
  if (product === "all") return;
  yield row("one rule edited, in --watch", await timeWatch(options, command, edit));
}

function megabytesIn(dir: string): string {
  const paths = readdirSync(dir, { recursive: true, encoding: "utf8" });
  return (paths.reduce((sum, path) => sum + statSync(join(dir, path)).size, 0) / 2 ** 20).toFixed(0);
}

/**
 * Changes the title of a rule that as many of the streams have as any. Its check and fixes show the title, so all are
 * made again.
 */
function ruleEditor(tree: string, out: string): () => void {
  const counts = new Map<string, number>();
  for (const name of readdirSync(out).filter((each) => each.endsWith("-ds.xml"))) {
    const ids = readFileSync(join(out, name), "latin1").match(/(?<=:Rule id="\w+\.\w+\.content_rule_)[^"]+/g);
    for (const id of ids ?? []) counts.set(id, (counts.get(id) ?? 0) + 1);
  }
  const most = Math.max(...counts.values());
  const shipped = new Set([...counts.keys()].filter((id) => counts.get(id) === most));
  const file = someRuleFile(tree, shipped);
  const original = readFileSync(file, "utf8");
  let edits = 0;
  return () => {
    const edited = original.replace(/^title: *['"]?(?=\w)/m, `$&Edit ${++edits} `);
    if (edited === original) throw new Error(`cannot edit the title in ${basename(join(file, ".."))}`);
    writeFileSync(file, edited);
  };
}

/** Times `--watch`, from saving a file to the message that the output is in place. */
async function timeWatch(
  { runs }: BenchOptions,
  [program = "", ...args]: readonly string[],
  edit: () => void,
): Promise<Measurement> {
  const child = spawn(program, [...args, "--watch"], {
    env: ENVIRONMENT,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const measurements: Measurement[] = [];
  let start: number | undefined;
  for await (const line of createInterface({ input: child.stderr })) {
    if (!line.includes("Watching for changes")) continue;
    if (start !== undefined) measurements.push({ seconds: (performance.now() - start) / 1000 });
    if (measurements.length > runs) break;
    await setTimeout(1000);
    start = performance.now();
    edit();
  }
  child.kill();
  // The first rebuild also loads the cache.
  return summarize(measurements.slice(1));
}

export function* benchScale(options: BenchOptions, rules: number): Iterable<ResultRow> {
  let small: Measurement | undefined;
  for (const size of [rules, rules * 10]) {
    const tree = join(options.scratch, `tree-${size}`);
    generateTree(tree, size);
    const measurement = timeCold(options, tree, join(options.scratch, "out"), GENERATED_PRODUCT);
    const times = (key: keyof Measurement): string =>
      ((measurement[key] ?? 0) / (small?.[key] ?? 1)).toFixed(1);
    yield {
      name: `${size} generated rules`,
      ...measurement,
      ratio: small && `${times("seconds")} times the time, ${times("megabytes")} times the memory`,
    };
    small = measurement;
  }
}
