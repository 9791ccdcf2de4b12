import { posix } from "node:path";
import { encodeData } from "../../../base/data.ts";
import { isWithin } from "../../../base/files/real-path.ts";
import { variablesOfFix, type Benchmark, type BuiltRule } from "../../../model/benchmark.ts";
import { foldersOfRule, type Rule } from "../../../model/content.ts";
import { rulesIn } from "../../../model/resolved.ts";
import type { Span } from "../../../syntax/xml/write.ts";
import { flatten, type RuleFile } from "../../../tree/index.ts";
import { isMacroFile } from "../../../tree/tree.ts";
import type { CachedRun, UnitCache } from "../../cache/cache.ts";
import { TIME_LABELS } from "../../emit/pieces.ts";
import { glanceUnit } from "../../load/rule-stubs.ts";
import { ruleUnit } from "../../load/rule.ts";
import { variableNamed } from "../../render/fix-checks/values.ts";
import type { LinkTrace } from "../../render/link-trace.ts";
import type { Resolution } from "../../resolve/product.ts";
import { labelsOf } from "./rule-pieces.ts";
import type { MappedRule, StreamMap } from "./stream-map.ts";
import { NO_TEXT, summaryOf } from "./summary.ts";

/** A full build that has succeeded. */
export interface FinishedBuild {
  readonly resolution: Resolution;
  readonly benchmark: Benchmark;
  readonly trace: LinkTrace;
  readonly cache: UnitCache;
  readonly spans: readonly Span[];
}

/** A rule whose text reaches nothing but its own pieces, with the runs that have read it. */
interface LoneRule {
  readonly file: RuleFile;
  readonly glance?: CachedRun;
  readonly loading?: CachedRun;
  readonly rendering?: CachedRun;
}

/** Nothing, if something of the whole product reads the text of its rules. */
export function mapStream(build: FinishedBuild): StreamMap | undefined {
  const { resolution, benchmark, spans } = build;
  const { summary, product, profiles } = resolution.sources;
  const filtersByTitle = [...profiles.byId.values()].some(({ filter }) => filter?.includes("title"));
  if (summary.stable.length > 0 || filtersByTitle) return undefined;

  const numbers = new Map(spans.map(({ label }, piece) => [label, piece]));
  const built = new Map(rulesIn(benchmark).map((rule) => [rule.id, rule]));
  const lone = loneRules(build);
  return {
    product,
    allProducts: summary.products.map(({ id, fullName, multiPlatforms }) => ({
      id,
      fullName,
      multiPlatforms,
    })),
    ...usesOfFiles(build, lone),
    rules: lone.map((each) => encodeData(mapRule(build, each, built.get(each.file.id), numbers))),
    starts: Uint32Array.from(spans, ({ start }) => start),
    ends: Uint32Array.from(spans, ({ end }) => end),
    indents: Uint16Array.from(spans, ({ indent }) => indent),
    times: spans.flatMap((span, piece) => {
      const label = TIME_LABELS.find((each) => each === span.label);
      return label ? { label, piece } : [];
    }),
  };
}

function loneRules({ cache, trace, benchmark, resolution }: FinishedBuild): LoneRule[] {
  const runByOutput = new Map([...cache.used.values()].map((run) => [run.output, run]));
  const onlyInOcil = new Set(benchmark.rulesOfCelProfiles.map(({ id }) => id));
  return flatten(resolution.sources.outline).rules.flatMap((file) => {
    const [glance, loading] = [glanceUnit, ruleUnit].map(({ name }) =>
      cache.used.get(cache.keyOf(name, file)),
    );
    const rule = loading?.output as Rule | null | undefined;
    // The variants of a rule are checked against each other, and share its text.
    if (rule === null || rule?.polymorphism || trace.rulesRead.has(file.id) || onlyInOcil.has(file.id))
      return [];
    const output = trace.rendered.get(file.id)?.output;
    const rendering = output && runByOutput.get(output);
    return output && !(loading && rendering) ? [] : { file, glance, loading, rendering };
  });
}

