import { streamGit } from "../../base/git/run.ts";
import type { Tag } from "./repository.ts";

/** A version, perhaps after a name: v0.1.56, v0.1-10, content-2.0. A release candidate is not a release. */
const RELEASE = /^([a-z]+[-_/])*v?\d+([.-]\d+)*$/i;

/** The tags that are releases, oldest first. */
export function releasesAmong(tags: readonly Tag[]): Tag[] {
  return tags
    .filter(({ tag }) => RELEASE.test(tag))
    .sort((a, b) => a.time - b.time || a.tag.localeCompare(b.tag, "en", { numeric: true }));
}

/**
 * The first release that contains each commit.
 * The walk starts from the tags, as a release may be cut on a branch that is never merged.
 */
export async function firstReleases(root: string, releases: readonly Tag[]): Promise<Map<string, string>> {
  const first = new Map<string, string>();
  if (releases.length === 0) return first;
  const parentsOf = new Map<string, string[]>();
  const input = releases.map(({ hash }) => `${hash}\n`).join("");
  for await (const lines of streamGit(root, ["rev-list", "--parents", "--stdin"], "\n", input)) {
    for (const [hash = "", ...parents] of lines.map((line) => line.split(" "))) parentsOf.set(hash, parents);
  }

  const tagAt = new Map(releases.toReversed().map(({ hash, tag }) => [hash, tag]));
  const assignAncestors = (start: string, tag: string): void => {
    // A set's iterator also visits what is added on the way.
    const reached = new Set([start]);
    for (const hash of reached) {
      // A release that this one contains came first, whatever the clocks said.
      const earlier = hash === start || first.has(hash) ? undefined : tagAt.get(hash);
      if (earlier) assignAncestors(hash, earlier);
      if (first.has(hash) || !parentsOf.has(hash)) continue;
      for (const parent of parentsOf.get(hash) ?? []) reached.add(parent);
    }
    for (const hash of reached) if (parentsOf.has(hash) && !first.has(hash)) first.set(hash, tag);
  };
  for (const { hash, tag } of releases) assignAncestors(hash, tag);
  return first;
}
