import type { Migration } from "./migration.ts";
import type { Renames } from "./names.ts";

/** What becomes of one entry of a list such as a profile's `selections`. */
export interface MigratedEntry<M extends Migration> {
  /** How it is written today. There are several if a rule has several heirs. */
  readonly texts: readonly string[];
  /** The migrations that it needed. None, if it is current. */
  readonly steps: readonly M[];
  /** The position of an entry that says the same thing in an older form, and so wins. */
  readonly losesTo?: number;
}

interface Reading<M extends Migration> extends MigratedEntry<M> {
  /** Two entries with one topic cannot both hold. */
  readonly topic: string;
}

export function migrateEntries<M extends Migration>(
  renames: Renames<M>,
  texts: readonly string[],
): MigratedEntry<M>[] {
  const entries = texts.map((text) => read(renames, text));
  const oldest = new Map<string, [position: number, age: number]>();
  entries.forEach(({ topic, steps }, position) => {
    if (steps.length > (oldest.get(topic)?.[1] ?? 0)) oldest.set(topic, [position, steps.length]);
  });
  return entries.map(({ topic, ...entry }) => {
    const [losesTo, age = 0] = oldest.get(topic) ?? [];
    return age > entry.steps.length ? { ...entry, losesTo } : entry;
  });
}

function read<M extends Migration>(renames: Renames<M>, text: string): Reading<M> {
  const [, variable, selector] = /^([^.=!]+)=(.*)$/.exec(text) ?? [];
  if (variable !== undefined && selector !== undefined) {
    const id = renames.variable(variable);
    const steps = [...renames.chain("variable", variable), ...renames.chain("selector", selector, id)];
    return { texts: [`${id}=${renames.selector(id, selector)}`], steps, topic: `${id}=` };
  }
  const [, bang = "", rule = text, attribute = "", value = ""] =
    /^(!?)([^=]+?)(?:(\.\w+=)(.*))?$/.exec(text) ?? [];
  const heirs = renames.rules(rule);
  return {
    texts: heirs.map((id) => bang + id + attribute + value),
    steps: renames.chain("rule", rule),
    topic: heirs.join() + (attribute && bang + attribute),
  };
}
