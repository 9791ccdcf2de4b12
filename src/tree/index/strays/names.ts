// What the name of a file tells about what it was meant to be.
import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { FIX_LANGUAGE, FIX_LANGUAGES, sourceExtensions } from "../../../model/languages.ts";

const ABOUT_THE_FOLDER =
  /^(readme|licen[cs]e|copying|notice|notes|todo|changelog|authors|(code)?owners|makefile|cmakelists)(\.|$)/i;
const FOR_PEOPLE = /\.(md|rst|adoc|txt|html|pdf|png|jpe?g|gif|svg|csv|ods|xlsx|json|license)$/i;
const SET_ASIDE = /\.(old|backup|disabled|off|example|sample)$/i;
const PYTHON = /\.pyc?$/;

const SOURCE_EXTENSIONS = [
  ...FIX_LANGUAGES.map((language) => FIX_LANGUAGE[language].extension),
  ...[".bash", ".yaml", ".xml", ".var", ".profile", ".template", ".jinja"],
];

/** Whether any part of a name is the extension of a source, as in `shared.SH` or `shared.sh.txt`. */
export function looksLikeSource(name: string): boolean {
  if (ABOUT_THE_FOLDER.test(name) || SET_ASIDE.test(name) || /\.(md|license)$/.test(name)) return false;
  const [, ...extensions] = name.toLowerCase().split(".");
  return extensions.some((extension) => SOURCE_EXTENSIONS.includes(`.${extension}`));
}

/** Documentation, data for people, a file that was put aside on purpose, or a module that a hook may import. */
export function isPlainlyNoSource(name: string): boolean {
  if (looksLikeSource(name)) return false;
  return [ABOUT_THE_FOLDER, FOR_PEOPLE, SET_ASIDE, PYTHON].some((pattern) => pattern.test(name));
}

/** The name up to its first dot. */
export function headOf(name: string): string {
  return name.split(".", 1)[0] ?? name;
}

/** Whether a name is `<stem>.yml` or `<stem>.yaml`, or a slip of those such as `Rules.yml` or `rule.yml.txt`. */
export function isMeantAsYaml(name: string, stem: string): boolean {
  const [head = "", extension = ""] = name.split(".");
  if (!isSlipOf(head, stem) || SET_ASIDE.test(name) || extension.toLowerCase() === "xml") return false;
  return isSlipOf(extension, "yml") || isSlipOf(extension, "yaml");
}

export function isYamlNamed(name: string, stem: string): boolean {
  return name === `${stem}.yml` || name === `${stem}.yaml`;
}

/** The name with the right extension in place of its wrong ones: `x.profile.yml` and `x.Profile` give `x.profile`. */
export function withExtension(name: string, extension: string): string {
  const [head = "", ...parts] = name.split(".");
  const isExtension = (part: string): boolean =>
    isSlipOf(part, extension.slice(1)) || SOURCE_EXTENSIONS.includes(`.${part.toLowerCase()}`);
  const first = parts.findIndex(isExtension);
  return [head, ...parts.slice(0, first)].join(".") + extension;
}

/** The folders of a rule that hold checks and fixes, with the extensions that are read in each. SCE takes any. */
export const LANGUAGE_FOLDERS: ReadonlyMap<string, readonly string[] | undefined> = new Map([
  ...[...FIX_LANGUAGES, "oval" as const].map((language) => [language, sourceExtensions(language)] as const),
  ["sce", sourceExtensions("sce-bash")],
]);

/** The folder of the language that a file is most likely written in. */
export function languageFolderOf(name: string): string | undefined {
  const parts = name.toLowerCase().split(".");
  const folders = [...LANGUAGE_FOLDERS];
  const [folder] =
    folders.find(([language]) => parts.includes(language)) ??
    folders.find(([, extensions]) => extensions?.includes(`.${parts.at(-1)}`)) ??
    [];
  return folder;
}
