// CONTENT_EDITS is the number of edits in all, and CONTENT_SEED chooses other ones.
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeWith } from "../../support/tools.ts";
import { scratch } from "../../support/tree.ts";
import { expectClean, inTheFuture, startPythonDirectly, watchTree } from "./clean-build.ts";
import { applyEdit, choicesOf, filesOf } from "./edited-tree.ts";

const EDITS = Number(process.env.CONTENT_EDITS ?? 140);
const SEED = Number(process.env.CONTENT_SEED ?? 1);

/** Each kind of run, with its share of the edits. `old` files have stamps that are trusted. */
const RUNS = [
  { name: "one product", share: 0.53, products: ["acme"], old: true },
  { name: "two products, young files", share: 0.2, products: ["acme", "other"] },
  { name: "hooks", share: 0.06, products: ["acme"], old: true, hooks: true },
  { name: "--watch", share: 0.15, products: ["acme"], old: true, watched: true },
  { name: "--watch and hooks", share: 0.04, products: ["acme"], watched: true, hooks: true },
  { name: "any --jobs", share: 0.02, products: ["acme", "other"], old: true, threads: true },
];

async function editAtRandom({ share, products, old, hooks, watched, threads }, only, seed) {
  if (old) inTheFuture();
  if (hooks) startPythonDirectly();
  const groups = choicesOf({ hooks });
  const anyIn = (group) =>
    fc.oneof(
      ...Object.entries(group).map(([name, options]) => fc.record({ [name]: fc.constantFrom(...options) })),
    );
  const step = fc.record({
    edits: fc.oneof(
      { arbitrary: fc.tuple(fc.oneof(...groups.map(anyIn))), weight: 9 },
      fc.array(fc.oneof(...groups.map(anyIn)), { minLength: 2, maxLength: 3 }),
    ),
    mends: fc.constantFrom(true, true, false),
  });

  const dir = scratch();
  const root = join(dir, "top");
  let chosen = Object.fromEntries(groups.flatMap(Object.entries).map(([name, [first]]) => [name, first]));
  applyEdit(dir, {}, filesOf(chosen));
  const watcher = watched && watchTree(root, { products, only });
  const check = (jobs) => (watcher ? watcher.caughtUp() : expectClean(root, { products, only, jobs }));
  const first = await check(1);
  expect(first.ok, JSON.stringify(first.diagnostics)).toBe(true);

  const count = Math.ceil((EDITS * share) / 2);
  const history = [];
  let lastSound = chosen;
  let sound = 0;
  // Some steps choose what is there already, and are skipped.
  for (const { edits, mends } of fc.sample(step, { numRuns: count * 4, seed, unbiased: true })) {
    const next = chosen !== lastSound && mends ? lastSound : Object.assign({ ...chosen }, ...edits);
    const changes = Object.entries(next).filter(([name, option]) => chosen[name] !== option);
    if (changes.length === 0) continue;
    history.push(JSON.stringify(Object.fromEntries(changes)));
    applyEdit(dir, filesOf(chosen), filesOf(next));
    chosen = next;
    const { ok } = await check(threads ? 1 + (history.length % 3) : 1).catch((cause) => {
      cause.message += `\nafter edit ${history.length}. The last ones:\n${history.slice(-5).join("\n")}`;
      throw cause;
    });
    if (ok) [lastSound, sound] = [chosen, sound + 1];
    if (history.length === count) break;
  }
  expect(sound).toBeGreaterThanOrEqual(Math.floor(count * 0.3));
}

/** Defines one half of the runs. Each half has a test file of its own, so that two cores share the work. */
export function testRandomEdits(only) {
  for (const [index, run] of RUNS.entries()) {
    const seed = SEED * 100 + index * 2 + (only ? 0 : 1);
    const define = () =>
      test(`with the seed ${seed}`, () => editAtRandom(run, only, seed), Math.max(EDITS, 300) * 1000);
    if (run.hooks) describeWith(["python3"], run.name, define);
    else describe(run.name, define);
  }
}
