import { execFile } from "node:child_process";
import { BIN } from "../support/cli.ts";

/** Runs the command with a small heap and a deadline. Past either, `status` is the signal that ended it. */
export function capped(cwd, args, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, timeout: 30_000, killSignal: "SIGKILL" };
  return new Promise((resolve) =>
    execFile(
      process.execPath,
      ["--max-old-space-size=256", BIN, ...args],
      options,
      (failure, stdout, stderr) =>
        resolve({ status: failure ? (failure.signal ?? failure.code) : 0, stdout, stderr }),
    ),
  );
}
