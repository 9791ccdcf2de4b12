// `content diff`: every difference in meaning between two data streams. fields.ts turns each profile, group, rule
// and value into named fields, each a list of lines. This file pairs the entities by id, and compares those lines.
import { structuredPatch } from "diff";
import type { XccdfEntity, Stream } from "../stream/model.ts";
import {
  benchmarkFields,
  type EntityFields,
  groupFields,
  profileFields,
  ruleFields,
  valueFields,
} from "./fields.ts";

export const STATES = ["same", "changed", "removed", "added"] as const;
export type FieldState = (typeof STATES)[number];
type Tally = Record<FieldState, number>;

export interface Difference {
  /** Such as `Rule.bash`. */
  readonly field: string;
  /** The entity's id without its prefix. */
  readonly subject: string;
  readonly state: Exclude<FieldState, "same">;
  /** Whether the whole entity is on one side only. */
  readonly whole: boolean;
  /** Unified diff lines, which start with " ", "-", "+" or "@@". A whole entity has none. */
  readonly lines: readonly string[];
}

export interface StreamDiff {
  readonly identical: boolean;
  /** The percentage of fields that are the same. It is rounded down, so that 100 means all. */
  readonly parity: number;
  readonly total: Tally & { readonly fields: number };
  readonly fields: Readonly<Record<string, Tally>>;
  readonly differences: readonly Difference[];
}

const CONTEXT = 2;
/** Beyond this many edits, finding the shortest diff takes long and helps no reader. */
const MAX_EDITS = 2000;

export function compareStreams(a: Stream, b: Stream): StreamDiff {
  const tallies = new Map<string, Tally>();
  const total = { fields: 0, same: 0, changed: 0, removed: 0, added: 0 };
  const differences: Difference[] = [];

  const compare = (kind: string, subject: string, left?: EntityFields, right?: EntityFields): void => {
    for (const name of new Set([...(left?.keys() ?? []), ...(right?.keys() ?? [])])) {
      const field = `${kind}.${name}`;
      const [before, after] = [left?.get(name), right?.get(name)];
      const [old, current] = left && right ? [before?.() ?? [], after?.() ?? []] : [[], []];
      const state = !after ? "removed" : !before ? "added" : areEqual(old, current) ? "same" : "changed";
      const tally = tallies.get(field) ?? { same: 0, changed: 0, removed: 0, added: 0 };
      tallies.set(field, tally);
      tally[state]++;
      total[state]++;
      total.fields++;
      if (state !== "same")
        differences.push({ field, subject, state, whole: !left || !right, lines: lineDiff(old, current) });
    }
  };
  const compareAll = <Member extends XccdfEntity>(
    kind: string,
    membersOf: (stream: Stream) => ReadonlyMap<string, Member>,
    fieldsOf: (member: Member, stream: Stream) => EntityFields,
  ): void => {
    for (const [id, { name }] of new Map([...membersOf(a), ...membersOf(b)])) {
      const [left, right] = [membersOf(a).get(id), membersOf(b).get(id)];
      compare(kind, name, left && fieldsOf(left, a), right && fieldsOf(right, b));
    }
  };
  compare("Benchmark", b.id, benchmarkFields(a), benchmarkFields(b));
  compareAll("Profile", ({ profiles }) => profiles, profileFields);
  compareAll("Value", ({ values }) => values, valueFields);
  compareAll(
    "Group",
    ({ groups }) => groups,
    (group) => groupFields(group),
  );
  compareAll("Rule", ({ rules }) => rules, ruleFields);

  return {
    identical: differences.length === 0,
    parity: Math.floor((10_000 * total.same) / total.fields) / 100,
    total,
    fields: Object.fromEntries([...tallies].sort(([x], [y]) => (x < y ? -1 : 1))),
    differences,
  };
}

function areEqual(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, at) => line === b[at]);
}

function lineDiff(old: readonly string[], current: readonly string[]): string[] {
  const text = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");
  const options = { context: CONTEXT, maxEditLength: MAX_EDITS };
  const patch = structuredPatch("", "", text(old), text(current), "", "", options);
  if (!patch) return [...old.map((line) => `-${line}`), ...current.map((line) => `+${line}`)];
  return patch.hunks.flatMap(({ lines }, at) => (at === 0 ? lines : ["@@", ...lines]));
}
