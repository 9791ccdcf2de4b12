import {
  textOfFix,
  type Benchmark,
  type BuiltProfile,
  type BuiltRule,
  type Upgrade,
} from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import type { FixLanguage } from "../../model/languages.ts";
import { rulesIn, valueUnder, variablesIn, type ResolvedProfile } from "../../model/resolved.ts";
import { reasonOfSkip } from "../../model/skipped-rules.ts";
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
  { product, version }: Benchmark,
  profile: BuiltProfile,
  { kind, usage }: { kind: string; usage: string },
): string {
  const description = parseFragment(profile.prose.description.xml).map(textOf).join("");
  const lines = [
    "",
    `${kind} for ${profile.title.trim().replace(/\s+/g, " ")}`,
    "",
    "Profile Description:",
    ...description
      .split(/[\r\n]/)
      .map((line) => line.trim().replace(/#{70,}/g, ""))
      .filter(Boolean),
    "",
    `Profile ID:  ${xccdfId(product, "profile", profile.id)}`,
    `Benchmark ID:  ${xccdfId(product, "benchmark", product.benchmarkId)}`,
    `Benchmark Version:  ${version}`,
    "",
    "This applies the fix of every rule in the profile, without checking the system first.",
    `Usage: ${usage}`,
    ...(profile.skips.length > 0 ? ["", "It leaves out what the scanner skips:"] : []),
    ...profile.skips.map((skip) => `- ${reasonOfSkip(skip)}`),
    "",
  ];
  return `${HEADER_RULE}\n${lines.join("\n").replace(/^/gm, "# ").replace(/ +$/gm, "")}\n${HEADER_RULE}\n`;
}
