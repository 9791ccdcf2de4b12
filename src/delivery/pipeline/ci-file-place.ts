import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decodeLeniently } from "../../base/text/decode.ts";
import { isTree } from "../../tree/layout.ts";
import { CI_FILE, CI_HEADER, treeFolderIn } from "./generate.ts";
import { type Pipeline, topOfRepository } from "./settings.ts";

/**
 * Where a tree's CI file belongs: at the top of the repository, where GitLab looks. It stays in the tree's folder if one
 * is there already, or if the top has a hand-made file or another tree's. `unread` tells of the last case.
 */
export function placeOfCiFile(root: string, { folder }: Pipeline): { file: string; unread?: string } {
  const inTreeFolder = join(root, CI_FILE);
  if (!folder || existsSync(inTreeFolder)) return { file: inTreeFolder };
  const top = topOfRepository(root);
  const atTop = join(top, CI_FILE);
  if (!statSync(atTop, { throwIfNoEntry: false })?.isFile()) return { file: atTop };
  const text = decodeLeniently(readFileSync(atTop));
  if (!text.startsWith(CI_HEADER)) return { file: inTreeFolder, unread: "was made by hand" };
  const owner = treeFolderIn(text);
  return owner !== folder && isTree(join(top, owner))
    ? { file: inTreeFolder, unread: `runs the tree in ${owner || "."}` }
    : { file: atTop };
}
