import { readFix } from "../../compiler/render/fix-source.ts";
import { candidatesOf, chooseOval, type Implementation, type RuleJob } from "../../compiler/render/rule.ts";
import { readScriptCheck } from "../../compiler/render/script-check.ts";
import { sharedCheckUnit } from "../../compiler/render/shared-checks.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { foldersOfRule } from "../../model/content.ts";
import type { TemplateLanguage } from "../../model/languages.ts";
import { checkFiles } from "../../tree/index.ts";
import type { Expansion } from "../../tree/read/place.ts";
import { Reader } from "../../tree/reader.ts";
import type { ServingFile } from "./report.ts";

/** The file that a build takes in each language. Mistakes in them go to the session's diagnostics. */
export async function servingFiles(
  { session, sources }: Resolution,
  job: RuleJob,
  implementation: Implementation,
): Promise<ServingFile[]> {
  const reader = new Reader(session.scope);
  const languages = ["oval", "sce-bash", ...sources.product.fixLanguages] as const;
  const candidates = await candidatesOf(reader, job, implementation, languages);
  const chosen = (language: TemplateLanguage, best: Expansion): Expansion | undefined => {
    if (language === "oval") return chooseOval(reader, job, candidates)?.source;
    if (language !== "sce-bash") return readFix(reader, best)?.source;
    return [...candidates(language)].find((source) => readScriptCheck(reader, source, job.outputId));
  };
  const ownerOf = (file: string): ServingFile["from"] => {
    const dir = foldersOfRule(job).find((folder) => file.startsWith(`${folder}/`));
    if (dir === undefined) return "template";
    return file.startsWith(`${dir}/variants/`) ? "variant" : "rule";
  };
  const files = languages.flatMap(
    (language) =>
      reader.attempt((): ServingFile[] => {
        const [best] = candidates(language);
        if (!best) return [];
        const serving = chosen(language, best);
        const { file } = serving ?? best;
        return [{ language, file, from: ownerOf(file), applies: serving !== undefined }];
      }) ?? [],
  );
  session.diagnostics.push(...reader.diagnostics);
  if (files.some(({ language, applies }) => language === "oval" && applies)) return files;

  const shared = checkFiles(session).find(({ id }) => id === job.id);
  if (!shared || !(await session.run(sharedCheckUnit, shared))?.length) return files;
  const others = files.filter(({ language }) => language !== "oval");
  return [{ language: "oval", file: shared.file, from: "shared", applies: true }, ...others];
}
