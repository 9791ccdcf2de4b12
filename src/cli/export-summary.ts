import type { ExportResult } from "../delivery/kubernetes/export.ts";

/** The lines that name the rules which an export skipped, and those whose platforms it took to hold. */
export function ruleLines({ skipped, assumed }: Pick<ExportResult, "skipped" | "assumed">): string[] {
  return [
    ...skipped.map(({ rule, reason }) => `skipped ${rule}: ${reason}`),
    ...assumed.map(({ platform, rules }) => `assumed ${platform}: ${rules.join(" ")}`),
  ];
}
