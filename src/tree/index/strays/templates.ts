import { posix } from "node:path";
import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { didYouMean, nearest } from "../../../base/diagnostics/suggest.ts";
import { TEMPLATE_LANGUAGES, type TemplateLanguage } from "../../../model/languages.ts";
import type { FileSource } from "../../files.ts";
import type { Reader } from "../../reader.ts";
import { templateFiles } from "../listings.ts";
import {
  headOf,
  isMeantAsYaml,
  isPlainlyNoSource,
  isYamlNamed,
  LANGUAGE_FOLDERS,
  languageFolderOf,
  looksLikeSource,
} from "./names.ts";
import { filesNearTop, listingOf, meant, strayFile, strayFolder, type Stray } from "./stray.ts";

/** The strays in the layers' folders of templates, but for those inside a template. */
export function straysAmongTemplates(reader: Reader): Stray[] {
  const ids = templateFiles(reader).map(({ id }) => id);
  return reader.layers.flatMap(({ templates: dir }) => {
    const { files, dirs } = listingOf(reader, dir);
    const loose = files.filter((name) => looksLikeSource(name) && !isYamlNamed(name, "extra_ovals"));
    const advice = (name: string): string =>
      isMeantAsYaml(name, "extra_ovals") ? meant("extra_ovals.yml") : "a template needs a folder of its own";
    return [
      ...loose.map((name) => strayFile(`${dir}/${name}`, advice(name))),
      ...dirs.flatMap((id) => undeclaredTemplate(reader, `${dir}/${id}`, ids)),
    ];
  });
}

function undeclaredTemplate(source: FileSource, dir: string, ids: readonly string[]): Stray[] {
  const { files } = listingOf(source, dir);
  if (files.some((name) => isYamlNamed(name, "template"))) return [];
  const misnamed = files.find((name) => isMeantAsYaml(name, "template"));
  if (misnamed) return [strayFile(`${dir}/${misnamed}`, meant("template.yml"))];
  const id = posix.basename(dir);
  return strayFolder(
    dir,
    filesNearTop(source, dir, (name) => looksLikeSource(name) || name === "template.py"),
    "it has no template.yml",
    ...(ids.includes(id)
      ? ["a layer replaces a template whole, and cannot add files to one"]
      : didYouMean(id, ids)),
  );
}

/** The strays in the folder of a template whose template.yml lists `languages`. */
export function straysInTemplate(
  source: FileSource,
  dir: string,
  languages: readonly TemplateLanguage[],
): Stray[] {
  const { files, dirs } = listingOf(source, dir);
  const strays: Stray[] = [];
  for (const name of files) {
    if (isYamlNamed(name, "template") || name === "template.py") continue;
    const path = `${dir}/${name}`;
    const language = languageMeantBy(name);
    if (/\.py$/i.test(name)) {
      if (isSlipOf(headOf(name), "template") && !files.includes("template.py"))
        strays.push(strayFile(path, meant("template.py")));
    } else if (language && name === `${language}.template`) {
      if (!languages.includes(language))
        strays.push(strayFile(path, `add "${language}" to supported_languages in template.yml`));
    } else if (language && !files.includes(`${language}.template`)) {
      // If the language is listed, the lack of its file is an error already.
      if (!languages.includes(language)) strays.push(strayFile(path, meant(`${language}.template`)));
    } else if (language || looksLikeSource(name)) {
      strays.push(strayFile(path, "a template has one file for each language, called <language>.template"));
    }
  }
  for (const name of dirs.filter((each) => each !== "tests")) {
    const path = `${dir}/${name}`;
    const sources = filesNearTop(source, path, looksLikeSource);
    const isMinor = !LANGUAGE_FOLDERS.has(name.toLowerCase());
    const notes = isMinor ? didYouMean(name, ["tests"]) : [meant(`${languageMeantBy(name)}.template`)];
    strays.push(...strayFolder(path, sources, ...notes).map((stray) => ({ ...stray, isMinor })));
  }
  return strays;
}

/** The language that a file in a template's folder is most likely for. */
export function languageMeantBy(name: string): TemplateLanguage | undefined {
  if (isPlainlyNoSource(name)) return undefined;
  const head = headOf(name).toLowerCase();
  const isTemplate = isSlipOf(name.split(".")[1] ?? "", "template");
  const guess = isTemplate ? nearest(head, TEMPLATE_LANGUAGES) : head === "shared" && languageFolderOf(name);
  return (
    TEMPLATE_LANGUAGES.find((language) => isSlipOf(head, language === "sce-bash" ? "sce" : language)) ??
    TEMPLATE_LANGUAGES.find((language) => language === head || language === guess)
  );
}
