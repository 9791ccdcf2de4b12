// Which changes, of any component, hold some text in their edits or their messages.
import type { Database } from "better-sqlite3";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { append } from "../../base/multimap.ts";
import { FIX_LANGUAGES } from "../../model/languages.ts";
import { ownerOfPath } from "../indexing/paths.ts";
import type { ChangeIndex } from "../open.ts";
import { timeFilters } from "../query/filters.ts";
import type { ChangeRow } from "../schema.ts";
import { movesOfText } from "./moves.ts";
import { type FileMatch, findInEdits, findInMessages, needleOf } from "./scan.ts";
import type { FoundChange, Milestone, Place, SearchFilters, SearchResult } from "./result.ts";

type Summary = Pick<
  ChangeRow,
  "id" | "hash" | "pr" | "title" | "date" | "time" | "release" | "link" | "authors"
>;

const PARTS: Readonly<Record<Milestone, readonly string[]>> = {
  check: ["oval", "sce", "cel"],
  fix: FIX_LANGUAGES,
};

export function searchChanges(index: ChangeIndex, text: string, filters: SearchFilters = {}): SearchResult {
  const { db, layers } = index;
  if (text.trim() === "") throw new UsageError("there is no text to search for");
  if (/[\r\n]/.test(text.trim()))
    throw new UsageError("the text has several lines, and edits are searched line by line", [
      "search for one of them",
    ]);
  const needle = needleOf(text.trim());
  const inScope = timeFilters(index, filters);

  // Each layer numbers its changes itself, so they are gathered by their hashes.
  const matches = new Map<string, FileMatch[]>();
  const moved = new Set<string>();
  const said = new Set<string>();
  for (const { schema } of layers) {
    const found = findInEdits(db, schema, needle);
    for (const match of found) append(matches, match.hash, match);
    for (const hash of movesOfText(db, schema, found)) moved.add(hash);
    for (const hash of findInMessages(db, schema, needle)) said.add(hash);
  }

  const reached = new Set<Milestone>();
  const changes = summariesOf(db, [...matches.keys(), ...moved, ...said]).flatMap((row): FoundChange | [] => {
    const { id, hash, pr, title, date, release, link } = row;
    const all = matches.get(hash) ?? [];
    const files = all.filter(({ isInterim }) => !isInterim);
    const first = [...new Set(files.filter(({ added, removed }) => added > removed).flatMap(milestonesOf))]
      .filter((milestone) => !reached.has(milestone))
      .sort();
    for (const milestone of first) reached.add(milestone);
    if (!inScope.every((filter) => filter(row))) return [];

    const isEdit = files.length > 0 && !isOnlyRearranged(files);
    const places: Record<Place, boolean> = {
      edits: isEdit,
      commits: all.length > files.length,
      message: said.has(hash),
      moved: !isEdit && (files.length > 0 || moved.has(hash)),
    };
    return {
      pr,
      title,
      date,
      commit: hash,
      release,
      found: (Object.keys(places) as Place[]).filter((place) => places[place]),
      first,
      added: files.reduce((sum, { added }) => sum + added, 0),
      removed: files.reduce((sum, { removed }) => sum + removed, 0),
      items: [...new Set(all.map(({ path }) => itemOf(path)))].sort(),
      link,
      authors: JSON.parse(row.authors) as string[],
      ...(index.isLayered && { layers: index.layersOf(id).map(({ name }) => name) }),
    };
  });
  return { text: text.trim(), complete: index.complete, changes };
}

/** Oldest first. */
function summariesOf(db: Database, hashes: readonly string[]): Summary[] {
  return db
    .prepare<[string], Summary>(
      `SELECT id, hash, pr, title, date, time, release, link, authors FROM changes
       WHERE hash IN (SELECT value FROM json_each(?)) ORDER BY id`,
    )
    .all(JSON.stringify(hashes));
}

/** True when the same lines left some files and came to others, as when a file is split. */
function isOnlyRearranged(files: readonly FileMatch[]): boolean {
  const sorted = (side: "addedLines" | "removedLines"): string =>
    files
      .flatMap((file) => file[side])
      .sort()
      .join("\n");
  return sorted("addedLines") === sorted("removedLines");
}

/** Whether the text that a file gained is in a check or a fix. A line that opens a comment is in neither. */
function milestonesOf({ path, addedLines }: FileMatch): Milestone[] {
  const { kind, part = "", format } = ownerOfPath(path);
  if (addedLines.every((line) => /^(?:#|<!--|\{\{#)/.test(line))) return [];
  if (kind === "check") return ["check"];
  // A template makes both from the values that a rule gives it, which stand alone on their lines.
  if (kind === "rule" && part === "definition" && !format)
    return addedLines.some((line) => /^(?!title:)[a-z_@\d]+: +[^\s<]+$/.test(line)) ? ["check", "fix"] : [];
  // The name of a file of macros, or the folder of a variant's file, tells its language.
  const words = format === "macros" || part === "variants" ? path.split(/[^a-z]+/) : [part];
  if (words.includes("tests")) return [];
  return (["check", "fix"] as const).filter((milestone) =>
    PARTS[milestone].some((each) => words.includes(each)),
  );
}

function itemOf(path: string): string {
  const { kind, name } = ownerOfPath(path);
  return kind === "other" ? `file:${path}` : `${kind}:${name}`;
}
