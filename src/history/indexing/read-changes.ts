import { BlobReader } from "../../base/git/blobs.ts";
import { readDiffs } from "./commits.ts";
import { type ChangeEdits, editsOf, type FileEdit, type FileMove } from "./edits.ts";
import { type MergedChange, wordingOf } from "./pull-requests.ts";
import type { Repository } from "./repository.ts";
import { type Succession, successionsOf } from "./successions.ts";
import { termsOf } from "./terms.ts";
import { type IdentifiedFile, type Touch, TouchReader } from "./touches.ts";
import { VersionReader } from "./versions.ts";

/** All that the index keeps about the files of one change. It is plain data, as it may come from another thread. */
export interface ReadChange {
  /** Where the change is in the list that was read. */
  readonly position: number;
  /** How many files of the tree it changed. */
  readonly files: number;
  readonly touches: readonly Touch[];
  readonly successions: readonly Succession[];
  readonly edits: readonly EditRow[];
  readonly moves: readonly FileMove[];
  /** The lists of its row in `terms`. */
  readonly terms: readonly [added: string, removed: string, kept: string, quoted: string];
}

type EditRow = readonly [interim: 0 | 1, path: string, added: string, removed: string];

/** How many changes may wait for their blobs at once. More than one keeps git busy, and the limit bounds the memory. */
const MAX_PENDING = 32;

/**
 * Reads the files of these changes, and hands over, in order, each change that touched the tree.
 * Gives the blobs that it needed and did not find.
 */
export async function readChanges(
  repository: Repository,
  changes: readonly MergedChange[],
  use: (read: ReadChange) => void,
): Promise<ReadonlySet<string>> {
  const blobs = await BlobReader.open(repository.root, repository.partial);
  const versions = new VersionReader(blobs);
  const reader = new TouchReader(versions);
  const pending: Promise<ReadChange>[] = [];
  const handOver = async (keep: number): Promise<void> => {
    for (const ready of pending.splice(0, pending.length - keep)) use(await ready);
  };
  try {
    for await (const { position, change, files, commits } of filesOfChanges(repository, changes, reader)) {
      const ready = Promise.all([
        reader.touchesOf(files),
        successionsOf(files, blobs),
        editsOf(files, commits, versions),
      ]).then(([touches, successions, edits]) => ({
        position,
        files: files.length,
        touches,
        successions,
        ...textRowsOf(change, edits),
      }));
      // A failure is thrown where this change is awaited. Until then it must not count as unhandled.
      ready.catch(() => undefined);
      pending.push(ready);
      await handOver(MAX_PENDING);
    }
    await handOver(0);
    return blobs.missing;
  } finally {
    blobs.close();
  }
}

function textRowsOf(
  change: MergedChange,
  { edits, interim, moves }: ChangeEdits,
): Pick<ReadChange, "edits" | "moves" | "terms"> {
  const rowsOf = (some: readonly FileEdit[], isInterim: 0 | 1): EditRow[] =>
    some.map(({ file, added, removed }) => [isInterim, file.path, added.join("\n"), removed.join("\n")]);
  const { title, message } = wordingOf(change);
  const { added, removed, kept, quoted } = termsOf(edits, `${title}\n${message}`);
  return {
    edits: [...rowsOf(edits, 0), ...rowsOf(interim, 1)],
    moves,
    terms: [added.join(" "), removed.join(" "), kept.join(" "), quoted.join(" ")],
  };
}

interface FilesOfChange {
  readonly position: number;
  readonly change: MergedChange;
  readonly files: readonly IdentifiedFile[];
  /** The files of each commit that it merged. */
  readonly commits: readonly (readonly IdentifiedFile[])[];
}

async function* filesOfChanges(
  repository: Repository,
  changes: readonly MergedChange[],
  reader: TouchReader,
): AsyncGenerator<FilesOfChange> {
  const byHash = new Map(changes.map((change, position) => [change.hash, { change, position }]));
  const filesOfMembers = new Map<string, IdentifiedFile[]>();
  // Git answers in the order asked, so the commits of a change have come when it does.
  const asked = changes.flatMap((change) => (isOneStep(change) ? [change] : [...change.members, change]));
  for await (const diff of readDiffs(repository, asked)) {
    const files = diff.files
      .filter(({ path }) => !repository.ignored.some((folder) => path.startsWith(folder)))
      .map((file) => reader.identify(file));
    const found = byHash.get(diff.hash);
    if (!found) {
      filesOfMembers.set(diff.hash, files);
      continue;
    }
    const commits = found.change.members.map(({ hash }) => filesOfMembers.get(hash) ?? []);
    filesOfMembers.clear();
    if (files.length > 0) yield { ...found, files, commits };
  }
}

/** True when the change merged a single commit, which starts from the same files as the change. */
function isOneStep({ members, parents }: MergedChange): boolean {
  return members.length === 1 && members[0]?.parents[0] === parents[0];
}
