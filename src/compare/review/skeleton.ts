// To write and read the whole streams of both sides would take several times as long as to build them. But most of a
// stream is the text of rules, which is mostly the same on both sides. A skeleton is a stream without that text. It still
// has every rule with all that links it to others, so a comparison finds in skeletons just what it would in the streams.
import { isDeepStrictEqual } from "node:util";
import { append } from "../../base/multimap.ts";
import { dataStreamElement } from "../../compiler/emit/data-stream.ts";
import { mapItems } from "../../compiler/render/prune.ts";
import type { Benchmark, BuiltRule, OvalEntity } from "../../model/benchmark.ts";
import { closureOf, finderOf } from "../../model/benchmark.ts";
import type { Product } from "../../model/content.ts";
import { ovalId, ovalName, streamFile } from "../../model/ids.ts";
import { rulesIn } from "../../model/resolved.ts";
import type { Stream } from "../stream/model.ts";
import { readStreamElement } from "../stream/read.ts";

type RuleText = Pick<BuiltRule, "prose" | "rationale" | "question" | "references" | "fixes" | "script">;

const NO_TEXT = { xml: "" };

function textOf({ prose, rationale, question, references, fixes, script }: BuiltRule): RuleText {
  return { prose, rationale, question, references, fixes, script };
}

/** What stays is the title, which checks and fixes there are, and the variables that they read. */
function bonesOf({ prose, question, fixes, script }: BuiltRule): RuleText {
  return {
    prose: { title: prose.title, description: NO_TEXT, warnings: [] },
    rationale: NO_TEXT,
    question: question === undefined ? undefined : "",
    references: {},
    fixes: fixes.map((fix) => ({ ...fix, parts: fix.parts.filter((part) => typeof part !== "string") })),
    script: script && { ...script, script: "" },
  };
}

export function skeletonsOf(before: Benchmark, after: Benchmark): [before: Stream, after: Stream] {
  const old = new Map(rulesIn(before).map((rule) => [rule.id, rule]));
  const editedOval = withReferrers(editedEntities(before.oval, after.oval), [...before.oval, ...after.oval]);
  const citesAlike = isDeepStrictEqual(before.product.referenceUris, after.product.referenceUris);
  const isSame = (rule: BuiltRule): boolean => {
    const earlier = old.get(rule.id);
    if (!earlier || !citesAlike || editedOval.has(ovalId("def", rule.id))) return false;
    return earlier.feedName === rule.feedName && isDeepStrictEqual(textOf(earlier), textOf(rule));
  };
  // A rule of one side alone keeps its text too, as it may continue one of the other.
  const whole = new Set([...old.keys(), ...rulesIn(after).map(({ id }) => id)]);
  for (const rule of rulesIn(after)) if (isSame(rule)) whole.delete(rule.id);
  // A check that one side has only because another rule extends it would look new or gone.
  const extended = [before, after]
    .flatMap(({ oval }) => checksOf(whole, finderOf(oval)))
    .flatMap(({ id }) => (id.endsWith(":def:1") && !editedOval.has(id) ? ovalName(id) : []));
  const kept = new Set([...whole, ...extended]);
  return [skeletonOf(before, kept), skeletonOf(after, kept)];
}

/** `whole` are the rules that keep their text. */
export function skeletonOf(benchmark: Benchmark, whole: ReadonlySet<string> = new Set()): Stream {
  return streamOf({
    ...benchmark,
    ...mapItems(
      benchmark,
      (rule) => (whole.has(rule.id) ? rule : { ...rule, ...bonesOf(rule) }),
      (group) => group,
    ),
    rulesOfCelProfiles: [],
    oval: checksOf(whole, finderOf(benchmark.oval)),
  });
}

/** A stream of these rules and nothing else. `entity` finds the OVAL that they need. */
export function streamOfRules(
  product: Product,
  rules: readonly BuiltRule[],
  entity: (id: string) => OvalEntity | undefined,
): Stream {
  return streamOf({
    product,
    publisher: "",
    contributors: [],
    version: "",
    text: { title: NO_TEXT, description: NO_TEXT, status: "draft" },
    rules: rules.map((rule) => ({ ...rule, applicability: [] })),
    oval: checksOf(
      rules.map(({ id }) => id),
      entity,
    ),
    platformChecks: new Map(),
    ...{ groups: [], variables: [], profiles: [], policies: [], rulesOfCelProfiles: [] },
    ...{ platforms: [], dictionary: [], cpeOval: [], upgrades: [] },
  });
}

function streamOf(benchmark: Benchmark): Stream {
  return readStreamElement(dataStreamElement(benchmark), streamFile(benchmark.product.id, "ds"));
}

function checksOf(ruleIds: Iterable<string>, entity: (id: string) => OvalEntity | undefined): OvalEntity[] {
  return closureOf(
    [...ruleIds].map((id) => ovalId("def", id)),
    entity,
  );
}

/** The ids of the OVAL entities whose XML differs, or that only one side has. */
export function editedEntities(before: readonly OvalEntity[], after: readonly OvalEntity[]): Set<string> {
  const old = new Map(before.map(({ id, xml }) => [id, xml]));
  const edited = new Set<string>();
  for (const { id, xml } of after) {
    if (old.get(id) !== xml) edited.add(id);
    old.delete(id);
  }
  return new Set([...edited, ...old.keys()]);
}

function withReferrers(ids: ReadonlySet<string>, entities: readonly OvalEntity[]): Set<string> {
  const referrers = new Map<string, string[]>();
  if (ids.size > 0) for (const { id, refs } of entities) for (const ref of refs) append(referrers, ref, id);
  const found = new Set(ids);
  for (const id of found) for (const referrer of referrers.get(id) ?? []) found.add(referrer);
  return found;
}
