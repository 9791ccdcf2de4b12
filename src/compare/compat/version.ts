import semver from "semver";
import { parseVersion } from "../../tree/layers/versions.ts";
import type { Bump } from "./finding.ts";

/** Whether a tree's declared version is high enough for its changes. */
export interface VersionVerdict {
  readonly old: string;
  readonly declared: string;
  /** The lowest version that is high enough. */
  readonly minimum: string;
  /** `pending`: nothing breaks and the version is as it was, so the release is yet to be made. */
  readonly status: "sufficient" | "pending" | "too-low";
}

/** Below 1.0.0 a bump raises a lower part, as in `^` ranges: after 0.3.1, a break needs 0.4.0 and an addition 0.3.2. */
function stepFor(bump: Exclude<Bump, "none">, { major, minor }: semver.SemVer): semver.ReleaseType {
  if (major > 0) return bump;
  return bump === "major" && minor > 0 ? "minor" : "patch";
}

/** Undefined if either is not a semantic version. A prerelease counts as the release that it leads to. */
export function judgeVersion(old: string, declared: string, bump: Bump): VersionVerdict | undefined {
  const [before, after] = [parseVersion(old), parseVersion(declared)];
  if (!before || !after) return undefined;
  if (bump === "none") return { old, declared, minimum: before.version, status: "sufficient" };

  const minimum = new semver.SemVer(before.version).inc(stepFor(bump, before)).version;
  const reaches =
    semver.gte(`${after.major}.${after.minor}.${after.patch}`, minimum) && semver.gt(after, before);
  const isPending = bump !== "major" && semver.eq(before, after);
  return { old, declared, minimum, status: reaches ? "sufficient" : isPending ? "pending" : "too-low" };
}
