import { spawn } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

/** Builds a copy of the tree. The peer is a shell command, run once in that copy; its time serves for every ratio. */
export async function* benchBuild(
  options: BenchOptions,
  product: string,
  peer?: string,
): AsyncIterable<ResultRow> {
  const [tree, out] = [join(options.scratch, "tree"), join(options.scratch, "out")];
  const skipped = /^(\.git|node_modules)$|^build\//;
  cpSync(options.tree, tree, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !skipped.test(relative(options.tree, path)),
  });
  await setTimeout(SETTLE_MS);

  const peerMeasurement = peer === undefined ? undefined : run(options, ["sh", "-c", peer], tree);
  if (peerMeasurement) yield { name: "peer", ...peerMeasurement };
  const row = (name: string, measurement: Measurement): ResultRow => ({
    name,
    ...measurement,
    ratio: peerMeasurement && `${(peerMeasurement.seconds / measurement.seconds).toFixed(1)} times as fast`,
  });

  const command = buildCommand(tree, out, product);
  yield row("empty cache", timeCold(options, tree, out, product));
  yield row(
    "nothing changed",
    repeat(options, () => run(options, command)),
  );
  if (product === "all") return;

  const edit = ruleEditor(tree, join(out, `ssg-${product}-ds.xml`));
  const afterEdit = repeat(options, () => {
    edit();
    return run(options, command);
  });
  yield row("one rule edited", afterEdit);
  yield row("one rule edited, in --watch", await timeWatch(options, command, edit));
}

/** Changes the title of a rule that the stream has. Its check and fixes show the title, so all are made again. */
function ruleEditor(tree: string, stream: string): () => void {
  const shipped = new Set(readFileSync(stream, "utf8").match(/(?<=:Rule id="\w+\.\w+\.content_rule_)[^"]+/g));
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
