// Drafts changelog records for a person to confirm. A draft has a version only if a rule compares with that version.
import type { Database } from "better-sqlite3";
import { recordsOf } from "../../authoring/components/find.ts";
import { unusedId } from "../../authoring/refactor/record.ts";
import { append } from "../../base/multimap.ts";
import type { CHANGE_KINDS } from "../../model/change-kinds.ts";
import type { Component, DeclaredChange } from "../../model/content.ts";
import { textToSearch } from "../../tree/files.ts";
import { Reader } from "../../tree/reader.ts";
import type { Tree } from "../../tree/tree.ts";
import { spanOf } from "../episodes/text.ts";
import type { ChangeIndex } from "../open.ts";
import { ownedFiles } from "../ownership/sources.ts";
import { queryChanges } from "../query.ts";
import { numberOf } from "../query/log-text.ts";
import type { Change, Episode } from "../query/result.ts";
import { type Boundary, boundariesIn } from "./version-tests.ts";

type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface DraftRecord {
  readonly id: string;
  /** A version, or a platform expression. Null if nothing in the tree gives one. */
  readonly version: string | null;
  /** A guess. */
  readonly kind: ChangeKind;
  readonly summary: string;
  readonly rules: readonly string[];
  readonly source: "version-test" | "episode";
  /** For the person who confirms it: the places and the changes that it rests on. */
  readonly evidence: readonly string[];
}

export interface Proposal {
  readonly component: string;
  readonly file: string;
  readonly complete: boolean;
  readonly drafts: readonly DraftRecord[];
}

interface RuleBoundary extends Boundary {
  readonly rule: string;
  readonly file: string;
}

const MAX_CHANGES_CITED = 3;

/** What the changelog already has is left out. */
export function proposeRecords(tree: Tree, index: ChangeIndex, component: Component): Proposal {
  const records = recordsOf(component);
  const { episodes, complete } = queryChanges(index, component.name);
  const entries = component.changelog.map((entry) =>
    (typeof entry === "string" ? entry : entry.summary).toLowerCase(),
  );
  const drafts = [
    ...draftsFromTests(boundariesOf(tree, index.db, component), records),
    ...episodes
      .filter(({ topic }) => !entries.some((entry) => entry.includes(topic.toLowerCase())))
      .map((episode) => draftFromEpisode(index.db, component, episode)),
  ];
  const taken = new Set(records.map(({ id }) => id));
  const withOwnId = (draft: DraftRecord): DraftRecord => {
    const id = unusedId(draft.id, taken);
    taken.add(id);
    return { ...draft, id };
  };
  return { component: component.name, file: component.origin.file, complete, drafts: drafts.map(withOwnId) };
}

/** In the files of the component's rules, and in the shared checks that they read. */
function boundariesOf(tree: Tree, db: Database, component: Component): RuleBoundary[] {
  const readersOf = db
    .prepare<[string], string>("SELECT rules.id FROM rules, json_each(reads) WHERE value = ?")
    .pluck();
  return ownedFiles(new Reader({ tree })).flatMap(({ kind, name, path }) => {
    if (kind !== "check" && !(kind === "rule" && component.rules.includes(name))) return [];
    const boundaries = boundariesIn(textToSearch(tree.files, path), component);
    if (boundaries.length === 0) return [];
    const rules = kind === "rule" ? [name] : readersOf.all(`check:${name}`);
    return rules
      .filter((rule) => component.rules.includes(rule))
      .flatMap((rule) => boundaries.map((boundary) => ({ ...boundary, rule, file: path })));
  });
}

