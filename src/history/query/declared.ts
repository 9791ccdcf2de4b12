import type { Database } from "better-sqlite3";
import type { RelevantChange } from "./changes.ts";
import { EDITED_TOGETHER, isNews, type Declared, type Reaction } from "./result.ts";
import { findRule } from "./subject.ts";

type DeclaredRow = Omit<Declared, "rules" | "reactions"> & { readonly rules: string };

/** Words of a summary that can only be the name of an option, file or function. */
const TECHNICAL_NAME =
  /\b[A-Za-z][a-z]+(?:[A-Z][a-z0-9]+)+\b|\b[A-Za-z]\w*_\w+(?:\.\w+)*|(?<!\w)\/[\w./-]*\w/g;

/** A component's changelog, each entry with the changes in `history` that reacted to it. */
export function declaredOf(db: Database, component: string, history: readonly RelevantChange[]): Declared[] {
  const rows = db
    .prepare<[string], DeclaredRow>(
      "SELECT id, version, kind, summary, rules FROM declared WHERE component = ? ORDER BY position",
    )
    .all(component);
  if (rows.length === 0) return [];
  const message = db
    .prepare<[number], string>("SELECT title || char(10) || message FROM changes WHERE id = ?")
    .pluck();
  const texts = new Map(
    history.filter(({ relation }) => relation !== "shared").map(({ id }) => [id, message.get(id) ?? ""]),
  );
  const editsComponentFile = new Set(
    db
      .prepare<[string], number>(
        "SELECT change FROM touches WHERE kind = 'component' AND name = ? AND action = 'modified'",
      )
      .pluck()
      .all(component),
  );

  return rows.map((row) => {
    const rules = JSON.parse(row.rules) as string[];
    const currentIds = rules.map((rule) => findRule(db, rule) ?? rule);
    const versions = row.version?.match(/(?<![\w.-])\d+(?:\.\d+)+/g) ?? [];
    // Every change to a rule may name the rule, so its id is no clue.
    const names = (row.summary.match(TECHNICAL_NAME) ?? []).filter((word) => !findRule(db, word));
    const clues = [...versions, ...names].map((word) => ({
      word,
      pattern: wholeWord(word),
    }));
    // An id of one word is too common to prove anything.
    const idPattern = row.id !== null && /[-_]/.test(row.id) ? wholeWord(row.id) : undefined;

    const reactions = history.flatMap((entry): Reaction | [] => {
      const { id } = entry;
      const text = texts.get(id) ?? "";
      if (idPattern?.test(text)) return { ...entry.describe(), inferred: false, evidence: `names ${row.id}` };
      if (!isNews(entry)) return [];
      const change = entry.describe();
      const touchesRules = change.rules.some((rule) => currentIds.includes(rule));
      if (currentIds.length > 0 && !touchesRules) return [];
      const clue = clues.find(({ pattern }) => pattern.test(text))?.word;
      if (clue) return { ...change, inferred: true, evidence: `mentions ${clue}` };
      if (touchesRules && change.relation === "rule" && editsComponentFile.has(id))
        return { ...change, inferred: true, evidence: EDITED_TOGETHER };
      return [];
    });
    return { ...row, rules, reactions };
  });
}

/** Matches the word alone: 8.2 is not found in 5.8.2 or 8.20, though it is in 8.2p1. */
function wholeWord(word: string): RegExp {
  const literal = word.replace(/[^\w]/g, "\\$&");
  return new RegExp(`(?<![\\w.])${literal}(?:p\\d+)?(?!\\w|\\.\\d)`, "i");
}
