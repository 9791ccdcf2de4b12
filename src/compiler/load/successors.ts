import { ContentError, hasErrors } from "../../base/diagnostics/diagnostic.ts";
import type { Migration } from "../../model/migrations/migration.ts";
import { Renames } from "../../model/migrations/names.ts";
import type { SourceFile } from "../../tree/layers.ts";
import { checkMigrations, readMigrations } from "../../tree/migrations.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Tree } from "../../tree/tree.ts";
import { Session } from "../cache/session.ts";
import { flatten, outlineUnit } from "./guide.ts";
import { catalogUnit } from "./products.ts";

/** What a tree says has taken the place of its old names, for all its products. */
export interface Successors {
  /** Those that it declares, and one for each id in a rule's `formerly`. */
  readonly migrations: readonly Migration[];
  /** `rules(id)`, `variable(id)` and `selector(variable, name)` give today's names, or the name itself. */
  readonly renames: Renames;
}

export async function successorsOf(tree: Tree): Promise<Successors> {
  const session = new Session({ tree });
  checkMigrations(session);
  const products = (await session.run(catalogUnit, undefined))?.products ?? [];
  const benchmarks = new Map(products.map(({ guideDirs }) => [guideDirs.join("\0"), guideDirs]));
  const guides = (await session.runEach(outlineUnit, [...benchmarks.values()])).map(flatten);
  if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);

  const rules = guides.flatMap((guide) => guide.rules);
  const variables = guides.flatMap((guide) => guide.variables);
  const defined = new Set([
    ...rules.map(({ id }) => `rule ${id}`),
    ...variables.map(({ id }) => `variable ${id}`),
  ]);
  const migrations = [
    ...readMigrations(session),
    ...rules.flatMap((rule) => writtenFormerly(session, rule)),
  ].filter(({ kind, from }) => !defined.has(`${kind} ${from}`));
  return { migrations, renames: new Renames(migrations) };
}

/** A rule's `formerly` as written, which takes no product to read. */
export function writtenFormerly(reader: Reader, { id, file }: SourceFile): Migration[] {
  const text = reader.text(file) ?? "";
  if (!text.includes("formerly:")) return [];
  const list = /^formerly:(\s*\[[^\]]*\]|(?:\s*\n *- .*)*)/m.exec(text.replace(/#.*/g, ""))?.[1] ?? "";
  return (list.match(/\w[\w.-]*/g) ?? []).map((from) => ({ kind: "rule", from, to: id }));
}
