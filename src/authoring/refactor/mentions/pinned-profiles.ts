/** A pinned profile lists what a profile selects, one entry a line. Upstream's test of them rejects an unsorted one. */
import { PINNED_PROFILES } from "../../../model/upstream/names.ts";
import type { Draft } from "../draft.ts";

export function isPinnedProfile(path: string): boolean {
  return path.startsWith(`${PINNED_PROFILES}/`);
}

export function pinnedEntries(draft: Draft, path: string): string[] {
  return draft
    .text(path)
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

export function isSorted(entries: readonly string[]): boolean {
  return entries.every((entry, index) => entry >= (entries[index - 1] ?? ""));
}

export function writePinnedEntries(draft: Draft, path: string, entries: readonly string[]): void {
  draft.write(path, entries.join("\n") + (/[^\n]$/.test(draft.text(path)) ? "" : "\n"));
}
