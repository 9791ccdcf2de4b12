// Runs OpenSCAP in a throwaway root, on the data stream of one rule.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { shellWord } from "../base/shell.ts";
import type { Benchmark } from "../model/benchmark.ts";
import { xccdfId } from "../model/ids.ts";
import { parseDocument } from "../syntax/xml/document.ts";
import { XmlError } from "../syntax/xml/fragment.ts";
import { describeDecidingTests } from "./oval-results.ts";
import { type Shell, TEST_DIR } from "./sandbox.ts";

export const STREAM_FILE = "ds.xml";

/** It is on the root's own file system, unlike TEST_DIR, so that the host can read it in the upper directory. */
const RESULTS_DIR = "/content-test-results";
const MAX_RESULTS_SIZE = 20_000_000;

/** Starts the scanner with the variables that a login would give it, as some checks read its PATH. The file is not shell code. */
const SCANNER = `
  [ ! -r /etc/environment ] || while IFS='=' read -r name value; do
    [[ ! $name =~ ^[A-Za-z_][A-Za-z0-9_]*$ ]] || login+=("$name=\${value//[\\"\\']}")
  done </etc/environment
  env "\${login[@]}" "$(command -v oscap)"`;

function scanCommand({ product }: Benchmark, rule: string, option: string): string {
  const profile = shellWord(xccdfId(product, "profile", rule));
  return `{ ${SCANNER} xccdf eval --skip-valid ${option} --profile ${profile} ${TEST_DIR}/${STREAM_FILE}; }`;
}

/** The scanner's verdict, if it gives one. */
export async function scan(benchmark: Benchmark, rule: string, shell: Shell): Promise<string | undefined> {
  const { output } = await shell(scanCommand(benchmark, rule, "--progress"));
  const prefix = `${xccdfId(benchmark.product, "rule", rule)}:`;
  return output
    .split("\n")
    .find((line) => line.startsWith(prefix))
    ?.slice(prefix.length);
}

/** Scans once more, for the detailed results that only a failure needs, and describes them. */
export async function explainScan(
  benchmark: Benchmark,
  rule: string,
  shell: Shell,
  upperDir: string,
): Promise<string | undefined> {
  const command = scanCommand(benchmark, rule, "--oval-results");
  await shell(`mkdir ${RESULTS_DIR} && cd ${RESULTS_DIR} && ${command} >/dev/null 2>&1`);
  const dir = upperDir + RESULTS_DIR;
  // The other file has the results of the platforms.
  const names = existsSync(dir) ? readdirSync(dir).filter((name) => !name.includes("cpe-oval")) : [];
  return names.flatMap((name) => describeFile(join(dir, name))).join("\n") || undefined;
}

function describeFile(file: string): string[] {
  const advice = `--keep leaves them in the root's ${RESULTS_DIR}`;
  if (statSync(file).size > MAX_RESULTS_SIZE) return [`the OVAL results are too large to show; ${advice}`];
  try {
    return describeDecidingTests(parseDocument(readFileSync(file, "utf8")));
  } catch (cause) {
    if (!(cause instanceof XmlError)) throw cause;
    return [`the OVAL results cannot be read (${cause.message}); ${advice}`];
  }
}
