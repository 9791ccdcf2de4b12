// Reads a repository's history into the index.
//
// repository.ts finds HEAD and the tags, commits.ts reads the commits that the index lacks, and pull-requests.ts groups
// them into changes. read-changes.ts finds the items that each touched (touches.ts), the rules that it renamed or split
// (successions.ts) and the lines that it edited (edits.ts), and record.ts writes them. releases.ts then finds the first
// release that contains it.
import type { Database } from "better-sqlite3";
import { runGit, streamGit } from "../../base/git/run.ts";
import { INDEXES } from "../schema.ts";
import { TEXT_INDEXES, TEXT_VERSION } from "../text-schema.ts";
import { applyMailmap } from "./authors.ts";
import { readCommits } from "./commits.ts";
import { metaOf, storedMeta } from "./meta.ts";
import { groupCommits, wordingOf } from "./pull-requests.ts";
import { readInParallel } from "./read-in-parallel.ts";
import { resetText, TextWriter } from "./record-text.ts";
import { changeWriter, dateOf } from "./record.ts";
import { firstReleases, releasesAmong } from "./releases.ts";
import type { Repository } from "./repository.ts";

/** Takes the index from whatever commit it holds to HEAD: back to where the two histories part, and then forward. */
export async function advance(
  db: Database,
  repository: Repository,
  onProgress?: (done: number, total: number) => void,
): Promise<void> {
  const { root, head, shallow } = repository;
  const [stored, wanted] = [storedMeta(db), metaOf(repository)];
  const { base, lastKeptId, mainline } = await findFork(db, repository);
  db.prepare(
    "INSERT INTO changes_fts (changes_fts, rowid, title, message) SELECT 'delete', id, title, message FROM changes WHERE id > ?",
  ).run(lastKeptId);
  for (const rows of ["touches WHERE change", "successions WHERE change", "changes WHERE id"])
    db.prepare(`DELETE FROM ${rows} > ?`).run(lastKeptId);

  const hasText = stored.text === TEXT_VERSION;
  if (!hasText) resetText(db);
  const text = new TextWriter(db);
  text.removeAfter(lastKeptId);
  const [missingForText] = base && !hasText ? await addText(db, repository, base, text, onProgress) : [];

  const releases = releasesAmong(repository.tags);
  const sameTags = stored.tags === wanted.tags;
  const [commits, releaseOf] = await Promise.all([
    readCommits(root, head, base),
    sameTags ? undefined : firstReleases(root, releases),
  ]);
  const earlierPullRequests = db
    .prepare<[], number>("SELECT pr FROM changes WHERE pr IS NOT NULL ORDER BY id")
    .pluck()
    .all();
  // Where a shallow clone is cut off, a commit seems to add the whole tree.
  const changes = groupCommits(commits, mainline, earlierPullRequests).filter(
    ({ hash }) => !shallow.includes(hash),
  );
  const write = changeWriter(db, repository, text);
  const [missing = missingForText ?? stored.missing] = await readInParallel(
    repository,
    changes,
    write,
    onProgress,
  );
  text.finish();
  await applyMailmap(db, root, lastKeptId);
  db.prepare(
    "INSERT INTO changes_fts (rowid, title, message) SELECT id, title, message FROM changes WHERE id > ?",
  ).run(lastKeptId);
  db.exec(INDEXES + TEXT_INDEXES);

  if (releaseOf) {
    db.exec("DELETE FROM released");
    const insertCommit = db.prepare("INSERT INTO released VALUES (?, ?)");
    for (const commit of releaseOf) insertCommit.run(commit);
  }
  db.prepare(
    "UPDATE changes SET release = (SELECT tag FROM released WHERE hash = changes.hash) WHERE id > ?",
  ).run(sameTags ? lastKeptId : 0);

  db.exec("DELETE FROM releases; DELETE FROM meta");
  const insertTag = db.prepare("INSERT OR IGNORE INTO releases VALUES (?, ?, ?, ?, ?)");
  for (const tag of repository.tags)
    insertTag.run(tag.tag, tag.hash, dateOf(tag.time), tag.time, releases.indexOf(tag) + 1 || null);
  const insertMeta = db.prepare("INSERT INTO meta VALUES (?, ?)");
  for (const row of Object.entries({ ...wanted, ...(missing && { missing }) })) insertMeta.run(row);
}

/** Fills the tables of text for the changes up to `base`, which the index has. Gives the blobs that it did not find. */
async function addText(
  db: Database,
  repository: Repository,
  base: string,
  text: TextWriter,
  onProgress?: (done: number, total: number) => void,
): Promise<string[]> {
  const [commits, mainline] = await Promise.all([
    readCommits(repository.root, base),
    runGit(repository.root, ["rev-list", "--first-parent", "--reverse", base, "--"]),
  ]);
  const ids = new Map(db.prepare<[], [string, number]>("SELECT hash, id FROM changes").raw().all());
  const changes = groupCommits(commits, mainline, []).filter(({ hash }) => ids.has(hash));
  return readInParallel(
    repository,
    changes,
    (change, read) => text.add(ids.get(change.hash) as number, read, change.time, wordingOf(change).authors),
    onProgress,
  );
}

/**
 * Walks back from HEAD to the first commit that the index knows: `base`, whose last change has the id `lastKeptId`.
 * `mainline` is the first-parent line from there to HEAD, oldest first.
 * Only HEAD's own ancestors are read, so the commits of a rewritten history need not exist any more.
 */
async function findFork(
  db: Database,
  { root, head }: Repository,
): Promise<{ base?: string; lastKeptId: number; mainline: string[] }> {
  const lastChange = db
    .prepare<[string], number | null>("SELECT max(id) FROM changes WHERE arrival = ?")
    .pluck();
  const walked: string[] = [];
  for await (const hashes of streamGit(root, ["rev-list", "--first-parent", head, "--"], "\n")) {
    for (const hash of hashes) {
      const lastKeptId = lastChange.get(hash);
      if (lastKeptId) return { base: hash, lastKeptId, mainline: walked.reverse() };
      walked.push(hash);
    }
  }
  return { lastKeptId: 0, mainline: walked.reverse() };
}
