// Which terms are topics of a component. No word is known beforehand: the words of Bash, OVAL and English drop out
// because every other component's changes have them too.
import type { Database } from "better-sqlite3";
import type { IndexedComponent } from "../query/subject.ts";
import type { Evidence } from "./evidence.ts";

export interface Topic extends Evidence {
  /** The term in lower case. */
  readonly key: string;
  /** The time of the first change, of any component, that edited or quoted it. */
  readonly firstSeen: number;
  /** Higher for a topic that tells more. */
  readonly score: number;
}

interface TermCounts {
  readonly term: string;
  readonly edited: number;
  readonly quoted: number;
  readonly since: number;
}

/** At least this share of all the changes that edit a term must be the component's. */
const MIN_OWN_SHARE = 0.4;
/** A term that no message names must have been added or removed by this many changes. */
const MIN_SILENT_EDITS = 3;
/** A word of more than this share of the component's rule ids names the component, and no topic within it. */
const MAX_SHARE_OF_IDS = 0.2;

/** Spelt as the variables of scripts and templates are not: a path, a drop-in folder, or with a capital inside. */
const SOFTWARE_SPELLING = /^\/|\.d$|^[A-Z]\w*[a-z][A-Z]/;

/** The most telling first. `changes` is the number of changes that the evidence is from. */
export function topicsAmong(
  db: Database,
  components: readonly IndexedComponent[],
  evidence: ReadonlyMap<string, Evidence>,
  changes: number,
): Topic[] {
  const candidates = [...evidence].filter(([, entry]) => hasEnoughEvidence(entry)).map(([key]) => key);
  const counts = db
    .prepare<[string], TermCounts>(
      `SELECT term, sum(edited) AS edited, sum(quoted) AS quoted, min(since) AS since FROM term_counts
       WHERE term IN (SELECT value FROM json_each(?)) GROUP BY term`,
    )
    .all(JSON.stringify(candidates));
  const namesComponent = componentWordTest(components);
  const namesItem = itemNameTest(db);
  return counts
    .flatMap(({ term, edited, quoted, since }) => {
      const entry = evidence.get(term) as Evidence;
      const ownShare = entry.edited.length / edited;
      // What the rules never show their reader is likelier a name in a script than one of the software.
      const isOfSoftware = quoted > 0 || SOFTWARE_SPELLING.test(entry.term) || isTitledName(entry);
      if (ownShare < MIN_OWN_SHARE || !isOfSoftware || namesComponent(term) || namesItem(term)) return [];
      return {
        ...entry,
        key: term,
        firstSeen: since,
        score: scoreOf(entry, ownShare, changes) * (quoted > 0 ? 1 : 0.6),
      };
    })
    .sort((a, b) => b.score - a.score || b.term.length - a.term.length);
}

/** Spelt as no word of a sentence is: with the punctuation of a path or an identifier, or with a capital inside. */
function isTechnical(term: string): boolean {
  return /[/_.]|[a-z][A-Z]|[A-Z]{2}[a-z]/.test(term);
}

/** A name that heads several changes, such as that of a tool, unless it is the tree's own or a requirement's. */
function isTitledName({ term, titled, explained }: Evidence): boolean {
  const isOfTree = /_|\.(?:sh|py|xml|yml)$/.test(term);
  const isRequirement = /^[A-Z][A-Z\d-]*-\d/.test(term);
  return titled.length >= 2 && explained >= 2 && !isOfTree && !isRequirement;
}

function hasEnoughEvidence({ term, edited, added, removed, titled, said, explained }: Evidence): boolean {
  if (edited.length + said.length < 3) return false;
  if (isTechnical(term)) return explained > 0 || added.length + removed.length >= MIN_SILENT_EDITS;
  // A plain word must head a change, and is only English if most of the changes that say it do not edit it.
  return term.length > 3 && titled.length > 0 && explained >= 2 && explained * 2.5 >= said.length;
}

/**
 * What people wrote about counts most. A term that many changes edit and few name, such as the main configuration file,
 * is the background of the work and not its subject.
 */
function scoreOf({ term, edited, titled, explained }: Evidence, ownShare: number, changes: number): number {
  const attention = explained + titled.length + 0.1;
  const prominence = Math.sqrt((explained + 0.1) / edited.length);
  const rarity = (1 - edited.length / (changes + 10)) ** 6;
  return attention * prominence * rarity * ownShare ** 1.5 * (isTechnical(term) ? 1 : 0.6);
}

function componentWordTest(components: readonly IndexedComponent[]): (term: string) => boolean {
  const names = components
    .flatMap(({ name, packages }) => [name, ...packages])
    .map((name) => name.toLowerCase());
  const rules = components.flatMap((component) => component.rules);
  return (term) => {
    if (names.includes(term) || components.some(({ name }) => name.includes(term))) return true;
    if (isTechnical(term)) return false;
    const inIds = rules.filter((id) => id.includes(term)).length;
    return inIds > 2 && inIds > rules.length * MAX_SHARE_OF_IDS;
  };
}

/** The tree's own names come and go with its refactorings. They can stand for a topic, but are none. */
function itemNameTest(db: Database): (term: string) => boolean {
  const find = db.prepare(
    `SELECT 1 FROM touches
     WHERE kind IN ('rule', 'variable', 'template', 'macro', 'property', 'check', 'product') AND name = ?`,
  );
  return (term) => find.get(term.replace(/\.(?:sh|xml|ya?ml)$/, "")) !== undefined;
}
