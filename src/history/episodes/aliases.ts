// People often call a topic by the tree's own name for it: a title names the rule `sshd_set_keepalive`, and not the
// option ClientAliveCountMax. An item stands for the topic that is edited in the most similar set of changes.
import { append } from "../../base/multimap.ts";
import { termsIn } from "../indexing/terms.ts";
import type { RelevantChange } from "../query/changes.ts";
import type { RuleLink } from "../query/related-items.ts";
import type { Evidence } from "./evidence.ts";
import type { Topic } from "./topics.ts";

/** How alike the changes to an item and those to a topic must be, from 0 to 1. */
const MIN_LIKENESS = 0.3;
/** A change that edits more items than this ties none of them to a topic. */
const MAX_ITEMS = 8;

/** The kinds of item that are about one setting. A template or a macro serves many. */
const KINDS = ["rule", "variable", "property"];

/** For each topic, the changes whose title names an item that stands for it. */
export function aliasesOf(
  topics: readonly Topic[],
  changes: readonly RelevantChange[],
  evidence: ReadonlyMap<string, Evidence>,
): Map<Topic, number[]> {
  const editing = new Map<string, number[]>();
  const readers = new Map<string, readonly RuleLink[]>();
  for (const { id, edits } of changes) {
    const own = edits.filter(({ kind, shared }) => !shared && KINDS.includes(kind));
    for (const { kind, name, links, selection } of own) {
      if (kind === "variable") readers.set(name, links);
      if (!selection && own.length <= MAX_ITEMS) append(editing, name, id);
    }
  }

  const closestTo = (names: readonly string[]): Topic | undefined => {
    const ofItem = new Set(
      names.flatMap((name) => [...(editing.get(name) ?? []), ...(evidence.get(name)?.edited ?? [])]),
    );
    let closest: { topic?: Topic; likeness: number } = { likeness: MIN_LIKENESS };
    for (const topic of topics) {
      const together = topic.edited.filter((id) => ofItem.has(id)).length;
      const likeness = together / Math.sqrt(ofItem.size * topic.edited.length);
      if (together > 1 && likeness > closest.likeness) closest = { topic, likeness };
    }
    return closest.topic;
  };

  const naming = new Map<string, number[]>();
  for (const { id, title } of changes)
    for (const word of termsIn(title)) if (editing.has(word) || readers.has(word)) append(naming, word, id);
  const aliased = new Map<Topic, number[]>();
  for (const [name, named] of naming) {
    // A variable is edited in profiles, far from the option that it sets. The rules that read it know the option.
    const topic = closestTo([name, ...(readers.get(name) ?? []).flatMap(({ rule }) => rule ?? [])]);
    if (topic) for (const id of named) append(aliased, topic, id);
  }
  return aliased;
}
