import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { askGit, isShallow, repositoryOf, resolveCommit, runGit } from "../../base/git/run.ts";

/** The two sides of a review, as hashes. */
export interface Revisions {
  /** The top folder of the repository. */
  readonly top: string;
  readonly base: string;
  /** Absent for the working tree. */
  readonly head?: string;
  /** The ref from which the base was found. */
  readonly baseName: string;
}

const REMOTES = ["upstream", "origin"];
const FETCH_ALL =
  'get the rest with "git fetch --unshallow"; in GitHub Actions, check out with "fetch-depth: 0"';

/**
 * As in `git diff`, `BASE...HEAD` starts where HEAD left BASE, and `BASE..HEAD` at BASE itself. Without dots the head is
 * the working tree, and without a base it is the default branch.
 */
export async function findRevisions(root: string, range = ""): Promise<Revisions> {
  const top = await repositoryOf(root);
  if (top === undefined)
    throw new UsageError(`${root} is not in a git repository, so it has no revisions to compare`, [
      'to compare two folders, use "content compat OLD NEW"',
    ]);
  const [, baseName = "", dots, headName] = /^(.*?)(?:(\.\.\.?)(.*))?$/s.exec(range) ?? [];
  const head = await commitOf(top, headName || "HEAD");
  const names = baseName ? [baseName] : await defaultBranches(top, head);
  const tips = await Promise.all(names.map((name) => commitOf(top, name)));
  // Given several tips, git finds the latest point at which the head left any of them.
  const [base] = dots === ".." ? tips : ((await askGit(top, ["merge-base", head, ...tips])) ?? []);
  if (base) return { top, base, head: dots && head, baseName: names[0] ?? "" };
  const sides = `"${names[0]}" and "${headName || "HEAD"}"`;
  if (await isShallow(top))
    throw new UsageError(`this shallow clone lacks the commit at which ${sides} part`, [FETCH_ALL]);
  throw new UsageError(`${sides} have no history in common`, [
    `to compare them as they are, give ${names[0]}..${headName || "HEAD"}`,
  ]);
}

async function commitOf(top: string, ref: string): Promise<string> {
  const commit = await resolveCommit(top, ref);
  if (commit) return commit;
  if (ref === "HEAD") throw new UsageError("the repository has no commit yet");
  const remotes = await existing(
    top,
    REMOTES.map((remote) => `${remote}/${ref}`),
  );
  const notes = remotes.map((name) => `did you mean "${name}"?`);
  throw (await isShallow(top)) && notes.length === 0
    ? new UsageError(`this shallow clone has no commit "${ref}"`, [FETCH_ALL])
    : new UsageError(`git knows no branch, tag or commit "${ref}"`, notes);
}

/** The default branch, locally and on the usual remotes. */
async function defaultBranches(top: string, head: string): Promise<string[]> {
  const declared = await Promise.all([
    ...REMOTES.map((remote) => askGit(top, ["symbolic-ref", "--quiet", `refs/remotes/${remote}/HEAD`])),
    askGit(top, ["config", "init.defaultBranch"]),
  ]);
  const names = declared.flatMap((lines) => lines?.[0]?.replace(/^refs\/remotes\/[^/]+\//, "") ?? []);
  for (const name of [...names, "main", "master"]) {
    const [remote, local] = await Promise.all([
      existing(
        top,
        REMOTES.map((each) => `${each}/${name}`),
      ),
      resolveCommit(top, `refs/heads/${name}`),
    ]);
    // On the default branch itself, the commits that are not pushed yet are a part of the change.
    const found = local && (local !== head || remote.length === 0) ? [...remote, name] : remote;
    if (found.length > 0) return found;
  }
  throw new UsageError("cannot tell which branch is the default one", [
    'name the base, as in "content review develop"',
    ...((await isShallow(top)) ? [`this clone is shallow; ${FETCH_ALL}`] : []),
  ]);
}

async function existing(top: string, refs: readonly string[]): Promise<string[]> {
  const commits = await Promise.all(refs.map((ref) => resolveCommit(top, ref)));
  return refs.filter((_, index) => commits[index]);
}

/**
 * The paths from the top of the repository that may differ between the sides, with files that git does not track yet.
 * `git diff` would tell for sure, but it writes to the index.
 */
export async function pathsThatMayDiffer({ top, base, head }: Revisions): Promise<string[]> {
  const names = ["-z", "--name-only", "--no-renames"];
  const commands = head
    ? [["diff-tree", "-r", ...names, base, head, "--"]]
    : [
        ["diff-index", ...names, base, "--"],
        ["ls-files", "-z", "--others", "--exclude-standard"],
      ];
  const outputs = await Promise.all(commands.map((args) => runGit(top, args)));
  return outputs.flatMap((lines) => lines.join("\n").split("\0")).filter(Boolean);
}
