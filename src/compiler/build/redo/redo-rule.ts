import { variablesOfFix, type BuiltRule, type Fix, type OvalEntity } from "../../../model/benchmark.ts";
import type { Rule } from "../../../model/content.ts";
import { reachesNoOtherFile } from "../../../tree/index/strays/borrowed.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { CachedRun, UnitCache } from "../../cache/cache.ts";
import { Session } from "../../cache/session.ts";
import { isPathRead, pathOf, type PathRead } from "../../cache/tracked-files.ts";
import { productFunctions } from "../../load/product-names.ts";
import { glanceUnit } from "../../load/rule-stubs.ts";
import { ruleUnit } from "../../load/rule.ts";
import { harmfulValues } from "../../render/fix-checks/values.ts";
import { renderRuleUnit, type RuleJob } from "../../render/rule.ts";
import type { LoadedRule, MappedRule, StreamMap } from "./stream-map.ts";
import { summaryOf, textOfRule } from "./summary.ts";

/** All of a stream's map that doing a rule again needs. */
export type RuleMap = Pick<StreamMap, "product" | "allProducts" | "owners" | "skimmed">;

export interface RedoneRule {
  /** Absent if it is not in the stream. Its OVAL may be there all the same. */
  readonly built?: BuiltRule;
  readonly entities: readonly OvalEntity[];
  /** The runs of its units, which tell what it has read. */
  readonly runs: readonly CachedRun[];
}

/** The indexes of the rules that own the changed files. Nothing, if a change could reach beyond them. */
export function editedRulesOf(
  tree: Tree,
  map: RuleMap,
  changed: readonly PathRead[],
): Set<number> | undefined {
  const reader = new Reader({ tree });
  const staysInRule = (read: PathRead): boolean =>
    map.skimmed.has(read) ? reachesNoOtherFile(reader, pathOf(read)) : map.owners.has(read);
  return changed.every(staysInRule)
    ? new Set(changed.flatMap((read) => map.owners.get(read) ?? []))
    : undefined;
}

/** A rule of a map, and the paths that the build which made the map has read. */
export interface RuleToRedo {
  readonly index: number;
  readonly mapped: MappedRule;
  readonly known: ReadonlySet<string>;
}

/** The rule as the tree has it now. Nothing, if the edit could reach further. */
export async function redoRule(
  tree: Tree,
  cache: UnitCache,
  map: RuleMap,
  { index, mapped, known }: RuleToRedo,
): Promise<RedoneRule | undefined> {
  const redone = await runUnits(tree, cache, map, mapped);
  const runs = [...cache.used.values()];
  // A rule that has come to read a further path, or another rule's file, changes what the map says.
  const readsAsBefore = runs
    .flatMap(({ dependencies }) => dependencies)
    .every(({ read }) =>
      isPathRead(read) ? known.has(read) && isOwnOrShared(map, read, index) : !read.startsWith("skim:"),
    );
  return redone && readsAsBefore ? { ...redone, runs } : undefined;
}

/** False for another rule's file, and for one that the map takes to be nobody's. */
function isOwnOrShared({ owners, skimmed }: RuleMap, read: string, rule: number): boolean {
  return owners.has(read) ? owners.get(read) === rule : !skimmed.has(read);
}

async function runUnits(
  tree: Tree,
  cache: UnitCache,
  map: RuleMap,
  { file, glanced, loaded }: MappedRule,
): Promise<Omit<RedoneRule, "runs"> | undefined> {
  const { product } = map;
  const functions = productFunctions(map.allProducts);
  const session = new Session({ tree, product, functions, hookResults: loaded?.hookResults }, cache);
  if (glanced !== undefined && JSON.stringify(await session.run(glanceUnit, file)) !== glanced)
    return undefined;
  if (!loaded) return { entities: [] };

  const { job, summary, entitiesRead, pastedValues, linked } = loaded;
  const rule = await session.run(ruleUnit, file);
  if (!rule || (job && job.implementations[0]?.template?.use.name !== rule.template?.name)) return undefined;
  const rendering = job && (await session.run(renderRuleUnit, editedJob(job, rule)));
  const { fixes = [], script, oval = [] } = rendering ?? {};
  // A check that cannot run says so in a diagnostic, so this comes before the summary.
  if (await isAnyHarmed(session, fixes, pastedValues)) return undefined;
  if (summaryOf({ rule, rendering, diagnostics: session.diagnostics }, entitiesRead) !== summary)
    return undefined;

  const references = { ...rule.references, ...linked?.references };
  const built =
    linked && ({ ...rule, ...linked, ...textOfRule(rule), references, fixes, script } as BuiltRule);
  return { built, entities: oval.flat() };
}

/** The job takes the title and the template's values from the rule. All else in it follows from the summary. */
function editedJob(job: RuleJob, { title, template: use }: Rule): RuleJob {
  const implementations = job.implementations.map(({ template }) => ({
    template: template && use && { ...template, use },
  }));
  return { ...job, title, implementations };
}

async function isAnyHarmed(
  session: Session,
  fixes: readonly Fix[],
  pastedValues: LoadedRule["pastedValues"],
): Promise<boolean> {
  const jobs = fixes.flatMap((fix) =>
    Object.entries(pastedValues).flatMap(([name, values]) =>
      variablesOfFix(fix).includes(name) ? { fix, name, values } : [],
    ),
  );
  const harms = await Promise.all(jobs.map((job) => harmfulValues(session, job)));
  return harms.flat().length > 0;
}
