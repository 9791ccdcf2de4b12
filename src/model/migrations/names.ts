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

  /** The first step away from a name. A selector's `variable` may be given by any of its names. */
  #stepsFrom(kind: NameKind, name: string, variable = ""): M[] {
    const steps = this.#byOldName.get(`${kind} ${name}`) ?? [];
    if (kind !== "selector") return steps;
    return steps.filter(({ of = "" }) => this.variable(of) === this.variable(variable));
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

  /** Every step from a name to what stands for it today. */
  chain(kind: NameKind, name: string, variable?: string): M[] {
    const steps = new Set(this.#stepsFrom(kind, name, variable));
    for (const { to } of steps) for (const next of this.#stepsFrom(kind, to, variable)) steps.add(next);
    return [...steps];
  }

  #follow(kind: NameKind, name: string, variable?: string): string[] {
    const reached = new Set([name, ...this.chain(kind, name, variable).map(({ to }) => to)]);
    return [...reached].filter((end) => this.#stepsFrom(kind, end, variable).length === 0);
  }
}
