import { ContentError, warning, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import type { Fix, OvalEntity, ScriptCheck } from "../../model/benchmark.ts";
import { foldersOfRule } from "../../model/content.ts";
import { ovalId, ovalName } from "../../model/ids.ts";
import { sourceExtensions, type FixLanguage, type TemplateLanguage } from "../../model/languages.ts";
import type { Guards } from "../../model/resolved.ts";
import { expand } from "../../tree/read/expand.ts";
import { errorAt, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import type { HookResults } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";
import { filesForProduct } from "../load/product-names.ts";
import {
  instantiate,
  ownerContext,
  type TemplateCall,
  type TemplateUser,
} from "../load/template-instance.ts";
import { parseTasks } from "./ansible.ts";
import { withMacroFiles } from "./fix-checks/macro-notes.ts";
import { checkFix, checkScriptCheck } from "./fix-checks/sources.ts";
import { readFix } from "./fix-source.ts";
import { areAlike, finishFix, type FixBranch } from "./fix.ts";
import { readSharedShorthand } from "./oval/shared-tails.ts";
import { renameForVariant } from "./oval/variants.ts";
import { readScriptCheck } from "./script-check.ts";

/** One way to check and fix a rule: the only one, or that of a variant. */
export interface Implementation {
  readonly template?: TemplateCall;
  readonly variant?: {
    readonly name: string;
    readonly dir: string;
    readonly ownsTemplate: boolean;
    /** The first variant keeps the ids of the rule's OVAL tests and objects, which other rules may use. */
    readonly first: boolean;
  };
  /** When to choose it, in a merged rule. */
  readonly conditions?: FixBranch["conditions"];
}

/**
 * All that a rule's checks and fixes depend on, besides files and properties. A variant is rendered under its
 * rule's id, from which templates derive paths and variables, and gets its own id afterwards.
 */
export interface RuleJob extends TemplateUser {
  readonly outputId: string;
  readonly dir: string;
  readonly overlayDirs?: readonly string[];
  readonly implementations: readonly Implementation[];
  readonly guards: Guards;
  readonly tags: readonly string[];
  readonly sce: boolean;
}

export interface RuleRendering {
  /** For each implementation. */
  readonly oval: readonly (readonly OvalEntity[])[];
  readonly fixes: readonly Fix[];
  readonly script?: ScriptCheck;
  /** The mistakes in its fixes and its SCE check. They are not reported yet, as the rule may be wanted only for its OVAL. */
  readonly findings: readonly Diagnostic[];
  /** Those results of its template's hook that no edit within the rule's folders can change. */
  readonly hookResults: HookResults;
}

/** The texts that could serve a rule in one language, best first: its own files, then its template's. */
export type Candidates = (language: TemplateLanguage) => Iterable<Expansion>;

/** An implementation, with the files that could serve it. */
interface ImplementationSources extends Implementation {
  readonly candidates: Candidates;
}

/** A check that has been started on the text which an implementation has in a language. */
interface SourceCheck {
  readonly implementation: Implementation;
  readonly language: TemplateLanguage;
  readonly findings: Promise<Diagnostic[]>;
}

export const renderRuleUnit = defineUnit(
  "render-rule",
  async (reader, job: RuleJob): Promise<RuleRendering> => {
    const languages = reader.product("fixLanguages");
    const implementations = await Promise.all(
      job.implementations.map(async (each) => ({
        ...each,
        candidates: await candidatesOf(reader, job, each, [...languages, "oval", "sce-bash"]),
      })),
    );
    const checks: SourceCheck[] = [];
    return {
      oval: implementations.map(({ candidates, variant }) => {
        const entities = reader.attempt(() => chooseOval(reader, job, candidates))?.entities ?? [];
        return variant ? renameForVariant(entities, job.id, variant) : entities;
      }),
      fixes: languages.flatMap(
        (language) => reader.attempt(() => renderFix(reader, job, language, implementations, checks)) ?? [],
      ),
      script: job.sce ? reader.attempt(() => renderScript(reader, job, implementations, checks)) : undefined,
      findings: await findingsOf(reader, job, checks),
      hookResults: lastingResults(reader, job),
    };
  },
);

function lastingResults({ pythonAnswers }: Reader, job: RuleJob): HookResults {
  const folders = foldersOfRule(job).map((dir) => `file:${dir}/`);
  const lasting = [...pythonAnswers].flatMap(([request, { result, read }]) =>
    result === undefined || read.some(([path]) => folders.some((dir) => path.startsWith(dir)))
      ? []
      : [[request, result] as const],
  );
  return Object.fromEntries(lasting);
}

/** A rule's fix in one language, for an output that needs nothing else of the rule. */
export const renderFixUnit = defineUnit(
  "render-fix",
  async (reader, { job, language }: { job: RuleJob; language: FixLanguage }) => {
    const implementations = await Promise.all(
      job.implementations.map(async (each) => ({
        ...each,
        candidates: await candidatesOf(reader, job, each, [language]),
      })),
    );
    const checks: SourceCheck[] = [];
    const fix = renderFix(reader, job, language, implementations, checks);
    return { fixes: fix ? [fix] : [], findings: await findingsOf(reader, job, checks) };
  },
);

async function findingsOf(
  reader: Reader,
  job: RuleJob,
  checks: readonly SourceCheck[],
): Promise<Diagnostic[]> {
  const all: Diagnostic[] = [];
  for (const { implementation, language, findings } of checks) {
    const found = await findings;
    if (found.length === 0) continue;
    const expandBest = async (probe: Reader): Promise<unknown> => {
      const [best] = (await candidatesOf(probe, job, implementation, [language]))(language);
      return best;
    };
    all.push(...(await withMacroFiles(reader, found, expandBest)));
  }
  return all;
}

export async function candidatesOf(
  reader: Reader,
  job: TemplateUser & Pick<RuleJob, "dir" | "overlayDirs">,
  { template: call, variant }: Implementation,
  languages: readonly TemplateLanguage[],
): Promise<Candidates> {
  const owner = { ...job, variant: variant?.name };
  const template =
    call && (await instantiate(reader, call, owner, languages).catch((cause) => reader.absorb(cause)));
  const context = ownerContext(reader, owner);
  const ruleDirs = foldersOfRule(job);
  const ownDirs = [
    ...(variant ? ruleDirs.map((dir) => `${dir}/variants/${variant.name}`) : []),
    ...(variant?.ownsTemplate ? [] : ruleDirs),
  ];
  // A folder is listed when it is first needed, and not again for each language.
  const subfolders: (readonly string[])[] = [];
  return function* (language) {
    const folder = language === "sce-bash" ? "sce" : language;
    for (const [index, dir] of ownDirs.entries()) {
      if (!(subfolders[index] ??= reader.list(dir).dirs).includes(folder)) continue;
      for (const file of filesForProduct(reader, `${dir}/${folder}`, sourceExtensions(language)))
        yield expand(reader, file, context);
    }
    const templated = template?.expand(language);
    if (templated) yield templated;
  };
}

/** The first check that is for the product. It must define the rule, or the rule would go unchecked. */
export function chooseOval(
  reader: Reader,
  job: TemplateUser,
  candidates: Candidates,
): { source: Expansion; entities: OvalEntity[] } | undefined {
  for (const source of candidates("oval")) {
    const entities = readSharedShorthand(reader, source, job);
    const first = entities.find(({ id }) => id.endsWith(":def:1"));
    if (!first) continue;
    if (entities.some(({ id }) => id === ovalId("def", job.id))) return { source, entities };
    const message = `the rule "${job.id}" needs a definition with its own id, and this file defines "${ovalName(first.id)}"`;
    throw new ContentError(errorAt(source.placeOf(first.offset), "oval-definition", message));
  }
  return undefined;
}

/** Only the best candidate counts: if it is for other products, there is no fix in that language. */
function renderFix(
  reader: Reader,
  job: RuleJob,
  language: FixLanguage,
  implementations: readonly ImplementationSources[],
  checks: SourceCheck[],
): Fix | undefined {
  const branches = implementations.map((implementation): FixBranch => {
    const [best] = implementation.candidates(language);
    const fix = best && readFix(reader, best);
    const tasks = fix && language === "ansible" ? parseTasks(reader, fix.source) : undefined;
    if (fix) checks.push({ implementation, language, findings: checkFix(reader, language, fix, tasks) });
    return { fix, tasks, conditions: implementation.conditions };
  });
  const some = branches.find(({ fix }) => fix)?.fix;
  if (!some) return undefined;
  if (language === "bash" || language === "ansible" || areAlike(branches))
    return finishFix(language, branches, job.guards, job.tags);
  return leaveOut(reader, job, `${language} fix`, some.source);
}

function renderScript(
  reader: Reader,
  job: RuleJob,
  implementations: readonly ImplementationSources[],
  checks: SourceCheck[],
): ScriptCheck | undefined {
  const found = implementations.map((implementation) => {
    for (const source of implementation.candidates("sce-bash")) {
      const check = readScriptCheck(reader, source, job.outputId);
      if (!check) continue;
      checks.push({
        implementation,
        language: "sce-bash",
        findings: checkScriptCheck(reader, source, check),
      });
      return { check, source };
    }
    return undefined;
  });
  const some = found.find(Boolean);
  if (!some || found.every((each) => each?.check.script === some.check.script)) return some?.check;
  return leaveOut(reader, job, "SCE check", some.source);
}

function leaveOut(reader: Reader, { id }: RuleJob, what: string, source: Expansion): undefined {
  const message = `the merged rule "${id}" gets no ${what}: it differs between the variants, and cannot choose among them`;
  reader.report(
    warning("variants", message, source.placeOf(0).location, [
      'with "polymorphism: split", each variant keeps its own',
    ]),
  );
  return undefined;
}
