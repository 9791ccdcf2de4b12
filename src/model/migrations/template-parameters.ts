import { type Data, entriesOf, isMapping } from "../../base/data.ts";
import type { Migration } from "./migration.ts";

/** The migrations for the `vars` of one use of a template. A key such as `name@rhel9` keeps its product. */
export function migrationsOfVars<M extends Migration>(
  migrations: readonly M[],
  template: string,
  vars: Data | undefined,
): M[] {
  const own = migrations.filter(({ kind, of }) => kind === "template-parameter" && of === template);
  if (own.length === 0 || !isMapping(vars)) return [];
  const qualifiers = new Set(entriesOf(vars).map(([key]) => /@.*/.exec(key)?.[0] ?? ""));
  return [...qualifiers].flatMap((qualifier) => {
    const qualify = (path: string): string => path.replace(/^[^.*]+/, (key) => key + qualifier);
    return own.map((migration) => ({
      ...migration,
      from: qualify(migration.from),
      to: qualify(migration.to),
    }));
  });
}
