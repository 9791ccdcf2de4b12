import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const BIN = fileURLToPath(new URL("../../bin/content.js", import.meta.url));

/** Runs the bundled command in a folder. */
export function content(cwd, args, { env = {}, input = "" } = {}) {
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    cwd,
    input,
    env: { ...process.env, SOURCE_DATE_EPOCH: "0", ...env },
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return { status: status ?? signal, stdout, stderr };
}
