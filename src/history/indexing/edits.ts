// The text that a change edited in the tree's content files, which `changes search` looks through.
import { append } from "../../base/multimap.ts";
import { type EditedLines, editedLines } from "./lines.ts";
import type { IdentifiedFile } from "./touches.ts";
import type { VersionReader } from "./versions.ts";

export interface FileEdit extends EditedLines {
  readonly file: IdentifiedFile;
}

export interface FileMove {
  readonly source: string;
  readonly target: string;
}

export interface ChangeEdits {
  /** How the files differ after the whole change. A moved file is listed under its new path, if it was edited too. */
  readonly edits: readonly FileEdit[];
  readonly moves: readonly FileMove[];
  /** The other lines that single commits of a pull request edited, such as one that a later commit took back. */
  readonly interim: readonly FileEdit[];
}

/** As git does, a file is taken for binary if it has a NUL among this many bytes. */
const BYTES_TO_SNIFF = 8000;

/** `commits` has the files of each commit that the change merged. */
export async function editsOf(
  files: readonly IdentifiedFile[],
  commits: readonly (readonly IdentifiedFile[])[],
  versions: VersionReader,
): Promise<ChangeEdits> {
  const whole = withMovesJoined(files);
  const keyOf = ({ before, after }: IdentifiedFile): string => `${before} ${after}`;
  const covered = new Set(whole.files.map(keyOf));
  const steps = commits
    .flatMap((commit) => withMovesJoined(commit).files)
    .filter((file) => !covered.has(keyOf(file)));
  const [edits, stepEdits] = await Promise.all([
    readEdits(whole.files, versions),
    readEdits(steps, versions),
  ]);
  return { edits, moves: whole.moves, interim: withoutLinesOf(edits, stepEdits) };
}

async function readEdits(files: readonly IdentifiedFile[], versions: VersionReader): Promise<FileEdit[]> {
  const edits = await Promise.all(
    files.map(async (file) => {
      const content = await versions.read(file);
      if (!content || isBinary(content.before) || isBinary(content.after)) return [];
      return { file, ...editedLines(content.before, content.after) };
    }),
  );
  return edits.flat().filter(hasLines);
}

function isBinary(content: Buffer): boolean {
  return content.subarray(0, BYTES_TO_SNIFF).includes(0);
}

function hasLines({ added, removed }: EditedLines): boolean {
  return added.length + removed.length > 0;
}

/** Leaves in `steps` one copy of each line that `known` lacks. */
function withoutLinesOf(known: readonly FileEdit[], steps: readonly FileEdit[]): FileEdit[] {
  if (steps.length === 0) return [];
  const seen = new Set<string>();
  for (const { added, removed } of known) for (const line of [...added, ...removed]) seen.add(line);
  const unseen = (lines: readonly string[]): string[] =>
    lines.filter((line) => !seen.has(line) && seen.add(line));
  return steps
    .map(({ file, added, removed }) => ({ file, added: unseen(added), removed: unseen(removed) }))
    .filter(hasLines);
}

/**
 * The content files whose text changed, with each removed file and the added file that continues it joined into one.
 * Two files are joined if they have the same content, or else the same place in the same item.
 */
function withMovesJoined(changed: readonly IdentifiedFile[]): { files: IdentifiedFile[]; moves: FileMove[] } {
  const content = changed.filter(({ owner }) => !owner.isTooling);
  const files = content.filter(({ before, after }) => before && after);
  const removed = new Set(content.filter(({ after }) => !after));
  const added = new Set(content.filter(({ before }) => !before));
  const moves: FileMove[] = [];
  for (const keyOf of [contentKey, placeKey]) {
    if (removed.size === 0 || added.size === 0) break;
    const sources = new Map<string, IdentifiedFile[]>();
    for (const file of removed) append(sources, keyOf(file), file);
    for (const target of added) {
      const source = sources.get(keyOf(target))?.shift();
      if (!source) continue;
      removed.delete(source);
      added.delete(target);
      moves.push({ source: source.path, target: target.path });
      files.push({ ...target, before: source.before });
    }
  }
  return { files: [...files, ...removed, ...added].filter(({ before, after }) => before !== after), moves };
}

function contentKey({ before, after }: IdentifiedFile): string {
  return before ?? after ?? "";
}

function placeKey({ path, owner: { kind, name, product, part } }: IdentifiedFile): string {
  return [kind, name, product, part, path.slice(path.lastIndexOf("/") + 1)].join("/");
}
