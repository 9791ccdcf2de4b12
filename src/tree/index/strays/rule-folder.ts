import { posix } from "node:path";
import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { nearest } from "../../../base/diagnostics/suggest.ts";
import { stemOf, type FileSource } from "../../files.ts";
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

/** Folders whose files are for tests or for other tools. */
const DATA_FOLDERS = ["tests", "policy", "cel"];
const VARIANT_KEYS = 'the keys of a variant belong under "variants" in rule.yml';

/**
 * The strays in the folder of a rule or of a variant, but for those inside its folders for languages. `productIds`
 * are those of the whole tree, as a file for any of them is no mistake.
 */
export function straysInRule(
  source: FileSource,
  dir: string,
  productIds: readonly string[],
  owner: "rule" | "variant" = "rule",
): Stray[] {
  const { files, dirs } = listingOf(source, dir);
  const strays: Stray[] = [];
  for (const name of files) {
    if (owner === "rule" && isYamlNamed(name, "rule")) continue;
    if (looksLikeSource(name) || isMeantAsYaml(name, "rule"))
      strays.push(strayFile(`${dir}/${name}`, adviceForLooseFile(name, productIds, owner)));
  }
  for (const name of dirs) {
    const path = `${dir}/${name}`;
    if (LANGUAGE_FOLDERS.has(name)) continue;
    if (name === "variants" && owner === "rule") strays.push(...straysInVariants(source, path, productIds));
    else if (!DATA_FOLDERS.includes(name)) strays.push(...unknownFolder(source, path, productIds));
  }
  return strays;
}

function adviceForLooseFile(name: string, productIds: readonly string[], owner: "rule" | "variant"): string {
  if (owner === "variant" && (isMeantAsYaml(name, "rule") || isMeantAsYaml(name, "variant")))
    return VARIANT_KEYS;
  if (isMeantAsYaml(name, "rule")) return meant("rule.yml");
  if (isMeantAsYaml(name, "group")) return "a folder is a rule or a group, and this one is a rule";
  if (isMeantAsYaml(name, "variants")) return VARIANT_KEYS;
  if (/\.var(\.|$)/i.test(name)) return "a variable belongs in the folder of a group";
  if (/\.(pass|fail|notapplicable|error)\.sh$/.test(name) || isMeantAsYaml(name, "test_config"))
    return meant(`tests/${name}`);
  const folder = languageFolderOf(name);
  return folder
    ? meant(`${folder}/${readableName(name, folder, productIds)}`)
    : "checks and fixes belong in a folder for their language, such as oval/ or bash/";
}

function straysInVariants(source: FileSource, dir: string, productIds: readonly string[]): Stray[] {
  const { files, dirs } = listingOf(source, dir);
  const advice = `checks and fixes belong in variants/<id>/<language>/, and ${VARIANT_KEYS}`;
  return [
    ...files.filter(looksLikeSource).map((name) => strayFile(`${dir}/${name}`, advice)),
    ...dirs.flatMap((name) => straysInRule(source, `${dir}/${name}`, productIds, "variant")),
  ];
}

/** The strays inside the folders for languages, of a rule and of its variants. */
export function straysInLanguages(source: FileSource, dir: string, productIds: readonly string[]): Stray[] {
  const hasVariants = listingOf(source, dir).dirs.includes("variants");
  const variants = hasVariants ? listingOf(source, `${dir}/variants`).dirs : [];
  return [dir, ...variants.map((name) => `${dir}/variants/${name}`)].flatMap((owner) =>
    listingOf(source, owner)
      .dirs.filter((name) => LANGUAGE_FOLDERS.has(name))
      .flatMap((name) => straysInLanguage(source, `${owner}/${name}`, productIds)),
  );
}

/** Whether the stem of a check or a fix makes it a candidate for any product. */
function isForSomeProduct(stem: string, productIds: readonly string[]): boolean {
  return stem === "shared" || productIds.some((id) => id.startsWith(stem));
}

function straysInLanguage(source: FileSource, dir: string, productIds: readonly string[]): Stray[] {
  const folder = posix.basename(dir);
  const extensions = LANGUAGE_FOLDERS.get(folder);
  const { files, dirs } = listingOf(source, dir);
  const strays: Stray[] = [];
  for (const name of files) {
    const [path, stem] = [`${dir}/${name}`, stemOf(name)];
    const isNamedRight = isForSomeProduct(stem, productIds);
    if (isNamedRight && (extensions?.includes(name.slice(stem.length)) ?? true)) {
      const twin = `${stem}.yaml`;
      if (name === `${stem}.yml` && files.includes(twin))
        strays.push(strayFile(path, `${twin} is read in its place; keep one of them`));
    } else if (!isPlainlyNoSource(name) || /^shared\.(py|txt|json)$/.test(name)) {
      const rightName = readableName(name, folder, productIds);
      const naming = `a file in ${folder}/ is named "shared", or for a product's id or the start of one`;
      const notes = [
        ...(files.includes(rightName) ? [] : [meant(rightName)]),
        ...(isForSomeProduct(headOf(name), productIds) ? [] : [naming]),
      ];
      strays.push(strayFile(path, ...(notes.length > 0 ? notes : [`${rightName} is read in its place`])));
    }
  }
  for (const name of dirs.filter((each) => each !== "tests")) {
    const path = `${dir}/${name}`;
    const advice = `only the files directly in ${folder}/ are read`;
    strays.push(...strayFolder(path, filesNearTop(source, path, looksLikeSource), advice));
  }
  return strays;
}

/** The nearest name under which a file would be read in a language's folder. */
function readableName(name: string, folder: string, productIds: readonly string[]): string {
  const head = headOf(name);
  const stem = isForSomeProduct(head, productIds) ? head : (nearest(head, productIds) ?? "shared");
  const written = posix.extname(name);
  const extensions = LANGUAGE_FOLDERS.get(folder) ?? [written];
  return stem + (extensions.includes(written) ? written : extensions[0]);
}

function unknownFolder(source: FileSource, path: string, productIds: readonly string[]): Stray[] {
  const name = posix.basename(path);
  const files = filesNearTop(source, path, looksLikeSource);
  const minor = (...notes: string[]): Stray[] =>
    strayFolder(path, files, ...notes).map((stray) => ({ ...stray, isMinor: true }));

  const slipOf = [...LANGUAGE_FOLDERS.keys(), "variants", "cel"].find((known) => isSlipOf(name, known));
  if (slipOf) return strayFolder(path, files, meant(slipOf));
  const data = DATA_FOLDERS.find((known) => isSlipOf(name, known));
  if (data) return minor(meant(data));

  const names = files.map((file) => posix.basename(file));
  if (names.some((each) => isYamlNamed(each, "rule") || isYamlNamed(each, "group") || each.endsWith(".var")))
    return strayFolder(path, files, "a rule cannot hold rules, groups or variables: move it into a group");
  if (listingOf(source, path).dirs.some((each) => LANGUAGE_FOLDERS.has(each)))
    return strayFolder(
      path,
      files,
      `a language's folder belongs in that of the rule, or in variants/${name}/`,
    );
  const checkOrFix = names.find((each) => isForSomeProduct(headOf(each), productIds));
  if (checkOrFix === undefined) return minor();
  const folder =
    name.split(/[-_]/).find((word) => LANGUAGE_FOLDERS.has(word)) ?? languageFolderOf(checkOrFix);
  return strayFolder(path, files, ...(folder ? [meant(folder)] : []));
}
