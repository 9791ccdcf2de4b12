import { GitError, type GitProcess, runGit, startGit } from "./run.ts";

interface PendingRead {
  readonly resolve: (content: Buffer | undefined) => void;
  readonly reject: (cause: GitError) => void;
}

/** Reads any number of blobs through one git process. Ask for many before awaiting any, so that git never idles. */
export class BlobReader {
  /** The hashes that were asked for and that the repository lacks. */
  readonly missing = new Set<string>();
  readonly #git: GitProcess;
  readonly #present: ReadonlySet<string> | undefined;
  readonly #waiting: PendingRead[] = [];
  /** The hashes asked for since the last write to git, one a line. */
  #unsent = "";
  // The answer that is being received: its first line, then its content, of which `#filled` bytes have come.
  #header = "";
  #body: Buffer | undefined;
  #filled = 0;
  #failure: GitError | undefined;

  /** In a partial clone git dies on a blob that it may not fetch, so the reader first lists those that are there. */
  static async open(dir: string, partial: boolean): Promise<BlobReader> {
    const list = ["cat-file", "--batch-all-objects", "--unordered", "--batch-check=%(objectname)"];
    return new BlobReader(dir, partial ? new Set(await runGit(dir, list)) : undefined);
  }

  private constructor(dir: string, present: ReadonlySet<string> | undefined) {
    this.#present = present;
    this.#git = startGit(dir, ["cat-file", "--batch"]);
    this.#git.child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    void this.#git.ended.then((failure) => {
      this.#failure = failure ?? new GitError("git cat-file ended early");
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    });
  }

  async read(hash: string): Promise<Buffer | undefined> {
    if (this.#failure) throw this.#failure;
    let content: Buffer | undefined;
    if (this.#present?.has(hash) ?? true) {
      if (this.#unsent === "") setImmediate(() => this.#send());
      this.#unsent += `${hash}\n`;
      content = await new Promise<Buffer | undefined>((resolve, reject) =>
        this.#waiting.push({ resolve, reject }),
      );
    }
    if (!content) this.missing.add(hash);
    return content;
  }

  close(): void {
    this.#git.child.kill();
  }

  #send(): void {
    this.#git.child.stdin.write(this.#unsent);
    this.#unsent = "";
  }

  /** Each answer is "<hash> missing\n", or "<hash> <type> <size>\n<content>\n". */
  #receive(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      if (this.#body) {
        const copied = chunk.copy(this.#body, this.#filled, at);
        at += copied;
        this.#filled += copied;
        if (this.#filled < this.#body.length) return;
        this.#waiting.shift()?.resolve(this.#body.subarray(0, -1));
        this.#body = undefined;
      } else {
        const end = chunk.indexOf("\n", at);
        this.#header += chunk.toString("latin1", at, end < 0 ? undefined : end);
        if (end < 0) return;
        const size = this.#header.split(" ")[2];
        at = end + 1;
        const length = Number(size) + 1;
        if (size === undefined) this.#waiting.shift()?.resolve(undefined);
        else if (at + length > chunk.length) this.#body = Buffer.allocUnsafe(length);
        else {
          // Most files lie within one chunk, and need no copy.
          this.#waiting.shift()?.resolve(chunk.subarray(at, at + length - 1));
          at += length;
        }
        this.#header = "";
        this.#filled = 0;
      }
    }
  }
}