function usesOfFiles(
  { cache, resolution }: FinishedBuild,
  lone: readonly LoneRule[],
): Pick<StreamMap, "owners" | "skimmed"> {
  const skimmed = new Set<string>();
  const owners = new Map<string, number>();
  const shared = new Set<string>([...resolution.session.reads, ...cache.readsNotKept]);
  const ownerOfRun = new Map(
    lone.flatMap(({ glance, loading, rendering }, index) =>
      [glance, loading, rendering].map((run) => [run, index]),
    ),
  );
  for (const run of cache.used.values()) {
    const owner = ownerOfRun.get(run);
    const file = lone[owner ?? -1]?.file;
    for (const { read } of run.dependencies) {
      if (read.startsWith("skim:")) skimmed.add(read.replace("skim:", "file:"));
      if (!read.startsWith("file:")) continue;
      const isOwn = owner !== undefined && file && isInRuleFolder(read, file);
      if (isOwn && (owners.get(read) ?? owner) === owner) owners.set(read, owner);
      else shared.add(read);
    }
  }
  for (const read of shared) {
    owners.delete(read);
    skimmed.delete(read);
  }
  // Settings and macros are also read without a unit, so only files in the guides count.
  const guides = resolution.sources.summary.products.flatMap(({ guideDirs }) => guideDirs);
  const folders = [...new Set(guides)].map((dir) => `file:${dir}/`);
  for (const read of skimmed)
    if (!owners.has(read) && (isMacroFile(read) || !folders.some((dir) => read.startsWith(dir))))
      skimmed.delete(read);
  return { owners, skimmed };
}

function mapRule(
  { trace, resolution }: FinishedBuild,
  { file, glance, loading, rendering: renderingRun }: LoneRule,
  built: BuiltRule | undefined,
  numbers: ReadonlyMap<string, number>,
): MappedRule {
  const { id } = file;
  const rule = loading?.output as Rule | undefined;
  const glanced = glance && JSON.stringify(glance.output);
  if (!loading || !rule) return { file, glanced };
  const { job, output: rendering } = trace.rendered.get(id) ?? {};
  const entities = rendering?.oval.flat() ?? [];
  const entitiesRead = entities.flatMap((entity) => (trace.entitiesRead.has(entity.id) ? entity.id : []));
  // The fixes of a rule that is wanted only for its OVAL are not checked.
  const names = trace.fixesChecked.has(id) ? (rendering?.fixes.flatMap(variablesOfFix) ?? []) : [];
  const valuesOf = (name: string): string[] =>
    variableNamed(resolution.sources, name)?.options.map(({ value }) => value) ?? [];
  const diagnostics = [...loading.diagnostics, ...(renderingRun?.diagnostics ?? [])];
  const loaded = {
    summary: summaryOf({ rule, rendering, diagnostics }, entitiesRead),
    entitiesRead,
    job,
    hookResults: rendering?.hookResults,
    pastedValues: Object.fromEntries(names.map((name) => [name, valuesOf(name)])),
    linked: built && addedByLinking(rule, built),
    pieces: labelsOf(id, entities).map((label) =>
      entitiesRead.includes(label) ? -1 : (numbers.get(label) ?? -1),
    ),
  };
  return { file, glanced, loaded };
}

function isInRuleFolder(read: string, { file, overlayDirs }: RuleFile): boolean {
  return foldersOfRule({ dir: posix.dirname(file), overlayDirs }).some((dir) =>
    isWithin(read, `file:${dir}`),
  );
}

/** What the rule's own units give is left out, since they give it again. So is what the stream does not show. */
function addedByLinking(rule: Rule, built: BuiltRule): Partial<BuiltRule> {
  const differing = <T extends object>(now: T, before: object): Partial<T> =>
    Object.fromEntries(
      Object.entries(now).filter(([key, value]) => value !== Reflect.get(before, key)),
    ) as Partial<T>;
  return {
    ...differing(built, rule),
    ...NO_TEXT,
    references: differing(built.references, rule.references) as Rule["references"],
    fixes: undefined,
    script: undefined,
    inherited: undefined,
  };
}
