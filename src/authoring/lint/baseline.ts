import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import * as v from "valibot";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { writeNamedFile } from "../../base/files/named-file.ts";
import { succeeds } from "../../base/files/system-error.ts";
import { decodeLeniently } from "../../base/text/decode.ts";
import type { LintFinding } from "./check.ts";
import type { LintResult } from "./lint.ts";
import { covers } from "./selection.ts";

const VERSION = 1;

const entrySchema = v.object({
  check: v.string(),
  file: v.string(),
  subject: v.string(),
  count: v.pipe(v.number(), v.integer(), v.minValue(1)),
  products: v.optional(v.array(v.string())),
});
const baselineSchema = v.object({ version: v.literal(VERSION), findings: v.array(entrySchema) });

/** Accepted findings of one check, file and subject. It has no line number, so it survives edits around them. */
export type BaselineEntry = v.InferOutput<typeof entrySchema>;

const keyOf = ({ check, file, subject }: BaselineEntry): string => JSON.stringify([file, check, subject]);

function entryOf({ code, location, subject, products }: LintFinding): BaselineEntry {
  return { check: code, file: location?.file ?? "", subject, count: 1, products: products && [...products] };
}

export function fingerprintOf(finding: LintFinding): string {
  return createHash("sha256")
    .update(keyOf(entryOf(finding)))
    .digest("hex")
    .slice(0, 32);
}

/** Undefined if there is no such file. */
export function readBaseline(file: string): BaselineEntry[] | undefined {
  let data: unknown;
  try {
    data = JSON.parse(decodeLeniently(readFileSync(file)));
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new UsageError(`cannot read the baseline ${file}: ${message}`);
  }
  if (v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), data)) {
    throw new UsageError(
      `the baseline ${file} has format ${data.version}, and this release reads format ${VERSION}`,
    );
  }
  const result = v.safeParse(baselineSchema, data);
  if (result.success) return result.output.findings;
  const [issue] = result.issues;
  throw new UsageError(`${file} is not a baseline: ${v.getDotPath(issue) ?? "the top"}: ${issue.message}`);
}

/**
 * The baseline that an update starts from. A pipe or a terminal holds none, and reading it would wait for ever.
 * Nor does an empty file, as `--baseline /dev/stdout > FILE` makes.
 */
export function readBaselineToUpdate(file: string): BaselineEntry[] {
  const stats = succeeds(() => statSync(file)) ? statSync(file) : undefined;
  const holdsNone = stats && !stats.isDirectory() && (!stats.isFile() || stats.size === 0);
  return holdsNone ? [] : (readBaseline(file) ?? []);
}

/** One entry a line, in a fixed order, so that it diffs and merges well. */
export function writeBaseline(file: string, entries: readonly BaselineEntry[]): void {
  const lines = entries
    .toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .map((entry) => `\n    ${JSON.stringify(entry)}`);
  writeNamedFile(file, `{\n  "version": ${VERSION},\n  "findings": [${lines.join(",")}\n  ]\n}\n`);
}

/**
 * The baseline for these findings. The entries of `previous` for ids outside the selection are kept as they are.
 * With `someProducts`, so are those for the products that were not linted; without, those products no longer exist.
 */
export function updatedBaseline(
  { findings, products: linted, selection }: LintResult,
  previous: readonly BaselineEntry[],
  someProducts: boolean,
): BaselineEntry[] {
  const entries = new Map<string, BaselineEntry>();
  const add = (entry: BaselineEntry, combine: (a: number, b: number) => number): void => {
    const known = entries.get(keyOf(entry));
    const products = entry.products && [...new Set([...entry.products, ...(known?.products ?? [])])].sort();
    entries.set(keyOf(entry), { ...entry, count: combine(known?.count ?? 0, entry.count), products });
  };
  for (const finding of findings) if (covers(selection, finding.code)) add(entryOf(finding), (a, b) => a + b);
  for (const entry of previous) {
    const products = entry.products?.filter((id) => !linted.includes(id));
    if (!covers(selection, entry.check)) add(entry, Math.max);
    else if (someProducts && products?.length) add({ ...entry, products }, Math.max);
  }
  return [...entries.values()];
}

/**
 * `fresh` are the findings that the baseline does not cover. `gone` is the number of findings that it lists and that
 * no longer occur, among the ids and products that were linted.
 */
export function compareWithBaseline(
  { findings, products, selection }: LintResult,
  baseline: readonly BaselineEntry[],
): { fresh: LintFinding[]; gone: number } {
  const unmatched = new Map(baseline.map((entry) => [keyOf(entry), entry.count]));
  const fresh = findings.filter((finding) => {
    const key = keyOf(entryOf(finding));
    const left = unmatched.get(key) ?? 0;
    if (left > 0) unmatched.set(key, left - 1);
    return left === 0;
  });
  const gone = baseline
    .filter((entry) => covers(selection, entry.check))
    .filter((entry) => entry.products?.every((id) => products.includes(id)) ?? products.length > 0)
    .reduce((total, entry) => total + (unmatched.get(keyOf(entry)) ?? 0), 0);
  return { fresh, gone };
}
