import type { BlobReader } from "../../base/git/blobs.ts";
import { decodeLeniently } from "../../base/text/decode.ts";
import { formerIdsIn } from "../../model/migrations/formerly.ts";
import type { SuccessionRow } from "../schema.ts";
import type { IdentifiedFile } from "./touches.ts";

export type Succession = Omit<SuccessionRow, "change">;

interface RuleDefinition {
  readonly name: string;
  readonly hash: string;
  readonly title: string | undefined;
  readonly formerly: readonly string[];
  readonly cces: ReadonlySet<string>;
  /** The words of its id. */
  readonly words: ReadonlySet<string>;
  /** Pairs of neighbouring words in its prose. */
  readonly phrases: ReadonlySet<string>;
}

/** A rule as it was before the change, and as it is after it unless the change removed it. */
interface Predecessor extends RuleDefinition {
  readonly now: RuleDefinition | undefined;
}

/** How much of their prose two rules must share. Siblings that differ in one word share more, so names must agree too. */
const SIMILAR = 0.5;

/** Which of the rules that a change added continue a rule that it removed or modified. */
export async function successionsOf(
  files: readonly IdentifiedFile[],
  blobs: BlobReader,
): Promise<Succession[]> {
  const rules = new Map<string, { before?: string; after?: string }>();
  for (const { owner, before, after } of files) {
    if (owner.kind !== "rule" || owner.part !== "definition") continue;
    const known = rules.get(owner.name);
    rules.set(owner.name, { before: known?.before ?? before, after: known?.after ?? after });
  }
  const addedFiles = [...rules].filter(([, { before }]) => !before);
  const changedFiles = [...rules].filter(([, { before, after }]) => before && before !== after);
  if (addedFiles.length === 0 || changedFiles.length === 0) return [];

  const read = async (name: string, hash = ""): Promise<RuleDefinition> =>
    definitionOf(name, hash, decodeLeniently((await blobs.read(hash)) ?? Buffer.alloc(0)));
  const [added, older] = await Promise.all([
    Promise.all(addedFiles.map(([name, { after }]) => read(name, after))),
    Promise.all(
      changedFiles.map(async ([name, { before, after }]): Promise<Predecessor> => {
        const [then, now] = await Promise.all([read(name, before), after ? read(name, after) : undefined]);
        return { ...then, now };
      }),
    ),
  ]);

  const pairs = added.flatMap((rule) =>
    predecessorsOf(rule, older, added).map((pair) => ({ ...pair, rule })),
  );
  return pairs.map(({ old, rule, inferred, evidence }) => ({
    kind: old.now || pairs.some((other) => other.old === old && other.rule !== rule) ? "split" : "rename",
    old: old.name,
    new: rule.name,
    inferred,
    evidence,
  }));
}

function predecessorsOf(
  rule: RuleDefinition,
  older: readonly Predecessor[],
  added: readonly RuleDefinition[],
): { old: Predecessor; inferred: 0 | 1; evidence: string }[] {
  const removed = older.filter(({ now }) => !now);
  const declared = removed.filter(({ name }) => rule.formerly.includes(name));
  if (declared.length > 0)
    return declared.map((old) => ({ old, inferred: 0, evidence: "named in formerly" }));
  const same = removed.filter(({ hash }) => hash === rule.hash);
  const identical = closest(rule, same);
  if (identical) return [{ old: identical, inferred: same.length > 1 ? 1 : 0, evidence: "same definition" }];

  // By the evidence that each gives, the strongest first.
  const likenesses: Record<string, (old: Predecessor) => boolean> = {
    "took over a CCE": (old) => [...rule.cces].some((cce) => old.cces.has(cce) && !old.now?.cces.has(cce)),
    "same title": (old) => !old.now && old.title !== undefined && old.title === rule.title,
    "longer name, similar text": (old) =>
      rule.name.startsWith(`${old.name}_`) && overlap(old.phrases, rule.phrases) >= SIMILAR,
    "similar name and text": (old) =>
      !old.now &&
      overlap(old.words, rule.words) >= SIMILAR &&
      overlap(old.phrases, rule.phrases) >= SIMILAR &&
      closest(old, added) === rule,
  };
  for (const [evidence, holds] of Object.entries(likenesses)) {
    const old = closest(rule, older.filter(holds));
    if (old) return [{ old, inferred: 1, evidence }];
  }
  return [];
}

function closest<T extends RuleDefinition>(to: RuleDefinition, candidates: readonly T[]): T | undefined {
  const score = ({ words, phrases }: T): number => overlap(words, to.words) + overlap(phrases, to.phrases);
  return candidates.map((rule) => ({ rule, score: score(rule) })).sort((a, b) => b.score - a.score)[0]?.rule;
}

/** How alike two sets are, from 0 to 1: Dice's coefficient. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const item of a) if (b.has(item)) shared += 1;
  return shared && (2 * shared) / (a.size + b.size);
}

function definitionOf(name: string, hash: string, text: string): RuleDefinition {
  const valueOf = (key: string): string =>
    new RegExp(`^${key}:(.*(?:\\r?\\n(?!\\w).*)*)`, "m").exec(text)?.[1] ?? "";
  let phrases: Set<string> | undefined;
  return {
    name,
    hash,
    title: valueOf("title").replace(/['"]/g, "").trim() || undefined,
    formerly: formerIdsIn(text),
    cces: new Set(valueOf("identifiers").match(/\b\d{4,5}-\d\b/g)),
    words: new Set(name.split(/[_-]/)),
    get phrases() {
      if (phrases) return phrases;
      const prose =
        ["title", "description", "rationale"].map(valueOf).join(" ").toLowerCase().match(/\w+/g) ?? [];
      return (phrases = new Set(prose.map((word, index) => `${word} ${prose[index + 1]}`)));
    },
  };
}
