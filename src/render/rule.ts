import { ContentError } from "../diagnostics/diagnostic.ts";
import { errorAt, expand, type Expansion } from "../load/expand.ts";
import { filesForProduct } from "../load/product-names.ts";
import type { Reader } from "../load/reader.ts";
import { defineUnit } from "../load/session.ts";
import { instantiate, type Owner, ownerContext, type TemplateCall } from "../load/template-instance.ts";
import type { Fix, OvalEntity, ScriptCheck } from "../model/benchmark.ts";
import { ovalId, ovalName } from "../model/ids.ts";
import { FIX_LANGUAGE, type FixLanguage, type TemplateLanguage } from "../model/languages.ts";
import type { Guards } from "../model/resolved.ts";
import { finishFix, readFix } from "./fix.ts";
import { readShorthand } from "./oval-shorthand.ts";
import { readScriptCheck } from "./script-check.ts";

/** All that a rule's checks and fixes depend on, besides files and properties. */
export interface RuleJob extends Owner {
  readonly dir: string;
  readonly template?: TemplateCall;
  readonly guards: Guards;
  readonly tags: readonly string[];
  readonly sce: boolean;
}

export interface RuleRendering {
  readonly oval: readonly OvalEntity[];
  readonly fixes: readonly Fix[];
  readonly script?: ScriptCheck;
}

/** The texts that could serve a rule in one language, best first: its own files, then its template's. */
export type Candidates = (language: TemplateLanguage) => Iterable<Expansion>;

export const renderRuleUnit = defineUnit(
  "render-rule",
  async (reader, job: RuleJob): Promise<RuleRendering> => {
    const languages = reader.product("fixLanguages");
    const candidates = await candidatesOf(reader, job, [...languages, "oval", "sce-bash"]);
    return {
      oval: reader.attempt(() => chooseOval(reader, job, candidates))?.entities ?? [],
      fixes: languages.flatMap(
        (language) => reader.attempt(() => renderFix(reader, job, language, candidates)) ?? [],
      ),
      script: job.sce ? reader.attempt(() => chooseScript(reader, job, candidates)) : undefined,
    };
  },
);

export async function candidatesOf(
  reader: Reader,
  job: RuleJob,
  languages: readonly TemplateLanguage[],
): Promise<Candidates> {
  const template =
    job.template &&
    (await instantiate(reader, job.template, job, languages).catch((cause) => reader.absorb(cause)));
  const context = ownerContext(reader, job);
  const { dirs } = reader.list(job.dir);
  return function* (language) {
    const folder = language === "sce-bash" ? "sce" : language;
    const own = dirs.includes(folder)
      ? filesForProduct(reader, `${job.dir}/${folder}`, extensionsOf(language))
      : [];
    for (const file of own) yield expand(reader, file, context);
    const templated = template?.expand(language);
    if (templated) yield templated;
  };
}

function extensionsOf(language: TemplateLanguage): string[] | undefined {
  if (language === "sce-bash") return undefined;
  if (language === "oval" || language === "cpe-oval") return [".xml"];
  const { extension } = FIX_LANGUAGE[language];
  return extension === ".yml" ? [".yml", ".yaml"] : [extension];
}

/** The first check that is for the product. It must define the rule, or the rule would go unchecked. */
export function chooseOval(
  reader: Reader,
  job: RuleJob,
  candidates: Candidates,
): { source: Expansion; entities: OvalEntity[] } | undefined {
  for (const source of candidates("oval")) {
    const entities = readShorthand(reader, source, job);
    const first = entities.find(({ id }) => id.endsWith(":def:1"));
    if (!first) continue;
    if (entities.some(({ id }) => id === ovalId("def", job.id))) return { source, entities };
    const message = `the rule "${job.id}" needs a definition with its own id, and this file defines "${ovalName(first.id)}"`;
    throw new ContentError(errorAt(source.placeOf(first.offset), "oval-definition", message));
  }
  return undefined;
}

/** Only the best candidate counts: if it is for other products, the rule has no fix in that language. */
function renderFix(
  reader: Reader,
  job: RuleJob,
  language: FixLanguage,
  candidates: Candidates,
): Fix | undefined {
  const [best] = candidates(language);
  const source = best && readFix(reader, best);
  return source && finishFix(language, source, job.guards, job.tags);
}

function chooseScript(reader: Reader, job: RuleJob, candidates: Candidates): ScriptCheck | undefined {
  for (const source of candidates("sce-bash")) {
    const script = readScriptCheck(reader, source, job.id);
    if (script) return script;
  }
  return undefined;
}
