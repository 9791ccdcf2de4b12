// GitLab's Code Quality report. A review and a publish both write one, and a merge request shows how the two differ, so
// an issue must get the same fingerprint in both.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { isOpenBreak, type Verdict } from "../../compare/compat/finding.ts";
import type { TargetJob } from "./compile.ts";

export const CODE_QUALITY_FILE = "code-quality.json";

/** GitLab wants a place for everything, so what has none is put at the top of content.yml. */
export function writeCodeQuality(
  { root, env, target }: TargetJob,
  folder: string,
  diagnostics: readonly Diagnostic[],
  findings: Verdict["findings"] = [],
): void {
  const issue = (
    check: string,
    message: string,
    severity: string,
    file = "content.yml",
    line = 1,
  ): object => ({
    check_name: check,
    description: `${target.id}: ${message}`,
    severity,
    fingerprint: createHash("sha256").update([target.id, check, message, file].join("\0")).digest("hex"),
    location: { path: relative(env.CI_PROJECT_DIR ?? root, resolve(root, file)), lines: { begin: line } },
  });
  const issues = [
    ...diagnostics.map(({ code, message, severity, location }) =>
      issue(code, message, severity === "error" ? "blocker" : "minor", location?.file, location?.line),
    ),
    ...findings.map((finding) =>
      issue(finding.check, finding.message, isOpenBreak(finding) ? "critical" : "info"),
    ),
  ];
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, CODE_QUALITY_FILE), `${JSON.stringify(issues, null, 2)}\n`);
}
