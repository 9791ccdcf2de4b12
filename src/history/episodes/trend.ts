import type { Database } from "better-sqlite3";
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { RelevantChange } from "../query/changes.ts";
import type { Episode } from "../query/result.ts";
import type { IndexedComponent } from "../query/subject.ts";
import type { Topic } from "./topics.ts";

/** `story` is oldest first. Whatever is not sure to have entered or left was reworked. */
export function trendOf(
  db: Database,
  components: readonly IndexedComponent[],
  { key, added, removed, firstSeen }: Topic,
  story: readonly RelevantChange[],
): Episode["trend"] {
  const within = (ids: readonly number[]): RelevantChange[] => story.filter(({ id }) => ids.includes(id));
  const endsWithRemoval = (removed.at(-1) ?? 0) > (added.at(-1) ?? 0);
  if (endsWithRemoval && within(removed).length > 0 && !isInSources(db, components, key)) return "left";
  const [arrival] = within(added);
  return arrival && arrival.time <= firstSeen ? "entered" : "reworked";
}

/** Whether today's rules of the components, or any template or macro, hold the text. */
function isInSources(db: Database, components: readonly IndexedComponent[], lowerCase: string): boolean {
  const root = db.prepare<[], string>("SELECT root FROM tree").pluck().get();
  if (root === undefined) return true;
  const folders = new Set(["templates", "macros", ...components.flatMap(({ rules }) => rules)]);
  return db
    .prepare<[], string>("SELECT path FROM scans")
    .pluck()
    .all()
    .filter((path) => path.split("/").some((folder) => folders.has(folder)))
    .map((path) => resolve(root, path))
    .some(
      (file) =>
        statSync(file, { throwIfNoEntry: false })?.isFile() &&
        readFileSync(file, "latin1").toLowerCase().replaceAll("\\", "").includes(lowerCase),
    );
}
