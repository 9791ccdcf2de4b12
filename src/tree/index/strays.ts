/**
 * Finds strays: files and folders that look like sources, and that nothing reads because of their name or place.
 *
 * The search goes by names alone, so it costs little and stays cached while files are only edited. Whether another
 * file includes a stray or links to it takes the whole tree to tell, so that is asked only when there is one
 * (`firstUnreadFile`).
 */
import { Reader } from "../reader.ts";
import { straysInFlatFolder } from "./strays/flat-folders.ts";
import {
  isWithin,
  straysAmongProducts,
  straysInLayout,
  type FolderInUse,
  type ProductFolders,
} from "./strays/folders.ts";
import { straysInGuide } from "./strays/guide.ts";
import type { Stray } from "./strays/stray.ts";
import { straysAmongTemplates } from "./strays/templates.ts";
import { strayTwins } from "./strays/twins.ts";

export { firstUnreadFile, reachesNoOtherFile } from "./strays/borrowed.ts";
export { foldersInUse } from "./strays/folders.ts";
export { isMeantAsYaml, isPlainlyNoSource, LANGUAGE_FOLDERS, looksLikeSource } from "./strays/names.ts";
export { straysAmongPolicies } from "./strays/policies.ts";
export { straysInLanguages } from "./strays/rule-folder.ts";
export { filesNearTop, strayFile, strayFolder, type Stray } from "./strays/stray.ts";
export { languageMeantBy, straysInTemplate } from "./strays/templates.ts";

export interface StraySearch extends Omit<ProductFolders, "policyDirs"> {
  readonly lineage: readonly string[];
  /** The folders of all products. */
  readonly inUse: readonly FolderInUse[];
}

/**
 * The strays in what one product reads. It leaves out those that depend on what a template or a policy says, and those
 * in a rule's folders for languages, which a build lists only if it renders the rule.
 */
export function straysOfProduct(reader: Reader, search: StraySearch): Stray[] {
  const { lineage, guideDirs, profileDirs, cpeDirs, inUse } = search;
  // A product may name a folder that holds sources of other kinds too, such as its own. Nothing there is out of place.
  const holdsOneKind = ({ area, dir }: FolderInUse): boolean =>
    !inUse.some((other) => other.area !== area && isWithin(other.dir, dir));
  const isSearched = (folder: FolderInUse): boolean =>
    holdsOneKind(folder) &&
    (folder.area !== "profiles" || profileDirs.includes(folder.dir)) &&
    (folder.area !== "applicability" || cpeDirs.includes(folder.dir));
  const isFolderInUse = (dir: string): boolean => inUse.some((other) => isWithin(other.dir, dir));

  // The index reports the guide's mistakes to everyone who asks, and they are not this search's to repeat.
  const quiet = new Reader(reader.scope);
  const strays = quiet.attempt(() => [
    ...reader.layers.flatMap((layer) => straysInLayout(quiet, layer, inUse)),
    ...straysAmongProducts(quiet, lineage, inUse),
    ...straysInGuide(quiet, guideDirs, (dir) => holdsOneKind({ area: "guide", dir })),
    ...straysAmongTemplates(quiet),
    ...strayTwins(quiet, search),
    ...inUse.filter(isSearched).flatMap((folder) => straysInFlatFolder(quiet, folder, isFolderInUse)),
  ]);
  for (const read of quiet.reads) reader.reads.add(read);
  return strays ?? [];
}
