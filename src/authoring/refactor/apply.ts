import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { type Batch, writeAtomically, WriteError } from "../../base/files/atomic-write.ts";
import { entryAt, isWithin, linkTargetAt, realPathOf } from "../../base/files/real-path.ts";
import { departuresOf, type FileChange, pathBefore, type Plan } from "./plan.ts";

/** Changes all the files or none. It refuses if any is not as it was when the plan was made. */
export function applyPlan(root: string, plan: Plan): void {
  const stale = plan.changes.filter((change) => isStale(root, change));
  if (stale.length > 0) {
    throw new ContentError(
      ...stale.map(({ path }) =>
        error("stale-plan", "this file changed meanwhile; nothing was written", startOf(path)),
      ),
    );
  }

  // A folder that is there already is filled file by file.
  const moves = plan.moves?.filter(({ to }) => !entryAt(join(root, to))) ?? [];
  try {
    writeAtomically((batch) => addWrites(batch, root, { ...plan, moves }));
  } catch (cause) {
    if (!(cause instanceof WriteError)) throw cause;
    // The overlay file system of a container cannot rename a folder of its image, but can take it file by file.
    if (cause.code === "EXDEV" && moves.length > 0) return applyPlan(root, { ...plan, moves: [] });
    const consequence = cause.notes.length === 0 ? ", so nothing was changed" : "";
    const location = startOf(relative(realPathOf(root), cause.path) || ".");
    throw new ContentError(
      error("unwritable", `cannot write this file${consequence}: ${cause.reason}`, location, cause.notes),
    );
  }
}

function isStale(root: string, change: FileChange): boolean {
  const place = placeOf(root, change);
  if (!entryAt(place) || !change.before) return !entryAt(place) !== !change.before;
  if (change.isLink) return linkTargetAt(place) !== change.before.toString();
  return !entryAt(place)?.isFile() || !change.before.equals(readFileSync(place));
}

/** An edit goes to the file that a link leads to, so that the link stays. Nothing else follows a link at its path. */
function placeOf(root: string, { path, before, after, isLink }: FileChange): string {
  const isEdit = before && after && !isLink;
  return isEdit ? realPathOf(join(root, path)) : join(realPathOf(root), path);
}

/** A folder that moves is edited in its old place and then renamed whole, so it keeps what the plan does not list. */
function addWrites(batch: Batch, root: string, plan: Plan): void {
  const { changes, folders = [], moves = [] } = plan;
  const realRoot = realPathOf(root);
  const departures = departuresOf(plan);
  const movedAway = new Set(departures.values());
  const hardLinks = new Map<string | undefined, string>();

  for (const change of changes.filter((each) => !movedAway.has(each))) {
    const { after, isLink, hardLink } = change;
    if (after && departures.get(change)?.before?.equals(after)) continue;
    const place = placeOf(root, { ...change, path: pathBefore(moves, change.path) });
    const linkedFile = hardLink && hardLinks.get(hardLink);
    if (!after) batch.remove(place);
    else if (isLink) batch.symbolicLink(place, after.toString(), change);
    else if (linkedFile) batch.hardLink(place, linkedFile);
    else hardLinks.set(hardLink, batch.file(place, [after], change));
  }
  for (const folder of folders.toReversed()) {
    if (moves.some(({ from, to }) => isWithin(folder.path, from) || isWithin(folder.path, to))) continue;
    if (folder.isRemoved) batch.removeIfEmpty(join(realRoot, folder.path));
    else batch.folder(join(realRoot, folder.path), folder);
  }
  for (const { from, to } of moves) batch.move(join(realRoot, from), join(realRoot, to));
}
