// Runs git, only to read a repository on this machine. blobs.ts reads many files through one process, and snapshot.ts
// copies the files of a commit into a folder.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { UsageError } from "../diagnostics/diagnostic.ts";

/** Git is missing, or failed. `reason` is its error message, and the notes are the advice that it added. */
export class GitError extends UsageError {
  readonly reason: string;
  readonly status: number | undefined;

  constructor(reason: string, status?: number, advice: readonly string[] = []) {
    super(status === undefined ? reason : `git failed: ${reason}`, advice);
    this.reason = reason;
    this.status = status;
  }
}

/** Inside a git hook, these variables point at the hook's repository, which may not be the one to read. */
const REPOSITORY_VARIABLES = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|PREFIX|NAMESPACE|\w+_PATHSPECS)$/;

/** A user's own values for these would start a program, or change the encoding of what git reads and prints. */
const SETTINGS = [
  "core.fsmonitor=false",
  "i18n.commitEncoding=UTF-8",
  "i18n.logOutputEncoding=UTF-8",
].flatMap((setting) => ["-c", setting]);

export interface GitProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** Settles when git has ended: with the error, if there was one. */
  readonly ended: Promise<GitError | undefined>;
}

/**
 * Starts git in a folder, with no shell and no network, and with paths taken literally.
 * Give it hashes, never a user's ref: `resolveCommit` turns the one into the other. Put paths after `--`.
 */
export function startGit(dir: string, args: readonly string[]): GitProcess {
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const child = spawn("git", ["-C", dir, ...SETTINGS, "--literal-pathspecs", ...args], {
    env: {
      ...Object.fromEntries(inherited),
      LC_ALL: "C",
      GIT_OPTIONAL_LOCKS: "0",
      // Else git writes to a pipe after each commit. `cat-file --batch` still answers at once.
      GIT_FLUSH: "0",
      // A partial clone fetches what it lacks. Older versions of git know only the second way to stop that.
      GIT_NO_LAZY_FETCH: "1",
      GIT_ALLOW_PROTOCOL: "",
    },
  });
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  // A broken pipe means that git has ended, and its status tells why.
  child.stdin.on("error", () => undefined);
  const ended = new Promise<GitError | undefined>((settle) => {
    child.on("error", (cause: NodeJS.ErrnoException) =>
      settle(
        new GitError(cause.code === "ENOENT" ? "git is not installed" : `cannot run git: ${cause.message}`),
      ),
    );
    child.on("close", (status, signal) => {
      const [, fatal, rest = ""] = /^fatal: (.*)([^]*)/m.exec(stderr) ?? [];
      const reason = fatal ?? (stderr.trim() || `it ended with ${signal ?? status}`);
      const advice = rest.replace(/\s+/g, " ").trim();
      settle(status === 0 ? undefined : new GitError(reason, status ?? -1, advice ? [advice] : []));
    });
  });
  return { child, ended };
}

/** Git's output in batches of records, while it runs. Leaving the loop early stops git. */
export async function* streamGit(
  dir: string,
  args: readonly string[],
  separator: "\n" | "\0",
  input = "",
): AsyncGenerator<string[]> {
  const { child, ended } = startGit(dir, args);
  child.stdin.end(input);
  try {
    let rest = "";
    for await (const text of child.stdout.setEncoding("utf8") as AsyncIterable<string>) {
      const records = (rest + text).split(separator);
      rest = records.pop() ?? "";
      yield records;
    }
    const failure = await ended;
    if (failure) throw failure;
    if (rest) yield [rest];
  } finally {
    child.kill();
  }
}

/** Git's output as lines. */
export async function runGit(dir: string, args: readonly string[], input = ""): Promise<string[]> {
  const batches: string[][] = [];
  for await (const lines of streamGit(dir, args, "\n", input)) batches.push(lines);
  return batches.flat();
}

/** As `runGit`, but undefined if git exits with status 1, by which some commands say "not found". */
export async function askGit(dir: string, args: readonly string[]): Promise<string[] | undefined> {
  try {
    return await runGit(dir, args);
  } catch (cause) {
    if (cause instanceof GitError && cause.status === 1) return undefined;
    throw cause;
  }
}

/** The hash of the commit that a ref names. No ref is ever read as an option. */
export async function resolveCommit(dir: string, ref: string): Promise<string | undefined> {
  const lines = await askGit(dir, [
    "rev-parse",
    "--quiet",
    "--verify",
    "--end-of-options",
    `${ref}^{commit}`,
  ]);
  return lines?.find((line) => /^[0-9a-f]+$/.test(line));
}

/** The top folder of the repository around a folder, if there is one. */
export async function repositoryOf(dir: string): Promise<string | undefined> {
  try {
    return (await runGit(dir, ["rev-parse", "--show-toplevel"])).join("\n");
  } catch (cause) {
    if (cause instanceof GitError && cause.reason.startsWith("not a git repository")) return undefined;
    throw cause;
  }
}

export async function isShallow(dir: string): Promise<boolean> {
  return (await runGit(dir, ["rev-parse", "--is-shallow-repository"]))[0] === "true";
}
