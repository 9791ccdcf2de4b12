import type { Comparison, VersionTest } from "./expression.ts";

/** The package manager whose rules order the versions. Versions of operating systems are ordered as RPM does it. */
export type VersionOrder = "rpm" | "dpkg";

export interface Version {
  readonly epoch?: string;
  readonly upstream: string;
  readonly release?: string;
}

/** How to read the versions of one package or system: a version written without an epoch has this one. */
export interface VersionScheme {
  readonly order: VersionOrder;
  readonly epoch: string;
}

export function parseVersion(text: string): Version {
  const [, epoch, upstream = "", release] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(text) ?? [];
  return { epoch, upstream, release };
}

export function formatVersion({ epoch, upstream, release }: Version): string {
  return `${epoch === undefined ? "" : `${epoch}:`}${upstream}${release === undefined ? "" : `-${release}`}`;
}

/** Negative if `left` is older, zero if they are equal, and positive if it is newer, as `rpm` or `dpkg` would judge. */
export function compareVersions(order: VersionOrder, left: string, right: string): number {
  return compare(order, parseVersion(left), parseVersion(right));
}

/** A test that names no release is about the software's own version, and holds for all its releases alike. */
export function satisfies(
  installed: string,
  { comparison, version }: VersionTest,
  scheme: VersionScheme,
): boolean {
  const [have, want] = [parseVersion(installed), parseVersion(version)];
  const difference = compare(
    scheme.order,
    {
      ...have,
      epoch: have.epoch ?? scheme.epoch,
      release: want.release === undefined ? undefined : have.release,
    },
    { ...want, epoch: want.epoch ?? scheme.epoch },
  );
  return PASSING_SIGNS[comparison].includes(Math.sign(difference));
}

const PASSING_SIGNS: Readonly<Record<Comparison, readonly number[]>> = {
  "<": [-1],
  "<=": [-1, 0],
  "==": [0],
  "!=": [-1, 1],
  ">=": [0, 1],
  ">": [1],
};

function compare(order: VersionOrder, a: Version, b: Version): number {
  const compareParts = order === "rpm" ? compareRpm : compareDpkg;
  return (
    compareNumbers(a.epoch ?? "0", b.epoch ?? "0") ||
    compareParts(a.upstream, b.upstream) ||
    compareParts(a.release ?? "", b.release ?? "")
  );
}

const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** Compares them as text, since a run of digits can be too long for a number. */
function compareNumbers(left: string, right: string): number {
  const [a, b] = [left.replace(/^0+/, ""), right.replace(/^0+/, "")];
  return a.length - b.length || compareText(a, b);
}

/** RPM compares runs of digits and of letters, and skips the rest: "~" < the end < "^" < letters < digits. */
function compareRpm(left: string, right: string): number {
  const [a = [], b = []] = [left, right].map((text): string[] => text.match(/\d+|[A-Za-z]+|[~^]/g) ?? []);
  const rank = (run = ""): number =>
    /^\d/.test(run) ? 4 : /^\w/.test(run) ? 3 : ["~", "", "^"].indexOf(run);
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const [x = "", y = ""] = [a[at], b[at]];
    const difference = rank(x) - rank(y) || (rank(x) === 4 ? compareNumbers(x, y) : compareText(x, y));
    if (difference !== 0) return difference;
  }
  return 0;
}

/** dpkg compares text and numbers by turns. In the text, "~" < the end < letters < everything else. */
function compareDpkg(left: string, right: string): number {
  const [a = [], b = []] = [left, right].map((text) => [...text.matchAll(/(\D*)(\d*)/g)]);
  const weight = (character = ""): number =>
    character === "~"
      ? -1
      : character === ""
        ? 0
        : character.charCodeAt(0) + (/[A-Za-z]/.test(character) ? 0 : 256);
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const [, textA = "", numberA = ""] = a[at] ?? [];
    const [, textB = "", numberB = ""] = b[at] ?? [];
    for (let index = 0; index < Math.max(textA.length, textB.length); index++) {
      const difference = weight(textA[index]) - weight(textB[index]);
      if (difference !== 0) return difference;
    }
    const difference = compareNumbers(numberA, numberB);
    if (difference !== 0) return difference;
  }
  return 0;
}

/**
 * A change record's `version` is either the software's own or a platform expression, which cannot start with a
 * digit.
 */
export function isVersion(text: string): boolean {
  return /^(\d+:)?\d[\w.+~^-]*$/.test(text);
}
