import type { Plan } from "../authoring/refactor/plan.ts";
import { printable } from "../base/diagnostics/format.ts";
import type { Tree } from "../tree/tree.ts";
import { inTree, type Invocation, bundledContentError } from "./invocation.ts";

const MAX_NEW_FILES_LISTED = 50;

export const DRY_RUN = ["-n, --dry-run", "print the changes as a diff, and write nothing"] as const;

interface ListedChange {
  readonly path: string;
  readonly action: string;
  /** The target, if the path is a symbolic link. */
  readonly link?: string;
}

/** Runs a refactoring of the tree that the command works on. */
export function editTree(
  invocation: Invocation,
  flags: { readonly dryRun?: boolean },
  makePlan: (tree: Tree) => Plan | Promise<Plan>,
): Promise<boolean> {
  return runRefactoring(invocation, flags, () => inTree(invocation, makePlan));
}

/** Makes a plan, then prints it or applies it. Every command that edits a tree goes through here. */
export async function runRefactoring(
  { terminal, workspace }: Pick<Invocation, "terminal" | "workspace">,
  { dryRun = false }: { readonly dryRun?: boolean },
  makePlan: () => Promise<Plan>,
): Promise<boolean> {
  const { root, bundled } = workspace();
  if (bundled && !dryRun) throw bundledContentError("--dry-run shows what would change");
  const [plan, { actionOf, diffOf, linkTargetOf }, { applyPlan }] = await Promise.all([
    makePlan(),
    import("../authoring/refactor/plan.ts"),
    import("../authoring/refactor/apply.ts"),
  ]);
  const diff = dryRun ? diffOf(plan) : undefined;
  if (!dryRun) applyPlan(root, plan);

  const changes = plan.changes.map((change) => ({
    path: change.path,
    action: actionOf(change),
    link: linkTargetOf(change),
  }));
  const paintLine = (line: string): string =>
    /^[+-]/.test(line) ? terminal.paint(line.startsWith("+") ? "green" : "red", line) : line;
  const { notes, warnings = [] } = plan;
  terminal.result({ ok: true, applied: !dryRun, changes, notes, warnings, diff }, () =>
    diff === undefined ? listOf(changes) : printable(diff).trimEnd().split("\n").map(paintLine),
  );
  for (const note of notes) terminal.notice(`note: ${printable(note)}`);
  for (const warning of warnings) terminal.caution(`warning: ${printable(warning)}`);
  return true;
}

/** Edits are always listed. Many new files, as in a new tree, are only counted. */
function listOf(changes: readonly ListedChange[]): string[] {
  if (changes.length > MAX_NEW_FILES_LISTED && changes.every(({ action }) => action === "create"))
    return [`create ${changes.length} files`];
  return changes.map(
    ({ action, path, link }) => `${action.padEnd(6)} ${printable(link ? `${path} -> ${link}` : path)}`,
  );
}
