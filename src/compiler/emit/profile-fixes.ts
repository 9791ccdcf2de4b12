import { append } from "../../base/multimap.ts";
import {
  textOfFix,
  type Benchmark,
  type BuiltProfile,
  type BuiltRule,
  type Upgrade,
} from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import type { FixLanguage } from "../../model/languages.ts";
import { rulesIn, sourceIdOf, valueUnder, variablesIn, type ResolvedProfile } from "../../model/resolved.ts";
import { reasonOfSkip } from "../../model/skipped-rules.ts";
import { LOCKOUT } from "../../model/warnings.ts";
import { parseFragment, textOf } from "../../syntax/xml/fragment.ts";

export interface ProfileFix {
  readonly rule: BuiltRule;
  /** Absent if the rule has no fix in the language. */
  readonly text?: string;
}

export function valuesUnder(benchmark: Benchmark, profile: ResolvedProfile): Map<string, string> {
  return new Map(variablesIn(benchmark).map((variable) => [variable.id, valueUnder(profile, variable)]));
}

/** A profile's rules in the order in which a scanner fixes them, with its values put in as a scanner puts them. */
export function fixesOf(benchmark: Benchmark, profile: BuiltProfile, language: FixLanguage): ProfileFix[] {
  const values = valuesUnder(benchmark, profile);
  return rulesIn(benchmark)
    .filter(({ id }) => profile.rulesThatRun.has(id))
    .map((rule) => {
      const fix = rule.fixes.find((candidate) => candidate.language === language);
      return {
        rule,
        text: fix && textOfFix(fix, (id) => values.get(id) ?? ""),
      };
    });
}

/** The steps that come before a profile's fixes. */
export function upgradesOf({ upgrades }: Benchmark, profile: BuiltProfile): Upgrade[] {
  return upgrades.filter(({ ruleIds }) => ruleIds.some((id) => profile.rulesThatRun.has(id)));
}

const HEADER_RULE = "#".repeat(79);

/**
 * The comment that opens a profile's script or playbook. Upstream's role converter reads it: the title after
 * "Ansible Playbook for", and the description up to "Profile ID:", between two rows of 79 "#".
 */
export function headerComment(
  benchmark: Benchmark,
  profile: BuiltProfile,
  { kind, usage }: { kind: string; usage: string },
): string {
  const { product, version } = benchmark;
  const description = parseFragment(profile.prose.description.xml).map(textOf).join("");
  const lines = [
    "",
    `${kind} for ${profile.title.trim().replace(/\s+/g, " ")}`,
    "",
    "Profile Description:",
    ...linesOf(description),
    "",
    `Profile ID:  ${xccdfId(product, "profile", profile.id)}`,
    `Benchmark ID:  ${xccdfId(product, "benchmark", product.benchmarkId)}`,
    `Benchmark Version:  ${version}`,
    "",
    "This applies the fix of every rule in the profile, without checking the system first.",
    `Usage: ${usage}`,
    ...(profile.skips.length > 0 ? ["", "It leaves out what the scanner skips:"] : []),
    ...profile.skips.map((skip) => `- ${reasonOfSkip(skip)}`),
    ...lockoutLines(benchmark, profile),
    "",
  ];
  return `${HEADER_RULE}\n${lines.join("\n").replace(/^/gm, "# ").replace(/ +$/gm, "")}\n${HEADER_RULE}\n`;
}

/** Each warning once, below the rules that give it. */
function lockoutLines(benchmark: Benchmark, profile: BuiltProfile): string[] {
  const rulesByWarning = new Map<string, string[]>();
  for (const rule of rulesIn(benchmark)) {
    for (const { category, text } of rule.prose.warnings) {
      if (category !== LOCKOUT || !profile.rulesThatRun.has(rule.id)) continue;
      append(rulesByWarning, parseFragment(text.xml).map(textOf).join(""), sourceIdOf(rule));
    }
  }
  if (rulesByWarning.size === 0) return [];
  return [
    "",
    "WARNING: these fixes can lock people out. Keep a root shell open until you have logged in again.",
    ...[...rulesByWarning].flatMap(([warning, ids]) => [
      "",
      ...[...new Set(ids)].map((id) => `${id}:`),
      ...linesOf(warning).map((line) => `  ${line}`),
    ]),
  ];
}

/** Without blank lines, and without a row that could pass for the end of the header. */
function linesOf(text: string): string[] {
  return text
    .split(/[\r\n]/)
    .map((line) => line.trim().replace(/#{70,}/g, ""))
    .filter(Boolean);
}
