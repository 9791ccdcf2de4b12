import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { BlobReader } from "./blobs.ts";
import { askGit, GitError, resolveCommit, streamGit } from "./run.ts";

/** One line of `git ls-tree`: a file, a link or a submodule. */
interface GitTreeEntry {
  readonly mode: string;
  readonly hash: string;
  readonly path: string;
}

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";

const isWithin = (path: string, dir: string): boolean => dir === "." || `${path}/`.startsWith(`${dir}/`);

/**
 * Copies parts of one commit into a folder, from the object store alone: the working tree and the index are not
 * touched, and no filter or hook runs. Paths are relative to the top of the repository.
 */
export class CommitCopy {
  /** The copies of files whose content the repository lacks. They are empty. */
  readonly lacking: string[];
  readonly #top: string;
  readonly #into: string;
  readonly #entries: readonly GitTreeEntry[];
  readonly #copied = new Set<GitTreeEntry>();
  readonly #submodules = new Map<GitTreeEntry, CommitCopy>();

  static async open(top: string, commit: string, into: string, lacking: string[] = []): Promise<CommitCopy> {
    const entries: GitTreeEntry[] = [];
    for await (const records of streamGit(top, ["ls-tree", "-r", "-z", "--full-tree", commit], "\0")) {
      for (const record of records) {
        const [, mode = "", hash = "", path = ""] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(record) ?? [];
        if (path.split("/").some((name) => ["", ".", ".."].includes(name)))
          throw new GitError(`the commit ${commit} holds a path that no folder can: ${JSON.stringify(path)}`);
        entries.push({ mode, hash, path });
      }
    }
    // A file below a link would be written wherever the link points.
    const links = entries.filter(({ mode }) => mode === LINK_MODE);
    const clash = links.find((link) =>
      entries.some((entry) => entry !== link && isWithin(entry.path, link.path)),
    );
    if (clash) throw new GitError(`the commit ${commit} holds ${clash.path} twice`);
    return new CommitCopy(top, into, entries, lacking);
  }

  private constructor(top: string, into: string, entries: readonly GitTreeEntry[], lacking: string[]) {
    this.#top = top;
    this.#into = into;
    this.#entries = entries;
    this.lacking = lacking;
  }

  /** Copies a file or folder, with what its links point to. False if the commit does not have it. */
  async copy(path: string): Promise<boolean> {
    const entries = this.#entries.filter((entry) => isWithin(entry.path, path) || isWithin(path, entry.path));
    const uncopied = entries.filter((entry) => entry.mode !== SUBMODULE_MODE && !this.#copied.has(entry));
    for (const entry of uncopied) this.#copied.add(entry);
    const contents = await this.#read(uncopied);
    const targets: string[] = [];
    for (const dir of new Set(uncopied.map((entry) => dirname(entry.path))))
      mkdirSync(join(this.#into, dir), { recursive: true });
    uncopied.forEach((entry, index) => {
      const [file, content] = [join(this.#into, entry.path), contents[index]];
      if (!content) this.lacking.push(file);
      if (entry.mode !== LINK_MODE || !content) return writeFileSync(file, content ?? "", { flag: "wx" });
      const target = content.toString();
      const inRepository = posix.join(posix.dirname(entry.path), target);
      const leavesRepository = posix.isAbsolute(target) || isWithin(inRepository, "..");
      if (!leavesRepository) targets.push(inRepository.replace(/\/$/, ""));
      symlinkSync(
        leavesRepository ? posix.resolve(this.#top, posix.dirname(entry.path), target) : target,
        file,
      );
    });
    for (const target of targets) await this.copy(target);
    for (const entry of entries.filter(({ mode }) => mode === SUBMODULE_MODE))
      await this.#copySubmodule(entry, isWithin(entry.path, path) ? "." : posix.relative(entry.path, path));
    return entries.length > 0;
  }

  hasCopied(wanted: (path: string) => boolean): boolean {
    const inSubmodule = [...this.#submodules.values()].some((copy) => copy.hasCopied(wanted));
    return inSubmodule || [...this.#copied].some(({ path }) => wanted(path));
  }

  /**
   * Copies from a submodule, at the commit to which it is pinned. One that was never checked out stays empty, as
   * it is on disk.
   */
  async #copySubmodule(entry: GitTreeEntry, path: string): Promise<void> {
    const top = join(this.#top, entry.path);
    if (!existsSync(join(top, ".git"))) return;
    if (!(await resolveCommit(top, entry.hash)))
      throw new GitError(`the submodule ${entry.path} lacks the commit ${entry.hash}; fetch it there`);
    const snapshot =
      this.#submodules.get(entry) ??
      (await CommitCopy.open(top, entry.hash, join(this.#into, entry.path), this.lacking));
    this.#submodules.set(entry, snapshot);
    await snapshot.copy(path);
  }

  async #read(entries: readonly GitTreeEntry[]): Promise<(Buffer | undefined)[]> {
    if (entries.length === 0) return [];
    const partial = "^(remote\\..*\\.promisor|extensions\\.partialclone)$";
    const settings = await askGit(this.#top, ["config", "--get-regexp", partial]);
    const blobs = await BlobReader.open(this.#top, settings !== undefined);
    try {
      return await Promise.all(entries.map(({ hash }) => blobs.read(hash)));
    } finally {
      blobs.close();
    }
  }
}
