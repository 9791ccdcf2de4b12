import type { Diagnostic } from "../base/diagnostics/diagnostic.ts";

export type Verdict = "pass" | "fail" | "notapplicable" | "error";
export type Remediation = "bash" | "ansible";

/** The test file that asks the configured software. */
export const PROBE_FILE = "probe.sh";
/** By this status a scenario or a probe says that it cannot work here, as a test does in Automake. */
export const SKIP_STATUS = 77;

/** What the comments of a scenario say, as in `# packages = sudo,auditd`. */
export interface ScenarioHeader {
  readonly packages: readonly string[];
  readonly platform: readonly string[];
  readonly profiles: readonly string[];
  readonly check: readonly string[];
  readonly remediation: readonly string[];
  readonly probe: readonly string[];
  /** Each is `name=value`. */
  readonly variables: readonly string[];
}

/** The keys of the headers, each with its allowed values if they are few. */
export const SCENARIO_HEADERS = {
  packages: undefined,
  platform: undefined,
  profiles: undefined,
  check: ["any", "oval", "sce"],
  remediation: ["all", "none", "bash", "ansible", "declined"],
  probe: ["stricter", "broken", "none"],
  variables: undefined,
} satisfies Record<keyof ScenarioHeader, string[] | undefined>;

/** What tells one run of a scenario from the others. */
export interface ScenarioIdentity {
  /** Only in a run that may span several products. */
  readonly product?: string;
  /** The id in the data stream. */
  readonly rule: string;
  readonly variant?: string;
  readonly name: string;
  /** Relative to the tree's root. */
  readonly file: string;
  readonly profile?: string;
  readonly expected: Verdict;
}

export type Stage = "prepare" | "setup" | "scan" | "probe" | "fix" | "rescan" | "reprobe" | "refix";

export interface Outcome {
  readonly status: "passed" | "failed" | "skipped";
  /** The last stage that was reached. */
  readonly stage: Stage;
  readonly reason?: string;
  readonly output?: string;
  /** What lies behind a failure: the OVAL tests that decided the verdict, or a diff. */
  readonly evidence?: string;
  /** Packages that were installed because the scenario seemed to take them for granted. */
  readonly presumed?: readonly string[];
  /** Present if a probe ran: whether it could tell, each time. */
  readonly probed?: boolean;
  /** Why the probe could not tell. */
  readonly unprobed?: string;
  /** The script that opens a shell in the root, if that was kept. */
  readonly kept?: string;
}

export interface ScenarioResult extends ScenarioIdentity, Outcome {
  readonly seconds: number;
}

export interface TestReport {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly scenarios: readonly ScenarioResult[];
  /** The chosen rules that have no scenario. */
  readonly untested: readonly string[];
  /** Mistakes in the names and headers of test files. */
  readonly warnings: readonly Diagnostic[];
}

/** The verdict that a file's name asks for, or undefined if the file is not a scenario. */
export function expectationOf(name: string): Verdict | undefined {
  return /^[^/]+\.(pass|fail|notapplicable|error)\.sh$/.exec(name)?.[1] as Verdict | undefined;
}

/** `isData` tells by their offsets the lines that are no comments, such as those of a here-document. */
export function parseHeader(
  script: string,
  isData: (offset: number) => boolean = () => false,
): ScenarioHeader {
  const list = (key: keyof ScenarioHeader, separator = /,/): string[] =>
    (
      [...script.matchAll(new RegExp(`^# ${key} = (.*)$`, "gm"))].find(({ index }) => !isData(index))?.[1] ??
      ""
    )
      .split(separator)
      .map((word) => word.trim())
      .filter(Boolean);
  return {
    packages: list("packages"),
    platform: list("platform"),
    profiles: list("profiles"),
    check: list("check"),
    remediation: list("remediation"),
    probe: list("probe"),
    // A value may hold commas, as a list of ciphers does.
    variables: list("variables", /,(?=\s*[\w.-]+=)/),
  };
}

export function ruleLabelOf({ product, rule }: ScenarioIdentity): string {
  return product === undefined ? rule : `${product}/${rule}`;
}

export function labelOf({ name, variant, profile }: ScenarioIdentity): string {
  const notes = [variant && `variant ${variant}`, profile && `profile ${profile}`].filter(Boolean);
  return notes.length > 0 ? `${name} (${notes.join(", ")})` : name;
}
