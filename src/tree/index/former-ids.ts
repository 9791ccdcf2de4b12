import { formerIdsIn, renamesTo } from "../../model/migrations/formerly.ts";
import type { Migration } from "../../model/migrations/migration.ts";
import { Renames } from "../../model/migrations/names.ts";
import type { SourceFile } from "../layers.ts";
import { readMigrations } from "../migrations/declared.ts";
import { oncePerTree } from "../once.ts";
import type { Reader } from "../reader.ts";
import { allRules, allVariables, writtenBlocks } from "./items.ts";

/** The tree's former names and what replaced each, for all its products. */
export interface Successors {
  /** Those in migrations.yml, and one for each id in a rule's `formerly`. */
  readonly migrations: readonly Migration[];
  /** `rules(id)`, `variable(id)` and `selector(variable, name)` give today's names, or the name itself. */
  readonly renames: Renames;
}

/** An id that a current rule or variable has is never treated as a former name. */
export const successorsIn = oncePerTree((reader): Successors => {
  const rules = allRules(reader);
  const current = new Set([
    ...rules.map(({ id }) => `rule ${id}`),
    ...allVariables(reader).map(({ id }) => `variable ${id}`),
  ]);
  const migrations = [
    ...readMigrations(reader),
    ...rules.flatMap((rule) => renamesTo(rule.id, formerIdsOf(reader, rule))),
  ].filter(({ kind, from }) => !current.has(`${kind} ${from}`));
  return { migrations, renames: new Renames(migrations) };
});

/** The ids in a rule's `formerly`, oldest first. */
export function formerIdsOf(reader: Reader, rule: SourceFile): string[] {
  return formerIdsIn(writtenBlocks(reader, rule, "formerly")?.text ?? "");
}
