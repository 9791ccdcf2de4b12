// Looks through the stored text of one layer. Case is ignored, and no character is special.
import type { Database } from "better-sqlite3";

export interface Needle {
  /** For LIKE, with `\` as its escape. It finds at least what `holds` does. */
  readonly pattern: string;
  holds(text: string): boolean;
}

/** The lines with the text among the edits of one change to one file. */
export interface FileMatch {
  readonly change: number;
  readonly hash: string;
  readonly path: string;
  readonly isInterim: boolean;
  readonly addedLines: readonly string[];
  readonly removedLines: readonly string[];
  readonly added: number;
  readonly removed: number;
}

export function needleOf(text: string): Needle {
  const lowerCase = text.toLowerCase();
  // LIKE knows the cases of ASCII alone, so it lets any character stand for one beyond that.
  const literal = text.replace(/[\\%_]/g, "\\$&").replace(/[^\0-\x7f]/gu, "_");
  return { pattern: `%${literal}%`, holds: (other) => other.toLowerCase().includes(lowerCase) };
}

/** Oldest first. */
export function findInEdits(db: Database, schema: string, { pattern, holds }: Needle): FileMatch[] {
  type Row = [change: number, hash: string, interim: number, path: string, added: string, removed: string];
  const rows = db
    .prepare<[{ pattern: string }], Row>(
      `SELECT change, (SELECT hash FROM ${schema}.changes WHERE id = change), interim, path, added, removed
       FROM ${schema}.edits WHERE added LIKE :pattern ESCAPE '\\' OR removed LIKE :pattern ESCAPE '\\'`,
    )
    .raw();
  const matches: FileMatch[] = [];
  for (const [change, hash, interim, path, ...sides] of rows.iterate({ pattern })) {
    const [addedLines = [], removedLines = []] = sides.map((side) => side.split("\n").filter(holds));
    const [added, removed] = [addedLines.length, removedLines.length];
    if (added + removed > 0)
      matches.push({
        change,
        hash,
        path,
        isInterim: interim === 1,
        addedLines,
        removedLines,
        added,
        removed,
      });
  }
  return matches.sort((a, b) => a.change - b.change);
}

/** The hashes of the changes whose title or messages hold the text. */
export function findInMessages(db: Database, schema: string, { pattern, holds }: Needle): string[] {
  return db
    .prepare<[{ pattern: string }], Record<"hash" | "title" | "message", string>>(
      `SELECT hash, title, message FROM ${schema}.changes
       WHERE title LIKE :pattern ESCAPE '\\' OR message LIKE :pattern ESCAPE '\\'`,
    )
    .all({ pattern })
    .filter(({ title, message }) => holds(title) || holds(message))
    .map(({ hash }) => hash);
}
