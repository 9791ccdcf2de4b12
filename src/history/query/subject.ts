import type { Database } from "better-sqlite3";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { shellWord } from "../../base/shell.ts";

export interface IndexedComponent {
  readonly name: string;
  readonly packages: readonly string[];
  readonly rules: readonly string[];
  readonly groups: readonly string[];
  readonly templates: readonly string[];
}

/** What the name in a query stands for: components, or one rule and the components that list it. */
export interface QuerySubject {
  readonly components: readonly IndexedComponent[];
  readonly rule?: string;
}

export function listComponents(db: Database): IndexedComponent[] {
  const list = (json: string): string[] => JSON.parse(json) as string[];
  return db
    .prepare<[], Record<keyof IndexedComponent, string>>("SELECT * FROM components ORDER BY name")
    .all()
    .map(({ name, packages, rules, groups, templates }) => ({
      name,
      packages: list(packages),
      rules: list(rules),
      groups: list(groups),
      templates: list(templates),
    }));
}

/** The name is looked up among components first, then packages, then rules. */
export function findSubject(db: Database, name: string): QuerySubject {
  const all = listComponents(db);
  const named = all.filter((component) => component.name === name);
  const components = named.length > 0 ? named : all.filter(({ packages }) => packages.includes(name));
  if (components.length > 0) return { components };
  const rule = findRule(db, name);
  if (rule) return { rule, components: all.filter(({ rules }) => rules.includes(rule)) };

  const names = [...new Set([...all.map((each) => each.name), ...all.flatMap(({ packages }) => packages)])];
  throw new UsageError(`no component, package or rule "${name}"`, [
    ...suggest(name, [...names, ...ruleIds(db)]),
    searchHint(name),
  ]);
}

export function searchHint(text: string): string {
  return `to find the changes that hold this text, run: content changes search ${text.startsWith("-") ? "-- " : ""}${shellWord(text)}`;
}

/** Today's id of a rule, which may be given by an id that it once had. A removed rule gives its last id. */
export function findRule(db: Database, name: string): string | undefined {
  const first = (sql: string, id: string): string | undefined =>
    db.prepare<[string], string>(sql).pluck().get(id);
  // Follows the renames. A set's iterator also visits what is added on the way, and a circle of renames ends it.
  const names = new Set([name]);
  for (const id of names) {
    const today =
      first("SELECT id FROM rules WHERE id = ?", id) ??
      first("SELECT rules.id FROM rules, json_each(formerly) WHERE value = ?", id);
    if (today) return today;
    const next = first(
      "SELECT new FROM successions WHERE kind = 'rename' AND old = ? ORDER BY change DESC",
      id,
    );
    if (next) names.add(next);
  }
  return first("SELECT name FROM touches WHERE kind = 'rule' AND name = ?", [...names].at(-1) ?? name);
}

export function ruleIds(db: Database): string[] {
  return db.prepare<[], string>("SELECT id FROM rules ORDER BY id").pluck().all();
}

/** Suggests the candidates that contain the name, as `openssh` does `ssh`, or else one that is spelt much like it. */
export function suggest(name: string, candidates: readonly string[]): string[] {
  const part = name.toLowerCase();
  const longer = part.length < 3 ? [] : candidates.filter((each) => each.toLowerCase().includes(part));
  if (longer.length === 0) return didYouMean(name, candidates);
  return [
    `did you mean ${longer
      .slice(0, 4)
      .map((each) => `"${each}"`)
      .join(" or ")}?`,
  ];
}
