import { lstatSync, readlinkSync, type Stats } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";

/** The number of links that Linux follows in one path. */
const MAX_LINKS = 40;

/** What is at a path, without following a link there. Nothing, if the path leads nowhere. */
export function entryAt(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (cause) {
    if (["ENOTDIR", "ELOOP"].includes((cause as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw cause;
  }
}

/** The target of a symbolic link, as it is written. Nothing, if there is no link at the path. */
export function linkTargetAt(path: string): string | undefined {
  return entryAt(path)?.isSymbolicLink() ? readlinkSync(path) : undefined;
}

/**
 * The absolute path with every link followed. Unlike `realpath`, it also says where a file would be made that does not
 * exist yet, even behind a dangling link. Links that lead round in a circle give the path of one of them.
 */
export function realPathOf(path: string, targetAt = linkTargetAt): string {
  const names = (isAbsolute(path) ? path : `${process.cwd()}/${path}`).split("/");
  let here = "/";
  let followed = 0;
  for (let name = names.shift(); name !== undefined; name = names.shift()) {
    here = join(here, name);
    const target = followed < MAX_LINKS ? targetAt(here) : undefined;
    if (target === undefined) continue;
    followed++;
    names.unshift(...target.split("/"));
    here = isAbsolute(target) ? "/" : dirname(here);
  }
  return here;
}

/** True for the folder itself and for everything below it. It compares names, and follows no link. */
export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder === "/" ? folder : `${folder}/`);
}
