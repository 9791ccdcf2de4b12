/**
 * Every command that edits a tree goes through the same three steps, so that it changes all its files or none.
 *
 * 1. A planner, such as `planSplit`, makes its edits in a `Draft`, which keeps them in memory (`pending/`).
 * 2. It loads the edited tree from the draft, and refuses if the result is not what was meant.
 * 3. `Draft.plan()` gives a `Plan`. A dry run prints it, and `applyPlan` writes it.
 *
 * Each command has a folder here. `copy/` is `rule split --copy`.
 */
import { createTwoFilesPatch } from "diff";
import type { FileAttributes } from "../../base/files/attributes.ts";
import { isWithin } from "../../base/files/real-path.ts";
import { decodeLeniently } from "../../base/text/decode.ts";

/** The attributes are for a new file. One that is edited keeps its own. */
export interface FileChange extends FileAttributes {
  readonly path: string;
  /** What the file held when the plan was made. Absent for a new file. */
  readonly before?: Buffer;
  /** Absent for a file that goes away. */
  readonly after?: Buffer;
  /** True if the change is to a symbolic link itself. `before` and `after` then hold its target. */
  readonly isLink?: boolean;
  /** The files that have the same value here are hard links of one another. */
  readonly hardLink?: string;
}

export interface FolderChange extends FileAttributes {
  readonly path: string;
  readonly isRemoved: boolean;
}

export interface PathMove {
  readonly from: string;
  readonly to: string;
}

/** What a refactoring would do. It is plain data: a dry run prints it, and `applyPlan` carries it out. */
export interface Plan {
  readonly changes: readonly FileChange[];
  /** A folder comes before those in it. One that a new file needs is made even if it is not listed. */
  readonly folders?: readonly FolderChange[];
  /** Says which of the removals and creations above belong together, and can be done as one rename. */
  readonly moves?: readonly PathMove[];
  /** What the user should know, or still has to do. */
  readonly notes: readonly string[];
  /** Ways in which the result may be wrong. Unlike notes, they are shown even with `--quiet`. */
  readonly warnings?: readonly string[];
}

export function actionOf({ before, after }: FileChange): "create" | "edit" | "delete" {
  return before ? (after ? "edit" : "delete") : "create";
}

/** Where a symbolic link will lead, or led if it goes away. */
export function linkTargetOf({ isLink, before, after }: FileChange): string | undefined {
  return isLink ? (after ?? before)?.toString() : undefined;
}

/** The path that something has before the moves, given the one that it has after them. */
export function pathBefore(moves: readonly PathMove[], path: string): string {
  const move = moves.find(({ to }) => isWithin(path, to));
  return move ? move.from + path.slice(move.to.length) : path;
}

/** For each change that is the arrival of a moved file, the removal of that file from its old path. */
export function departuresOf({ changes, moves = [] }: Plan): Map<FileChange, FileChange> {
  const removals = new Map(changes.filter(({ after }) => !after).map((change) => [change.path, change]));
  return new Map(
    changes.flatMap((change) => {
      const departure = change.after && removals.get(pathBefore(moves, change.path));
      return departure ? [[change, departure]] : [];
    }),
  );
}

/** A unified diff. A file that only moves takes two lines, and a link is shown with its target. */
export function diffOf(plan: Plan): string {
  const unedited = new Map(
    [...departuresOf(plan)].filter(
      ([{ isLink, after }, { before }]) => isLink || (after && before?.equals(after)),
    ),
  );
  const departures = new Set(unedited.values());
  return plan.changes
    .filter((change) => !departures.has(change))
    .map((change) => {
      const departure = unedited.get(change);
      if (departure) return `rename from ${labelOf(departure)}\nrename to ${labelOf(change)}\n`;
      return change.isLink ? linkDiffOf(change) : patchOf(change);
    })
    .join("");
}

/** The path, and for a link its target too. */
function labelOf(change: FileChange): string {
  return change.isLink ? `${change.path} -> ${linkTargetOf(change)}` : change.path;
}

function linkDiffOf({ path, before, after }: FileChange): string {
  return (before ? `old link ${path} -> ${before}\n` : "") + (after ? `new link ${path} -> ${after}\n` : "");
}

function patchOf({ path, before, after }: FileChange): string {
  const [oldName, newName] = [before ? `a/${path}` : "/dev/null", after ? `b/${path}` : "/dev/null"];
  const [old = "", current = ""] = [before, after].map((bytes) => bytes && decodeLeniently(bytes));
  if ((old + current).includes("\0")) return `Binary files ${oldName} and ${newName} differ\n`;
  const patch = createTwoFilesPatch(oldName, newName, old, current, undefined, undefined, { context: 3 });
  return patch.slice(patch.indexOf("--- "));
}
