import { posix } from "node:path";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { filesIn, isYamlName, stemOf } from "../../files.ts";
import type { Reader } from "../../reader.ts";
import { wrongExtensions } from "./flat-folders.ts";
import { isWithin } from "./folders.ts";
import { looksLikeSource } from "./names.ts";
import { filesNearTop, listingOf, strayFolder, type Stray } from "./stray.ts";

/**
 * The strays in a product's folders of policies. `partsDirs` are the folders from which its policies take more
 * controls.
 */
export function straysAmongPolicies(
  reader: Reader,
  policyDirs: readonly string[],
  partsDirs: readonly string[],
): Stray[] {
  const stems = policyDirs.flatMap((dir) => filesIn(reader, dir, isYamlName)).map(stemOf);
  const visit = (dir: string): Stray[] => {
    if (policyDirs.includes(dir) || partsDirs.includes(dir))
      return [...wrongExtensions(reader, dir, ".yml"), ...inside(dir)];
    if (partsDirs.some((parts) => isWithin(parts, dir))) return inside(dir);
    const name = posix.basename(dir);
    const notes = policyDirs.includes(posix.dirname(dir))
      ? [
          "a policy takes more controls only from its controls_dir, or else from the folder of its name beside it",
          ...(stems.includes(name) ? [] : didYouMean(name, stems)),
        ]
      : ["only the files directly in a policy's folder are read"];
    return strayFolder(dir, filesNearTop(reader, dir, looksLikeSource), ...notes);
  };
  const inside = (dir: string): Stray[] =>
    listingOf(reader, dir).dirs.flatMap((name) => (name === "tests" ? [] : visit(`${dir}/${name}`)));
  return policyDirs.flatMap(visit);
}
