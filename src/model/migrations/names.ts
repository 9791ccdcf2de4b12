import type { Migration, NameKind } from "./migration.ts";

/** The renames of rules, variables and selectors, followed to their ends. They must hold no cycle. */
export class Renames<M extends Migration = Migration> {
  readonly #byOldName = new Map<string, M[]>();

  constructor(migrations: readonly M[]) {
    for (const migration of migrations) {
      const key = `${migration.kind} ${migration.from}`;
      this.#byOldName.set(key, [...(this.#byOldName.get(key) ?? []), migration]);
    }
  }

  /** The migrations that lead directly away from a name. A selector's `variable` may be given by any of its names. */
  #renamesOf(kind: NameKind, name: string, variable = ""): M[] {
    const renames = this.#byOldName.get(`${kind} ${name}`) ?? [];
    if (kind !== "selector") return renames;
    return renames.filter(({ of = "" }) => this.variable(of) === this.variable(variable));
  }

  /** The rules that stand for an id today: several after a split, and itself if it is current. */
  rules(id: string): string[] {
    return this.#follow("rule", id);
  }

  variable(id: string): string {
    return this.#follow("variable", id)[0] ?? id;
  }

  selector(variable: string, selector: string): string {
    return this.#follow("selector", selector, variable)[0] ?? selector;
  }

  /** Every migration on the way from a name to its current successors. */
  chain(kind: NameKind, name: string, variable?: string): M[] {
    const renames = new Set(this.#renamesOf(kind, name, variable));
    for (const { to } of renames) for (const next of this.#renamesOf(kind, to, variable)) renames.add(next);
    return [...renames];
  }

  #follow(kind: NameKind, name: string, variable?: string): string[] {
    const reached = new Set([name, ...this.chain(kind, name, variable).map(({ to }) => to)]);
    return [...reached].filter((end) => this.#renamesOf(kind, end, variable).length === 0);
  }
}
