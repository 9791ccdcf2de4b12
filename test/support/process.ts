// Runs a program to its end. One that is killed, at the time limit or otherwise, has no result: the call throws.
import { execFile, spawnSync } from "node:child_process";
import { PROCESS_LIMIT_MS } from "./time-limits.ts";

const DEFAULTS = {
  encoding: "utf8",
  maxBuffer: Infinity,
  timeout: PROCESS_LIMIT_MS,
  killSignal: "SIGKILL",
} as const;

export interface Finished {
  status: number | NodeJS.Signals;
  stdout: string;
  stderr: string;
}

/**
 * `name` is what a failure calls the process. A test that has it killed on purpose sets `mayBeKilled`, and finds the
 * signal in `status`. A time-out throws even then.
 */
export function runSync(name, file, args, { mayBeKilled = false, ...options } = {}): Finished {
  const settings = { ...DEFAULTS, ...options };
  const { status, signal, error, stdout, stderr } = spawnSync(file, args, settings);
  if (status !== null) return { status, stdout, stderr };
  if (!signal) throw error;
  const timedOut = error?.["code"] === "ETIMEDOUT";
  if (mayBeKilled && !timedOut) return { status: signal, stdout, stderr };
  throw killed(name, { signal, timedOut, timeout: settings.timeout, stdout, stderr });
}

/** Runs it while other work goes on. */
export function runAsync(name, file, args, options = {}): Promise<Finished> {
  const settings = { ...DEFAULTS, ...options };
  return new Promise((resolve, reject) => {
    const child = execFile(file, args, settings, (error, stdout, stderr) => {
      const { exitCode: status, signalCode: signal, killed: timedOut } = child;
      if (signal || timedOut)
        reject(killed(name, { signal, timedOut, timeout: settings.timeout, stdout, stderr }));
      else if (typeof error?.code === "string") reject(error);
      else resolve({ status, stdout, stderr });
    });
  });
}

function killed(name, { signal, timedOut, timeout, stdout, stderr }) {
  const ending = timedOut ? `timed out after ${timeout / 1000} s` : `was killed by ${signal}`;
  return new Error(
    `${name} ${ending}\n--- end of stdout\n${stdout.slice(-2000)}\n--- end of stderr\n${stderr.slice(-2000)}`,
  );
}
