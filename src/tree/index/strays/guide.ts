import { posix } from "node:path";
import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { FileSource } from "../../files.ts";
import { productIds } from "../../layout.ts";
import type { Reader } from "../../reader.ts";
import { guideOf } from "../guide.ts";
import { flatten } from "../outline.ts";
import {
  headOf,
  isMeantAsYaml,
  isYamlNamed,
  LANGUAGE_FOLDERS,
  looksLikeSource,
  withExtension,
} from "./names.ts";
import { straysInRule } from "./rule-folder.ts";
import { filesNearTop, listingOf, meant, strayFile, strayFolder, type Stray } from "./stray.ts";

/** The strays in those of a product's `guideDirs` that `isSearched` picks. */
export function straysInGuide(
  reader: Reader,
  guideDirs: readonly string[],
  isSearched: (dir: string) => boolean,
): Stray[] {
  const { outline, otherRules } = guideOf(reader, guideDirs);
  const { rules, groups } = flatten(outline);
  const products = productIds(reader, reader.layers);
  const overlays = new Set(rules.flatMap(({ overlayDirs = [] }) => overlayDirs));
  const groupIds = new Set(groups.map(({ id }) => id));
  const otherIds = new Set(otherRules.map(({ id }) => id));
  const strays: Stray[] = [];

  const visitMembers = (dir: string, position: Position, isHigher: boolean): void => {
    const { files, dirs } = listingOf(reader, dir);
    for (const name of files) {
      const advice = adviceForFile(name, position);
      if (advice) strays.push(strayFile(`${dir}/${name}`, advice));
    }
    for (const name of dirs) visit(`${dir}/${name}`, "inside", isHigher);
  };

  const visit = (dir: string, position: Position, isHigher: boolean): void => {
    const id = posix.basename(dir);
    const { files } = listingOf(reader, dir);
    const has = (stem: string): boolean => files.some((name) => isYamlNamed(name, stem));
    if (id === "tests" && (isHigher || !has("rule"))) {
      const items = files.filter((name) => isYamlNamed(name, "group") || isYamlNamed(name, "rule"));
      const advice = 'a folder called "tests" is not searched for rules';
      return void strays.push(
        ...strayFolder(
          dir,
          items.map((name) => `${dir}/${name}`),
          advice,
        ),
      );
    }
    const isGroup = has("group") || (isHigher && groupIds.has(id));
    if (has("rule") || overlays.has(dir) || (isHigher && !isGroup && otherIds.has(id)))
      return void strays.push(...straysInRule(reader, dir, products));

    // Without its rule.yml nothing in a rule's folder is read, which is one mistake and not one for each file.
    const misnamed = files.find((name) => isMeantAsYaml(name, "rule") || name === "rule");
    if (misnamed && !isGroup) return void strays.push(strayFile(`${dir}/${misnamed}`, meant("rule.yml")));
    const orphans = isGroup ? [] : checksAndFixesIn(reader, dir);
    if (orphans.length === 0 || filesNearTop(reader, dir, (name) => isYamlNamed(name, "rule")).length > 0)
      return visitMembers(dir, position, isHigher);
    const below = isHigher ? rules.map((rule) => rule.id) : [];
    const advice = `it has no rule.yml${isHigher ? ", and no lower layer has a rule of this name" : ""}`;
    strays.push(...strayFolder(dir, orphans, advice, ...didYouMean(id, below)));
  };

  guideDirs.forEach((dir, index) => {
    if (!isSearched(dir)) return;
    const isHigher = index > 0 && reader.layers.some(({ guide }) => guide === dir);
    if (index === 0 || isHigher) visitMembers(dir, "top", isHigher);
    else visit(dir, "added", false);
  });
  return strays;
}

/** Where a folder stands: at the top of a guide, inside one, or among `additional_content_directories`. */
type Position = "top" | "inside" | "added";

/** What to tell about a file outside any rule's folder. Nothing, if it is read or is no source. */
function adviceForFile(name: string, position: Position): string | undefined {
  if (name.endsWith(".var")) return undefined;
  if (isMeantAsYaml(name, "group") || name === "group") {
    if (position === "top")
      return "the top of a guide is no group: its title and description are in benchmark.yml";
    return isYamlNamed(name, "group") ? undefined : meant("group.yml");
  }
  if (isMeantAsYaml(name, "benchmark")) {
    if (position === "inside") return "benchmark.yml is read only at the top of a guide";
    return isYamlNamed(name, "benchmark") ? undefined : meant("benchmark.yml");
  }
  if (isMeantAsYaml(name, "rule")) return "a rule needs a folder of its own, which is named for its id";
  const [, ...extensions] = name.split(".");
  const isVariable = looksLikeSource(name)
    ? name.startsWith("var_") || extensions.some((extension) => extension.toLowerCase() === "var")
    : isSlipOf(extensions.at(-1) ?? "", "var") || (name.startsWith("var_") && extensions.length === 0);
  if (isVariable) return meant(withExtension(name, ".var"));
  if (!looksLikeSource(name)) return undefined;
  return /\.ya?ml$/i.test(name)
    ? `a rule would be ${headOf(name)}/rule.yml, and a variable ${headOf(name)}.var`
    : "checks and fixes belong in the folder of a rule";
}

/** The checks and fixes that a folder would give to a rule. A group may be called "bash" too. */
function checksAndFixesIn(source: FileSource, dir: string): string[] {
  const isMember = (name: string): boolean =>
    name.endsWith(".var") || isMeantAsYaml(name, "group") || isMeantAsYaml(name, "rule");
  return listingOf(source, dir)
    .dirs.filter((name) => LANGUAGE_FOLDERS.has(name) || name === "variants")
    .flatMap((name) => {
      const files = filesNearTop(source, `${dir}/${name}`, looksLikeSource);
      return files.some((file) => isMember(posix.basename(file))) ? [] : files;
    });
}
