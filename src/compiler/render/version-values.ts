import type { Fields } from "../../base/data.ts";
import {
  COMPARISON_WORDS,
  versionTestId,
  type Atom,
  type Comparison,
  type VersionTest,
} from "../../model/applicability/expression.ts";
import { versionPattern } from "../../model/applicability/version-pattern.ts";
import { parseVersion, type VersionOrder, type VersionScheme } from "../../model/applicability/versions.ts";

const OVAL_OPERATIONS: Readonly<Record<Comparison, string>> = {
  "==": "equals",
  "!=": "not equal",
  ">": "greater than",
  "<": "less than",
  ">=": "greater than or equal",
  "<=": "less than or equal",
};

/** OVAL always compares releases. These sort below and above any that a packager would write. */
const LOWEST_RELEASE = "~~~~";
const HIGHEST_RELEASE: Readonly<Record<VersionOrder, string>> = { rpm: "9".repeat(20), dpkg: "...." };

/** What an item's texts and its template can read about an atom's version tests. */
export function versionValues({ versions }: Atom, scheme: VersionScheme, isPackage: boolean): Fields {
  const each = (describe: (test: VersionTest) => string, separator: string): string =>
    versions.map(describe).join(separator);
  return {
    ver_specs: versions.map((test) => testValues(test, scheme, isPackage)),
    ver_specs_id: each(versionTestId, "_"),
    ver_specs_cpe: each(({ comparison, version }) => `${COMPARISON_WORDS[comparison]}:${version}`, ":"),
    ver_specs_title: each(({ comparison, version }) => `${OVAL_OPERATIONS[comparison]} ${version}`, " and "),
    ver_specs_pattern: versionPattern(versions, scheme),
  };
}

function testValues(test: VersionTest, scheme: VersionScheme, isPackage: boolean): Fields {
  const { epoch = scheme.epoch, upstream, release } = parseVersion(test.version);
  const highest = HIGHEST_RELEASE[scheme.order];
  const evr = (otherwise: string): string => `${epoch}:${upstream}-${release ?? otherwise}`;
  return {
    id: versionTestId(test),
    op: test.comparison,
    ver: test.version,
    release: release ?? "",
    ev_ver: `${epoch}:${upstream}`,
    evr_op: OVAL_OPERATIONS[test.comparison],
    evr_ver: evr(isPackage && [">", "<="].includes(test.comparison) ? highest : "0"),
    evr_first: evr(LOWEST_RELEASE),
    evr_last: evr(highest),
  };
}

/** Why the languages would disagree on a test, in a template that reads only `evr_ver` or `ev_ver`. */
export function disagreement({ comparison, version }: VersionTest, template: string): string | undefined {
  const reads = (name: string): boolean => new RegExp(`[.'"]${name}\\b`).test(template);
  if (parseVersion(version).release !== undefined) {
    return reads("ev_ver") && !reads("release")
      ? "its OVAL compares the release, and its Bash and Ansible ignore it; leave the release out"
      : undefined;
  }
  return reads("evr_ver") && !reads("evr_last") && ["==", "!="].includes(comparison)
    ? 'its OVAL takes only release 0 as equal, and its Bash and Ansible any release; use ">=" with "<=", or "<" or ">"'
    : undefined;
}
