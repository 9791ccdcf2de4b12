// What became of rules between two commits, according to the table `successions` of the change index.
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { resolveCommit, runGit } from "../base/git/run.ts";
import type { HistoricalSuccessors } from "../compare/compat/product-release.ts";
import type { TreeSource } from "../compare/compat/releases/open.ts";
import { openLayers } from "./layers/open.ts";
import type { SuccessionRow } from "./schema.ts";
import { hasAddon } from "./sqlite-addon.ts";
import type { IndexOptions } from "./update.ts";

export interface Renames {
  readonly successors: HistoricalSuccessors;
  /** For the user: why some may be missing. */
  readonly notices: readonly string[];
}

type Step = Omit<SuccessionRow, "change" | "evidence"> & { readonly hash: string };

/**
 * The renames and splits in the commits that `after` has and `before` lacks. A folder stands for its HEAD.
 * The index is that of the new side's tree, and is not opened if there are no such commits.
 */
export async function renamesBetween(
  before: TreeSource,
  after: TreeSource,
  options: Omit<IndexOptions, "root">,
): Promise<Renames> {
  const { root } = after;
  const [from, to] = await Promise.all(
    [before, after].map((side) => resolveCommit(side.root, side.ref ?? "HEAD")),
  );
  if (!from || !to) throw new UsageError("a side has no commit");
  if (!(await resolveCommit(root, from)))
    throw new UsageError("the new side's repository lacks the old side's commit");
  const commits = await runGit(root, ["rev-list", "--topo-order", "--reverse", to, `^${from}`, "--"]);
  if (commits.length === 0) return { successors: new Map(), notices: [] };
  // Installing it may take a minute and the network, which a hint is not worth.
  if (!hasAddon()) throw new UsageError(`SQLite's addon is missing; "content changes index" installs it`);
  const [beyondHead] = await runGit(root, ["rev-list", "-1", to, `^${from}`, "^HEAD", "--"]);

  const layers = await openLayers({ ...options, root });
  try {
    const steps = layers.flatMap(({ db }) =>
      db
        .prepare<[], Step>(
          "SELECT hash, kind, old, new, inferred FROM successions JOIN changes ON id = change",
        )
        .all(),
    );
    const notices = layers.flatMap(({ head, notices }) => (head === undefined ? [] : notices));
    if (beyondHead) notices.push("The new side has commits that HEAD lacks. Renames in those are not known.");
    return { successors: follow(steps, commits), notices };
  } finally {
    for (const { db } of layers) db.close();
  }
}

/** Takes each id through the steps of these commits, oldest first. One inferred step makes the result inferred. */
function follow(allSteps: readonly Step[], commits: readonly string[]): HistoricalSuccessors {
  const positions = new Map(commits.map((hash, position) => [hash, position]));
  const steps = allSteps
    .filter(({ hash }) => positions.has(hash))
    .sort((a, b) => (positions.get(a.hash) ?? 0) - (positions.get(b.hash) ?? 0));

  const successorsOf = (start: string): { name: string; inferred: boolean }[] => {
    const inferredByName = new Map([[start, false]]);
    for (const step of steps) {
      const wasInferred = inferredByName.get(step.old);
      if (wasInferred === undefined) continue;
      // A later rule that takes the free id has nothing to do with this one.
      if (step.kind === "rename") inferredByName.delete(step.old);
      inferredByName.set(step.new, wasInferred || step.inferred === 1);
    }
    return [...inferredByName].flatMap(([name, inferred]) => (name === start ? [] : { name, inferred }));
  };
  return new Map(steps.map(({ old }) => [old, successorsOf(old)]));
}
