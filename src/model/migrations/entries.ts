import { parseEntry } from "../selection-entry.ts";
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
  // An entry for a variable that has no migration comes out unchanged, whichever way it is parsed.
  const selector = text.slice(text.indexOf("=") + 1);
  const stepsOfVariable = (id: string): M[] => [
    ...renames.chain("variable", id),
    ...renames.chain("selector", selector, renames.variable(id)),
  ];
  const entry = parseEntry(text, (id) => stepsOfVariable(id).length > 0);
  if (entry.kind === "controls") return { texts: [text], steps: [], topic: text };
  if (entry.kind === "variable") {
    const id = renames.variable(entry.variable);
    return {
      texts: [`${id}=${renames.selector(id, selector)}`],
      steps: stepsOfVariable(entry.variable),
      topic: `${id}=`,
    };
  }

  const bang = entry.remove ? "!" : "";
  const [attribute, value] = entry.kind === "refinement" ? [`.${entry.attribute}=`, entry.value] : ["", ""];
  const heirs = renames.rules(entry.rule);
  return {
    texts: heirs.map((id) => bang + id + attribute + value),
    steps: renames.chain("rule", entry.rule),
    topic: heirs.join() + (attribute && bang + attribute),
  };
}