function draftsFromTests(
  boundaries: readonly RuleBoundary[],
  records: readonly DeclaredChange[],
): DraftRecord[] {
  const isDeclared = ({ version, rule }: RuleBoundary): boolean =>
    records.some(
      (record) => record.rules.includes(rule) || (record.version === version && record.rules.length === 0),
    );
  const byVersion = new Map<string, RuleBoundary[]>();
  for (const boundary of boundaries) if (!isDeclared(boundary)) append(byVersion, boundary.version, boundary);

  return [...byVersion]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([version, own]) => {
      const rules = [...new Set(own.map(({ rule }) => rule))].sort();
      const { kind, effect } = effectOf(own);
      return {
        id: `${kind}-${slugOf(version)}`,
        version,
        kind,
        summary: `What ${rules.length > 1 ? "these rules check" : `${rules[0]} checks`} ${effect}.`,
        rules,
        source: "version-test",
        evidence: [...new Set(own.map(({ file, line, test }) => `${file}:${line}: ${test}`))],
      };
    });
}

/** A platform that holds on one side only tells that something came or went. A test in a check may mean anything. */
function effectOf(boundaries: readonly RuleBoundary[]): { kind: ChangeKind; effect: string } {
  const allApplyOn = (wanted: Boundary["side"]): boolean =>
    boundaries.every(({ side, file }) => side === wanted && /\.ya?ml$/.test(file));
  if (allApplyOn("older")) return { kind: "feature-removed", effect: "is gone from this version on" };
  if (allApplyOn("newer")) return { kind: "feature-added", effect: "is there from this version on" };
  return { kind: "behavior-changed", effect: "differs from this version on" };
}

function draftFromEpisode(db: Database, component: Component, episode: Episode): DraftRecord {
  const { topic, trend, changes } = episode;
  const isPlace = /^\/|\.d$|\.conf$/.test(topic);
  const kinds: Record<Episode["trend"], ChangeKind> = {
    entered: isPlace ? "config-moved" : "feature-added",
    left: isPlace ? "config-moved" : "feature-removed",
    reworked: "behavior-changed",
  };
  const verbs = { entered: "entered", left: "left", reworked: "was reworked in" };
  const titled = changes.filter(({ title }) => title.toLowerCase().includes(topic.toLowerCase()));
  return {
    id: `${slugOf(topic)}-${trend}`,
    version: null,
    kind: kinds[trend],
    summary: `${topic} ${verbs[trend]} the rules, ${spanOf(episode)}.`,
    rules: mainRulesOf(changes).filter((rule) => component.rules.includes(rule)),
    source: "episode",
    evidence: [
      ...(titled.length > 0 ? titled : changes)
        .slice(0, MAX_CHANGES_CITED)
        .map((change) => `${change.date} ${numberOf(change)} ${change.title}`),
      ...versionsMentioned(db, component, changes),
    ],
  };
}

/** The rules that an episode's changes bear on at least half as often as on any other. */
function mainRulesOf(changes: readonly Change[]): string[] {
  const counts = new Map<string, number>();
  for (const { rules } of changes) for (const rule of rules) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return [...counts.keys()].filter((rule) => (counts.get(rule) ?? 0) * 2 > most).sort();
}

/** A message that says "OpenSSH 8.2" gives a lead. It may mean the system at hand, so it never becomes the version. */
function versionsMentioned(
  db: Database,
  { name, packages }: Component,
  changes: readonly Change[],
): string[] {
  const textOf = db
    .prepare<[string], string>("SELECT title || ' ' || message FROM changes WHERE hash = ?")
    .pluck();
  const names = [name, ...packages].map((each) => each.toLowerCase());
  return changes.flatMap((change) => {
    const text = textOf.get(change.commit) ?? "";
    const mentions = [...text.matchAll(/([a-z][\w-]*?)[ -](?:version |v)?\d+\.\d[\w.]*(?<!\.)/gi)]
      .filter(([, word = ""]) => names.includes(word.toLowerCase()))
      .map(([mention]) => mention);
    return [...new Set(mentions)].map((mention) => `${numberOf(change)} mentions "${mention}"`);
  });
}

function slugOf(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^a-z\d_.]+/g, "-")
    .replace(/^[-.]+|-$/g, "");
}
