import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../src/base/package-root.ts";

export const CONTENT = [process.execPath, join(PACKAGE_ROOT, "bin/content.js")];

/** With extra certificates, Node.js spends 0.1 s on reading them before it runs any program. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export interface Measurement {
  readonly seconds: number;
  /** The peak resident size of the largest process. */
  readonly megabytes?: number;
}

export interface ResultRow extends Measurement {
  readonly name: string;
  readonly ratio?: string;
}

/** The options that every benchmark takes. */
export interface BenchOptions {
  readonly tree: string;
  readonly runs: number;
  /** A folder for copies and output. The tree itself is never written to. */
  readonly scratch: string;
}

export async function withScratch<T>(use: (dir: string) => Promise<T>): Promise<T> {
  const dir = mkdtempSync(join(tmpdir(), "content-bench-"));
  try {
    return await use(dir);
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** Times a whole process, with its output thrown away. A command that fails ends the benchmark. */
export function run({ scratch }: BenchOptions, command: readonly string[], cwd = scratch): Measurement {
  const report = join(scratch, "peak");
  const start = performance.now();
  const { status, stderr, error } = spawnSync("time", ["-f", "%M", "-o", report, ...command], {
    cwd,
    env: ENVIRONMENT,
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw new Error("the benchmark needs GNU time: apt-get install time");
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr.slice(-2000)}`);
  return { seconds, megabytes: Number(readFileSync(report, "utf8")) / 1024 };
}

/** The median time and the highest peak. */
export function summarize(measurements: readonly Measurement[]): Measurement {
  const times = measurements.map(({ seconds }) => seconds).sort((a, b) => a - b);
  const peaks = measurements.flatMap(({ megabytes }) => megabytes ?? []);
  return {
    seconds: times[times.length >> 1] ?? NaN,
    megabytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
  };
}

export function repeat({ runs }: BenchOptions, once: (round: number) => Measurement): Measurement {
  return summarize(Array.from({ length: runs }, (_, round) => once(round)));
}

export function formatRow({ name, seconds, megabytes, ratio = "" }: ResultRow): string {
  const memory = megabytes === undefined ? "" : `${megabytes.toFixed(0)} MB`;
  return `${name.padEnd(36)}${`${seconds.toFixed(2)} s`.padStart(10)}${memory.padStart(10)}  ${ratio}`.trimEnd();
}
