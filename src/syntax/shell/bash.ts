// Has the real Bash read a script without running it.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Bash gave no verdict, for a reason that is not the script's. The message says which. */
export class BashUnavailable extends Error {}

export interface BashOptions {
  /** Read patterns such as `@(a|b)`, as after `shopt -s extglob`. */
  readonly extglob?: boolean;
  /** Copy each line to `stderr` as it is read. */
  readonly echo?: boolean;
}

export interface BashReading {
  /** Each `$"text"` that Bash met as a word, in double quotes. It shows how far Bash got, and in what state. */
  readonly markers: ReadonlySet<string>;
  readonly stderr: string;
  /** False after an error, even one that leaves the exit status at 0. A warning is no error. */
  readonly accepted: boolean;
}

const TIME_LIMIT_MS = 60_000;

/** `-D` implies `-n`, under which Bash runs nothing. With no variable but these, it reads no start-up file either. */
export async function readWithBash(script: string, options: BashOptions = {}): Promise<BashReading> {
  const flags = [...(options.extglob ? ["-O", "extglob"] : []), ...(options.echo ? ["-v"] : [])];
  let stderr = "";
  let input: number | undefined;
  let output: number | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    // Bash reads a pipe one byte at a time, which is some fifty times slower than reading a file.
    input = namelessFile(script);
    // It would also stop at a full pipe, for as long as the build is too busy to read from it.
    output = namelessFile("");
    const child = spawn("bash", ["--noprofile", "--norc", "-n", "-D", ...flags], {
      env: { PATH: process.env.PATH, LC_ALL: "C" },
      stdio: [input, output, "pipe"],
    });
    // Node's own `timeout` would keep the process alive for that long after a spawn that failed.
    timer = setTimeout(() => child.kill(), TIME_LIMIT_MS);
    child.stderr?.setEncoding("utf8").on("data", (chunk: string) => (stderr += chunk));
    const [status, signal] = (await once(child, "close")) as [number | null, string | null];
    // A script that nests too deeply overflows Bash's stack. Any other signal came from outside.
    if (signal && signal !== "SIGSEGV") throw new BashUnavailable(`bash was stopped by ${signal}`);
    const accepted = status === 0 && !/^bash: (?!.*warning: )/m.test(stderr);
    return { markers: new Set(contentOf(output).split("\n")), stderr, accepted };
  } catch (cause) {
    const { code, syscall, message } = cause as NodeJS.ErrnoException;
    if (!syscall) throw cause;
    throw new BashUnavailable(
      syscall.startsWith("spawn") && code === "ENOENT" ? "bash was not found" : message,
    );
  } finally {
    clearTimeout(timer);
    for (const descriptor of [input, output]) if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** All of an open file, wherever its descriptor stands. */
function contentOf(descriptor: number): string {
  const bytes = Buffer.alloc(fstatSync(descriptor).size);
  return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, bytes.length, 0));
}

function namelessFile(text: string): number {
  const path = join(tmpdir(), `content-${randomUUID()}.sh`);
  const descriptor = openSync(path, "wx+", 0o600);
  try {
    unlinkSync(path);
    const bytes = Buffer.from(text);
    // Writing at a given position leaves the descriptor at the start of the file, where Bash is to begin.
    for (let at = 0; at < bytes.length;) at += writeSync(descriptor, bytes, at, bytes.length - at, at);
    return descriptor;
  } catch (cause) {
    closeSync(descriptor);
    throw cause;
  }
}
