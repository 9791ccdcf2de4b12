import { streamGit } from "../../base/git/run.ts";

/** As a commit spells them. */
export interface Person {
  readonly name: string;
  readonly email: string;
}

export interface Commit {
  readonly hash: string;
  readonly parents: readonly string[];
  readonly time: number;
  readonly author: Person;
  readonly subject: string;
  readonly body: string;
}

/** The ancestors of `head` that are not ancestors of `base`, by hash. */
export async function readCommits(root: string, head: string, base?: string): Promise<Map<string, Commit>> {
  // A message can hold anything but NUL.
  const args = ["rev-list", "--encoding=UTF-8", "--format=%P%n%ct%n%an%n%ae%n%s%n%b%x00", head];
  const commits = new Map<string, Commit>();
  for await (const records of streamGit(root, [...args, ...(base ? [`^${base}`] : []), "--"], "\0")) {
    for (const record of records) {
      const [, hash, parents, time, name = "", email = "", subject = "", body = ""] =
        /^\n?commit (\w+)\n([^\n]*)\n([^\n]*)\n([^\n]*)\n([^\n]*)\n([^\n]*)\n(.*)/s.exec(record) ?? [];
      if (hash)
        commits.set(hash, {
          hash,
          parents: parents ? parents.split(" ") : [],
          time: Number(time),
          author: { name, email },
          subject,
          body: body.trim(),
        });
    }
  }
  return commits;
}

export interface ChangedFile {
  /** Relative to the root of the tree. */
  readonly path: string;
  /** The hashes of its content before and after. One is missing if the file was added or removed. */
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/**
 * The files in which each commit differs from its first parent, in the order given. A commit that changes nothing
 * in the tree is left out. Git's rename detection is not used: it guesses, and dies on a missing blob.
 */
export async function* readDiffs(
  { root, prefix }: { readonly root: string; readonly prefix: string },
  commits: readonly Pick<Commit, "hash" | "parents">[],
): AsyncGenerator<{ hash: string; files: ChangedFile[] }> {
  const args = ["diff-tree", "--stdin", "-r", "-z", "--root", "--raw", "--no-renames", "--ignore-submodules"];
  const input = commits.map(({ hash, parents }) => `${[hash, ...parents.slice(0, 1)].join(" ")}\n`).join("");
  const blob = (hash = ""): string | undefined => (/^0*$/.test(hash) ? undefined : hash);
  let diff: { hash: string; files: ChangedFile[] } | undefined;
  let status: string[] | undefined;
  for await (const records of streamGit(root, prefix ? [...args, "--", "."] : args, "\0", input)) {
    for (const record of records) {
      if (status) {
        diff?.files.push({
          path: record.slice(prefix.length),
          before: blob(status[2]),
          after: blob(status[3]),
        });
        status = undefined;
      } else if (record.startsWith(":")) status = record.split(" ");
      else {
        if (diff) yield diff;
        diff = { hash: record, files: [] };
      }
    }
  }
  if (diff) yield diff;
}
