import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, posix, relative, resolve } from "node:path";
import { isMap, isNode, isScalar, parseDocument } from "yaml";
import { error, startOf, UsageError, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { repositoryOf, resolveCommit } from "../../../base/git/run.ts";
import { CommitCopy } from "../../../base/git/snapshot.ts";
import { decodeText } from "../../../base/text/decode.ts";
import { SPELLS_NULL } from "../../../syntax/yaml/spelling.ts";
import { isTree } from "../../../tree/layout.ts";

/** A tree as a commit has it, in a temporary folder: its Python hooks need real files. */
export interface GitTree {
  readonly root: string;
  /** Relative to the root: the files whose content the repository lacks. */
  readonly lacking: readonly string[];
  remove(): void;
}

/**
 * The tree that is at `root` today, as it was at a ref. Undefined if there is no such ref. `dir` is an empty folder to
 * use in place of a temporary one.
 */
export async function treeAtRef(root: string, ref: string, dir?: string): Promise<GitTree | undefined> {
  const top = await repositoryOf(root);
  const commit = top && (await resolveCommit(top, ref));
  if (!top || !commit) return undefined;

  const into = realpathSync(dir ?? mkdtempSync(join(tmpdir(), "content-ref-")));
  const remove = (): void => rmSync(into, { recursive: true, force: true });
  try {
    const folder = relative(top, realpathSync(root)) || ".";
    const snapshot = await CommitCopy.open(top, commit, into);
    await snapshot.copy(folder);
    const copy = join(into, folder);
    if (!isCopied(into, folder))
      throw new UsageError(`"${ref}" has no content tree ${folder === "." ? "at its top" : `in ${folder}`}`);
    await copyLowerLayers(snapshot, { top, into }, [folder]);
    // A hook can open any file of the repository.
    if (snapshot.hasCopied((path) => path.endsWith(".py"))) await snapshot.copy(".");
    return { root: copy, lacking: snapshot.lacking.map((file) => relative(copy, file)), remove };
  } catch (cause) {
    remove();
    throw cause;
  }
}

/** True if the folder is a tree inside the copy. A committed link may lead out, to files that we must not change. */
function isCopied(into: string, folder: string): boolean {
  const dir = join(into, folder);
  return isTree(dir) && `${realpathSync(dir)}/`.startsWith(`${into}/`);
}

/**
 * Copies each lower layer that the commit holds. For any other, the copy's `extends` is pointed at the
 * folder on disk, and loses its range: that was about the version which the folder had then.
 */
async function copyLowerLayers(
  snapshot: CommitCopy,
  { top, into }: { top: string; into: string },
  layers: readonly string[],
): Promise<void> {
  const [folder = "."] = layers;
  const file = ["content.yml", "content.yaml"].map((name) => join(into, folder, name)).find(existsSync);
  if (!file) return;
  const text = decodeText(readFileSync(file), relative(into, file));
  const settings = parseDocument(text, { schema: "failsafe" });
  const node = settings.get("extends", true);
  const path = isMap(node) ? node.get("path", true) : node;
  // The loader reports what is wrong with the file, and any cycle.
  if (settings.errors.length > 0 || !isNode(node) || !node.range || !isScalar(path)) return;
  const written = String(path.value);
  if (path.type === "PLAIN" && SPELLS_NULL.test(written)) return;
  if (isAbsolute(written) && node === path) return;
  const lower = isAbsolute(written) ? written : posix.join(folder, written).replace(/\/$/, "");
  if (layers.includes(lower)) return;

  if (!/^(\/|\.\.(\/|$))/.test(lower) && (await snapshot.copy(lower)) && isCopied(into, lower))
    return copyLowerLayers(snapshot, { top, into }, [lower, ...layers]);
  // Only this value is replaced: written anew, the file would have 644 for 0644. Later lines keep their numbers.
  const [start, end] = node.range;
  const value = text.slice(start, end).trimEnd();
  const edited =
    text.slice(0, start) +
    JSON.stringify(resolve(top, lower)) +
    value.replace(/[^\n]/g, "") +
    text.slice(start + value.length);
  // The file may be a link to one of the user's, which must not be written through.
  rmSync(file);
  writeFileSync(file, edited);
}

/** The error for one of a copy's `lacking` files. */
export function missingBlob(file: string): Diagnostic {
  return error("missing-blob", "the repository lacks the content of this file; fetch it", startOf(file));
}
