// What a review keeps of a product's build on the base: all that it read, and enough to do a single rule again. With
// that, later reviews against the same base skip the products that their edits do not reach, and build no product whose
// edits stay within rules (rule-edits.ts).
import { rmSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { decodeData } from "../../base/data.ts";
import type { BuildInMemory } from "../../compiler/build/in-memory.ts";
import { mapStream } from "../../compiler/build/redo/map-stream.ts";
import type { RuleMap } from "../../compiler/build/redo/redo-rule.ts";
import type { MappedRule } from "../../compiler/build/redo/stream-map.ts";
import { pack, unpack, type Packed } from "../../compiler/cache/packed.ts";
import { readSealed, writeSealed } from "../../compiler/cache/sealed.ts";
import type { PathRead, PathState, TrackedFiles } from "../../compiler/cache/tracked-files.ts";
import type { OvalEntity } from "../../model/benchmark.ts";
import { closureOf, finderOf } from "../../model/benchmark.ts";
import { ovalId } from "../../model/ids.ts";
import { rulesIn } from "../../model/resolved.ts";
import { outlineOf, type ProductOutcome, type ProductOutline } from "./outcome.ts";
import type { SidesPlan } from "./sides.ts";

/** The paths that a build has read, and at the same index what each held. */
export interface Inputs {
  readonly reads: readonly PathRead[];
  readonly fingerprints: readonly string[];
}

export function inputsOf(paths: readonly PathState[]): Inputs {
  return { reads: paths.map(({ read }) => read), fingerprints: paths.map(({ fingerprint }) => fingerprint) };
}

/** The inputs that hold something else in these files. */
export function changedInputs({ reads, fingerprints }: Inputs, files: TrackedFiles): Inputs {
  const indexes = [...reads.keys()].filter(
    (index) => files.fingerprint(reads[index] as PathRead) !== fingerprints[index],
  );
  return {
    reads: indexes.flatMap((index) => reads[index] ?? []),
    fingerprints: indexes.flatMap((index) => fingerprints[index] ?? []),
  };
}

export interface BaseRecord {
  readonly summary: Packed<{ readonly inputs: Inputs; readonly outline: ProductOutline }>;
  /** Absent if something of the whole product reads the text of its rules. */
  readonly links?: Packed<RuleLinks>;
  /** The map's rules, in parts. */
  readonly rules: readonly Packed<readonly string[]>[];
}

export interface RuleLinks {
  readonly map: RuleMap;
  /** The OVAL in the stream that is no rule's, or that another rule than its own uses. */
  readonly sharedOval: readonly OvalEntity[];
  /** For each profile, the ids of its rules, with a space on both sides of each. */
  readonly selections: readonly (readonly [profile: string, rules: string])[];
}

const RULES_OF_PART = 100;

export function recordOf(build: BuildInMemory): BaseRecord {
  const summary = pack({ inputs: inputsOf(build.paths), outline: outlineOf(build) });
  const map = mapStream({ ...build, spans: [] });
  if (!map) return { summary, rules: [] };
  const { product, allProducts, owners, skimmed } = map;
  const links = pack<RuleLinks>({
    map: { product, allProducts, owners, skimmed },
    sharedOval: sharedOvalOf(build).map(({ id, xml, refs }) => ({ id, xml, refs, offset: 0 })),
    selections: build.benchmark.profiles.map(({ id, rules }) => [id, ` ${[...rules].join(" ")} `]),
  });
  const rules = Array.from({ length: Math.ceil(map.rules.length / RULES_OF_PART) }, (_, part) =>
    pack(map.rules.slice(part * RULES_OF_PART, (part + 1) * RULES_OF_PART)),
  );
  return { summary, links, rules };
}

export function mappedRuleOf({ rules }: BaseRecord, index: number): MappedRule {
  const part = rules[Math.floor(index / RULES_OF_PART)];
  return decodeData((part && unpack(part)[index % RULES_OF_PART]) ?? "") as unknown as MappedRule;
}

function sharedOvalOf({ benchmark, trace }: BuildInMemory): OvalEntity[] {
  const owners = new Map<string, string>();
  for (const [rule, { output }] of trace.rendered)
    for (const { id } of output.oval.flat()) owners.set(id, rule);
  const roots = benchmark.oval.flatMap(({ id, refs }) =>
    !owners.has(id) || trace.entitiesRead.has(id)
      ? id
      : refs.filter((ref) => owners.get(ref) !== owners.get(id)),
  );
  // A rule that has no check of its own may be checked by another's definition of its name.
  const lent = rulesIn(benchmark).flatMap(({ id }) =>
    owners.get(ovalId("def", id)) === id ? [] : ovalId("def", id),
  );
  return closureOf([...roots, ...lent], finderOf(benchmark.oval));
}

/** The outcome of a product whose head had to be built, which holds while the head's inputs are the same. */
export interface HeadRecord {
  readonly inputs: Inputs;
  readonly outcome: ProductOutcome;
}

interface Records {
  readonly base: BaseRecord;
  readonly head: Packed<HeadRecord>;
}

export function readRecord<Side extends keyof Records>(
  plan: SidesPlan,
  side: Side,
  id: string,
): Records[Side] | undefined {
  const body = readSealed(`${plan.cacheDir}/${side}/${id}.record`, plan.cacheKey);
  return body && (deserialize(body) as Records[Side]);
}

export function writeRecord<Side extends keyof Records>(
  plan: SidesPlan,
  side: Side,
  id: string,
  record: Records[Side],
): void {
  writeSealed(`${plan.cacheDir}/${side}/${id}.record`, plan.cacheKey, serialize(record));
}

/** A head's record holds only with the record of the base that it was compared with. */
export function forgetHead(plan: SidesPlan, id: string): void {
  rmSync(`${plan.cacheDir}/head/${id}.record`, { force: true });
}
