import { readFileSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { askGit, GitError, resolveCommit, runGit } from "../../base/git/run.ts";
import { webAddress } from "./links.ts";

export interface Tag {
  readonly tag: string;
  readonly hash: string;
  readonly time: number;
}

/** Everything that the rows of the index depend on. */
export interface Repository {
  readonly root: string;
  readonly head: string;
  /** The tree's folder within the repository: empty, or with a closing slash. */
  readonly prefix: string;
  /** Folders of the tree whose files are no part of it, each with a closing slash. */
  readonly ignored: readonly string[];
  readonly tags: readonly Tag[];
  /** The web address of the remote, for links. */
  readonly web: string | undefined;
  /** The commits at which a shallow clone is cut off. */
  readonly shallow: readonly string[];
  /** Grafts and replacements, which give a commit other parents under the same hash. */
  readonly grafts: readonly string[];
  /** Whether it was cloned with --filter, and so may lack old files. */
  readonly partial: boolean;
  /** Everything from which git takes its mailmap. It is only compared. */
  readonly mailmap: readonly string[];
}

const REF_FORMAT = [
  "refname",
  "objectname",
  "committerdate:unix",
  "*objectname",
  "*committerdate:unix",
  "*objecttype",
]
  .map((field) => `%(${field})`)
  .join(" ");

const CONFIG_KEYS = "^(remote\\..*\\.(url|promisor)|extensions\\.partialclone|mailmap\\.(file|blob))$";

/** The repository that holds a tree, or the reason why the tree has no history. Throws if git refuses to read it. */
export async function inspectRepository(
  root: string,
  ignored: readonly string[],
): Promise<Repository | string> {
  const answers = [
    // One call for all of these, as starting git takes longer than its answer.
    askGit(root, [
      ...["rev-parse", "--git-path", "shallow", "--git-path", "info/grafts", "--show-prefix"],
      ...["--quiet", "--verify", "HEAD^{commit}"],
    ]),
    runGit(root, ["for-each-ref", `--format=${REF_FORMAT}`, "refs/tags", "refs/replace"]),
    askGit(root, ["config", "--get-regexp", CONFIG_KEYS]),
  ] as const;
  try {
    const [[shallow = "", grafts = "", ...folder] = [], refs, config = []] = await Promise.all(answers);
    const head = folder.pop();
    if (!head) return "the git repository has no commits";
    const prefix = folder.join("\n");
    const top = resolve(realpathSync(root), prefix.replace(/[^/]+/g, ".."));
    if (prefix && !(await askGit(root, ["rev-parse", "--quiet", "--verify", `${head}:${prefix}`])))
      return "the git repository around this tree has no commit of it";
    const remote = ["upstream", "origin", "\\S+"]
      .flatMap((name) => config.map((line) => new RegExp(`^remote\\.${name}\\.url (.*)`).exec(line)?.[1]))
      .find((url) => url !== undefined);
    return {
      root,
      head,
      prefix,
      ignored,
      tags: await tagsAmong(root, refs),
      web: remote && webAddress(remote),
      shallow: linesOf(resolve(root, shallow)),
      grafts: [...linesOf(resolve(root, grafts)), ...refs.filter((ref) => ref.startsWith("refs/replace/"))],
      partial: config.some((line) => /^(extensions\.|\S+\.promisor true)/.test(line)),
      mailmap: await mailmapOf(top, config),
    };
  } catch (cause) {
    if (!(cause instanceof GitError)) throw cause;
    if (cause.reason.startsWith("not a git repository")) return "this tree is not in a git repository";
    // Git ran, so there is a history, and to show none would mislead.
    if (cause.status !== undefined) throw cause;
    return cause.message;
  }
}

async function mailmapOf(top: string, config: readonly string[]): Promise<string[]> {
  const setting = (key: string): string | undefined =>
    config.findLast((line) => line.startsWith(`mailmap.${key} `))?.replace(/^\S+ /, "");
  const [file, blob] = [setting("file")?.replace(/^~(?=\/)/, homedir()), setting("blob")];
  const blobHash =
    blob && (await askGit(top, ["rev-parse", "--quiet", "--verify", "--end-of-options", blob]));
  return [
    ...[".mailmap", ...(file ? [file] : [])].flatMap((path) => linesOf(resolve(top, path))),
    ...(blobHash || []),
  ];
}

async function tagsAmong(root: string, refs: readonly string[]): Promise<Tag[]> {
  const tags: Tag[] = [];
  for (const line of refs.filter((ref) => ref.startsWith("refs/tags/"))) {
    // An annotated tag is an object of its own. The fields marked with "*" describe what it points to.
    const [ref = "", ownHash, ownTime, targetHash, targetTime, targetType] = line.split(" ");
    let [hash, time] = targetHash ? [targetHash, targetTime] : [ownHash, ownTime];
    // A tag of a tag, which git peels only once.
    if (targetType === "tag") {
      hash = await resolveCommit(root, ref);
      if (hash)
        [time] = (await runGit(root, ["rev-list", "--timestamp", "-1", hash, "--"])).join().split(" ");
    }
    if (hash && time) tags.push({ tag: ref.slice("refs/tags/".length), hash, time: Number(time) });
  }
  return tags;
}

function linesOf(file: string): string[] {
  return statSync(file, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(file, "utf8").split("\n").filter(Boolean)
    : [];
}
