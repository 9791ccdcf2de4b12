import { parseEntry } from "../selection-entry.ts";
import type { Migration } from "./migration.ts";
import type { Renames } from "./names.ts";

/** What becomes of one entry of a list such as a profile's `selections`. */
export interface MigratedEntry<M extends Migration> {
  /** The entry with current names. There are several if a rule was replaced by several. */
  readonly texts: readonly string[];
  /** The migrations that it needed. None, if it is current. */
  readonly steps: readonly M[];
  /** The position of an entry that says the same thing in an older form, and so wins. */
  readonly losesTo?: number;
}

interface EntryWithTopic<M extends Migration> extends MigratedEntry<M> {
  /** What it selects or sets. Two entries with the same topic contradict or repeat each other. */
  readonly topic: string;
}

export function migrateEntries<M extends Migration>(
  renames: Renames<M>,
  texts: readonly string[],
): MigratedEntry<M>[] {
  const entries = texts.map((text) => migrateEntry(renames, text));
  // The more migrations an entry needs, the older its form is.
  const oldest = new Map<string, { position: number; age: number }>();
  entries.forEach(({ topic, steps }, position) => {
    if (steps.length > (oldest.get(topic)?.age ?? 0)) oldest.set(topic, { position, age: steps.length });
  });
  return entries.map(({ topic, ...entry }) => {
    const winner = oldest.get(topic);
    return winner && winner.age > entry.steps.length ? { ...entry, losesTo: winner.position } : entry;
  });
}

function migrateEntry<M extends Migration>(renames: Renames<M>, text: string): EntryWithTopic<M> {
  // An entry for a variable that has no migration comes out unchanged, whichever way it is parsed.
  const selector = text.slice(text.indexOf("=") + 1);
  const migrationsOfVariable = (id: string): M[] => [
    ...renames.chain("variable", id),
    ...renames.chain("selector", selector, renames.variable(id)),
  ];
  const entry = parseEntry(text, (id) => migrationsOfVariable(id).length > 0);
  if (entry.kind === "controls") return { texts: [text], steps: [], topic: text };
  if (entry.kind === "variable") {
    const id = renames.variable(entry.variable);
    return {
      texts: [`${id}=${renames.selector(id, selector)}`],
      steps: migrationsOfVariable(entry.variable),
      topic: `${id}=`,
    };
  }

  const bang = entry.remove ? "!" : "";
  const [attribute, value] = entry.kind === "refinement" ? [`.${entry.attribute}=`, entry.value] : ["", ""];
  const successors = renames.rules(entry.rule);
  return {
    texts: successors.map((id) => bang + id + attribute + value),
    steps: renames.chain("rule", entry.rule),
    topic: successors.join() + (attribute && bang + attribute),
  };
}
