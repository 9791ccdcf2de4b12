import { fstatSync, writeFileSync } from "node:fs";
import { inspect } from "node:util";
import { isSystemError, reasonOf } from "../base/files/system-error.ts";
import { Terminal } from "./terminal.ts";

/** If output cannot be written, as on a full disk, this reports it where that still works, and exits with 2, not 0. */
export function watchOutput(): void {
  let isLost = false;
  const onWriteError = (stream: NodeJS.WriteStream, cause: NodeJS.ErrnoException | null): void => {
    // A reader such as `head` may leave early.
    if (!cause || cause.code === "EPIPE" || isLost) return;
    isLost = true;
    if (stream === process.stdout)
      new Terminal({}).failure(`cannot write to standard output: ${reasonOf(cause)}`);
  };
  const streams = [process.stdout, process.stderr];
  for (const stream of streams) {
    stream.on("error", (cause: Error) => onWriteError(stream, cause));
    if (fstatSync(stream.fd).isFile()) finishShortWrites(stream);
  }
  process.on("exit", (status) => {
    // After --help, the process exits before the stream has emitted its error.
    for (const stream of streams) onWriteError(stream, stream.errored);
    if (isLost && status === 0) process.exitCode = 2;
  });
}

/** When the disk takes only a part of a write, Node's own stream drops the rest without an error. */
function finishShortWrites(stream: NodeJS.WriteStream & { fd: number }): void {
  stream._write = (chunk: Buffer, _encoding, done) => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (cause) {
      return done(cause as Error);
    }
    done();
  };
}

/** A refusal by the operating system that no command expected gets a plain message. A bug of ours keeps its stack. */
export function exitWithError(cause: unknown): never {
  if (!isSystemError(cause)) {
    process.stderr.write(`${inspect(cause)}\n`);
    process.exit(1);
  }
  const subject = cause.syscall === "uv_cwd" ? "the working folder" : (cause.path ?? cause.syscall);
  new Terminal({}).failure(`${subject}: ${reasonOf(cause)}`);
  process.exit(2);
}
