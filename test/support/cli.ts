import { fileURLToPath } from "node:url";
import { runSync } from "./process.ts";

export const BIN = fileURLToPath(new URL("../../bin/content.js", import.meta.url));

/** Runs the bundled command in a folder. */
export function content(cwd, args, { env = {}, input = "", mayBeKilled = false } = {}) {
  return runSync(`content ${args.join(" ")}`, process.execPath, [BIN, ...args], {
    cwd,
    input,
    mayBeKilled,
    // No test needs extra certificates, and Node.js spends 0.1 s on reading them at every start.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, SOURCE_DATE_EPOCH: "0", ...env },
  });
}
