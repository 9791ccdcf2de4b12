import { BIN } from "../support/cli.ts";
import { runAsync } from "../support/process.ts";

/** Runs the command with a small heap. It throws if the command outgrows that, or times out. */
export function capped(cwd, args, env = {}) {
  const flags = ["--max-old-space-size=256", BIN, ...args];
  return runAsync(`content ${args.join(" ")}`, process.execPath, flags, {
    cwd,
    env: { ...process.env, ...env },
  });
}
