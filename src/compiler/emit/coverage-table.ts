import type { Benchmark } from "../../model/benchmark.ts";
import { type ControlCoverage, coverageOf, type RuleCoverage } from "./coverage.ts";
import { writeCsv } from "./csv.ts";
import type { OutputFile } from "./output-file.ts";

const ids = (rules: readonly RuleCoverage[]): string => rules.map(({ id }) => id).join(" ");

const profiles = (row: ControlCoverage, complete: boolean): string =>
  row.profiles.flatMap((each) => (each.complete === complete ? each.profile.id : [])).join(" ");

const COLUMNS: Readonly<Record<string, (row: ControlCoverage) => string | number>> = {
  control: ({ control }) => control.id,
  title: ({ control }) => control.title.trim().replace(/\s+/g, " "),
  status: ({ control }) => control.status,
  levels: ({ control }) => control.levels.join(" "),
  rule_count: ({ rules }) => rules.length,
  checked_count: ({ rules }) => rules.filter(({ checked }) => checked).length,
  fixed_count: ({ rules }) => rules.filter(({ fixes }) => fixes.length > 0).length,
  rules: ({ rules }) => ids(rules),
  rules_with_check: ({ rules }) => ids(rules.filter(({ checked }) => checked)),
  rules_with_bash: ({ rules }) => ids(rules.filter(({ fixes }) => fixes.includes("bash"))),
  rules_with_ansible: ({ rules }) => ids(rules.filter(({ fixes }) => fixes.includes("ansible"))),
  rules_with_other_fixes: ({ rules }) =>
    rules
      .flatMap(({ id, fixes }) =>
        fixes.flatMap((fix) => (fix === "bash" || fix === "ansible" ? [] : `${id}:${fix}`)),
      )
      .join(" "),
  rules_not_built: ({ rules }) => ids(rules.filter(({ rule }) => !rule)),
  profiles_complete: (row) => profiles(row, true),
  profiles_partial: (row) => profiles(row, false),
};

/** One row for each control. A product that uses no policy gets the heading alone. */
export function emitCoverageTable(benchmark: Benchmark): OutputFile {
  const rows = coverageOf(benchmark).flatMap(({ policy, controls }) =>
    controls.map((row) => [policy.id, ...Object.values(COLUMNS).map((column) => column(row))]),
  );
  return {
    path: `tables/${benchmark.product.id}-control-coverage.csv`,
    chunks: [writeCsv([["policy", ...Object.keys(COLUMNS)], ...rows])],
  };
}
