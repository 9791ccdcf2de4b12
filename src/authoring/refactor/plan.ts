import { createHash } from "node:crypto";
import { createTwoFilesPatch } from "diff";
import { decodeLeniently } from "../../base/text/decode.ts";

export interface FileChange {
  readonly path: string;
  /** What the file held when the plan was made. Absent for a new file. */
  readonly before?: Buffer;
  /** Absent for a file that goes away. */
  readonly after?: Buffer;
  readonly mode?: number;
}

/** What a refactoring would do. It is plain data: a dry run prints it, and `applyPlan` carries it out. */
export interface Plan {
  readonly changes: readonly FileChange[];
  /** What the user should know, or still has to do. */
  readonly notes: readonly string[];
}

export function actionOf({ before, after }: FileChange): "create" | "edit" | "delete" {
  return before ? (after ? "edit" : "delete") : "create";
}

/** A unified diff. A file that only moves takes two lines. */
export function diffOf({ changes }: Plan): string {
  const hash = (bytes?: Buffer): string => (bytes ? createHash("sha256").update(bytes).digest("hex") : "");
  const deleted = new Map(
    changes.filter(({ after }) => !after).map((change) => [hash(change.before), change]),
  );
  const moves = new Map<FileChange, FileChange>();
  for (const change of changes.filter(({ before }) => !before)) {
    const source = deleted.get(hash(change.after));
    if (source && deleted.delete(hash(change.after))) moves.set(change, source);
  }
  const sources = new Set(moves.values());
  return changes
    .filter((change) => !sources.has(change))
    .map((change) => {
      const { path, before, after } = change;
      const source = moves.get(change);
      if (source) return `rename from ${source.path}\nrename to ${path}\n`;
      const [old = "", current = ""] = [before, after].map((bytes) => bytes && decodeLeniently(bytes));
      const patch = createTwoFilesPatch(
        before ? `a/${path}` : "/dev/null",
        after ? `b/${path}` : "/dev/null",
        old,
        current,
        undefined,
        undefined,
        { context: 3 },
      );
      return patch.slice(patch.indexOf("--- "));
    })
    .join("");
}
