import { variablesOfFix, type BuiltRule, type Fix } from "../../../model/benchmark.ts";
import type { Rule } from "../../../model/content.ts";
import { writeIndented } from "../../../syntax/xml/write.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { UnitCache } from "../../cache/cache.ts";
import { Session } from "../../cache/session.ts";
import { productFunctions } from "../../load/product-names.ts";
import { glanceUnit } from "../../load/rule-stubs.ts";
import { ruleUnit } from "../../load/rule.ts";
import { harmfulValues } from "../../render/fix-checks/values.ts";
import { renderRuleUnit, type RuleJob } from "../../render/rule.ts";
import { piecesOf } from "./rule-pieces.ts";
import type { MappedRule, StreamMap } from "./stream-map.ts";
import type { LoadedRule } from "./stream-map.ts";
import { summaryOf, textOfRule } from "./summary.ts";

/** The rule's new pieces by their numbers. Nothing, if the edit could reach further. */
export async function redoRule(
  tree: Tree,
  cache: UnitCache,
  map: StreamMap,
  { file, glanced, loaded }: MappedRule,
): Promise<[piece: number, bytes: Buffer][] | undefined> {
  const { product } = map;
  const functions = productFunctions(map.allProducts);
  const session = new Session({ tree, product, functions, hookResults: loaded?.hookResults }, cache);
  if (glanced !== undefined && JSON.stringify(await session.run(glanceUnit, file)) !== glanced)
    return undefined;
  if (!loaded) return [];

  const { job, summary, entitiesRead, pastedValues, linked, pieces } = loaded;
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
  return piecesOf(product, built, oval.flat()).flatMap((node, index): [number, Buffer][] => {
    const piece = pieces[index] ?? -1;
    if (node === undefined || piece < 0) return [];
    return [[piece, Buffer.from(writeIndented(node, " ".repeat(map.indents[piece] ?? 0)).xml)]];
  });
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
