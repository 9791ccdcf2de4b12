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
  type Row,
  run,
  type Sample,
  type Setting,
  summarize,
} from "./measure.ts";
import { someRuleFile } from "./sample-rule.ts";

/** Long enough for the stamps of new files to be trusted, as those of a tree at rest are. */
const SETTLE_MS = 2100;

function buildCommand(tree: string, out: string, product: string): string[] {
  const products = product === "all" ? ["--all"] : ["--product", product];
  return [...CONTENT, "build", "--root", tree, ...products, "--only", "datastream", "--out", out];
}

function timeCold(setting: Setting, tree: string, out: string, product: string): Sample {
  return repeat(setting, () => {
    rmSync(out, { recursive: true, force: true });
    return run(setting, buildCommand(tree, out, product));
  });
}

/** Builds a copy of the tree. The peer is a shell command, run once in that copy; its time serves for every ratio. */
export async function* benchBuild(setting: Setting, product: string, peer?: string): AsyncIterable<Row> {
  const [tree, out] = [join(setting.scratch, "tree"), join(setting.scratch, "out")];
  const skipped = /^(\.git|node_modules)$|^build\//;
  cpSync(setting.tree, tree, {
    recursive: true,
    verbatimSymlinks: true,
    filter: (path) => !skipped.test(relative(setting.tree, path)),
  });
  await setTimeout(SETTLE_MS);

  const theirs = peer === undefined ? undefined : run(setting, ["sh", "-c", peer], tree);
  if (theirs) yield { name: "peer", ...theirs };
  const row = (name: string, sample: Sample): Row => ({
    name,
    ...sample,
    ratio: theirs && `${(theirs.seconds / sample.seconds).toFixed(1)} times as fast`,
  });

  const command = buildCommand(tree, out, product);
  yield row("empty cache", timeCold(setting, tree, out, product));
  yield row(
    "nothing changed",
    repeat(setting, () => run(setting, command)),
  );
  if (product === "all") return;

  const edit = ruleEditor(tree, join(out, `ssg-${product}-ds.xml`));
  const afterEdit = repeat(setting, () => {
    edit();
    return run(setting, command);
  });
  yield row("one rule edited", afterEdit);
  yield row("one rule edited, in --watch", await timeWatch(setting, command, edit));
}

/** Changes the title of a rule that the stream has. Its check and fixes show the title, so all are made again. */
function ruleEditor(tree: string, stream: string): () => void {
  const shipped = new Set(readFileSync(stream, "utf8").match(/(?<=<Rule id="\w+\.\w+\.content_rule_)[^"]+/g));
  const file = someRuleFile(tree, shipped);
  const original = readFileSync(file, "utf8");
  let edits = 0;
  return () => {
    const edited = original.replace(/^title: *['"]?(?=\w)/m, `$&Edit ${++edits} `);
    if (edited === original) throw new Error(`cannot edit the title in ${basename(join(file, ".."))}`);
    writeFileSync(file, edited);
  };
}

/** From the save to the message that the output is in place. */
async function timeWatch(
  { runs }: Setting,
  [program = "", ...args]: readonly string[],
  edit: () => void,
): Promise<Sample> {
  const child = spawn(program, [...args, "--watch"], {
    env: ENVIRONMENT,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const samples: Sample[] = [];
  let start: number | undefined;
  for await (const line of createInterface({ input: child.stderr })) {
    if (!line.includes("Watching for changes")) continue;
    if (start !== undefined) samples.push({ seconds: (performance.now() - start) / 1000 });
    if (samples.length > runs) break;
    await setTimeout(1000);
    start = performance.now();
    edit();
  }
  child.kill();
  // The first rebuild also loads the cache.
  return summarize(samples.slice(1));
}

export function* benchScale(setting: Setting, rules: number): Iterable<Row> {
  let small: Sample | undefined;
  for (const size of [rules, rules * 10]) {
    const tree = join(setting.scratch, `tree-${size}`);
    generateTree(tree, size);
    const sample = timeCold(setting, tree, join(setting.scratch, "out"), GENERATED_PRODUCT);
    const times = (key: keyof Sample): string => ((sample[key] ?? 0) / (small?.[key] ?? 1)).toFixed(1);
    yield {
      name: `${size} generated rules`,
      ...sample,
      ratio: small && `${times("seconds")} times the time, ${times("megabytes")} times the memory`,
    };
    small = sample;
  }
}
