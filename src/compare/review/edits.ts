import { structuredPatch, type StructuredPatchHunk } from "diff";
import type { TrackedFiles } from "../../compiler/cache/tracked-files.ts";
import { textToSearch } from "../../tree/files.ts";
import type { ChangeState } from "./result.ts";

/** How one source file differs between the sides. */
export interface FileEdit {
  readonly file: string;
  readonly state: ChangeState;
  /** Unified diff lines. There are none for a file that is no text. */
  readonly lines: readonly string[];
  /** The lines that came or went, each with its number in the head. */
  readonly changed: readonly { readonly line: number; readonly text: string }[];
}

const CONTEXT = 2;
/** Beyond this many edits, finding the shortest diff takes long and helps no reader. */
const MAX_EDITS = 2000;

/** The edits between two trees, each worked out when it is first asked for. */
export class Edits {
  readonly #base: TrackedFiles;
  readonly #head: TrackedFiles;
  readonly #byFile = new Map<string, FileEdit | undefined>();

  constructor(base: TrackedFiles, head: TrackedFiles) {
    this.#base = base;
    this.#head = head;
  }

  /** Nothing, if the file is the same on both sides. */
  of(file: string): FileEdit | undefined {
    if (!this.#byFile.has(file)) this.#byFile.set(file, this.#compare(file));
    return this.#byFile.get(file);
  }

  among(files: Iterable<string>): FileEdit[] {
    return [...new Set(files)].flatMap((file) => this.of(file) ?? []);
  }

  #compare(file: string): FileEdit | undefined {
    const [before, after] = [this.#base, this.#head].map((files) => files.fingerprint(`file:${file}`));
    if (before === after) return undefined;
    const state = before === "absent" ? "added" : after === "absent" ? "removed" : "changed";
    const [old, current] = [textToSearch(this.#base, file), textToSearch(this.#head, file)];
    // A checkout may have other line ends than the commit.
    if (state === "changed" && old === current && old !== "") return undefined;

    const hunks = structuredPatch("", "", old, current, "", "", {
      context: CONTEXT,
      maxEditLength: MAX_EDITS,
    })?.hunks;
    const lines: string[] = [];
    const changed: { line: number; text: string }[] = [];
    for (const hunk of hunks ?? [wholeFileHunk(old, current)]) {
      lines.push(`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`);
      let line = Math.max(hunk.newStart, 1);
      for (const text of hunk.lines.filter((each) => !each.startsWith("\\"))) {
        lines.push(text);
        if (!text.startsWith(" ")) changed.push({ line, text: text.slice(1) });
        if (!text.startsWith("-")) line++;
      }
    }
    return { file, state, lines, changed };
  }
}

function wholeFileHunk(old: string, current: string): StructuredPatchHunk {
  const marked = (mark: string, text: string): string[] =>
    text.match(/.*\n|.+/g)?.map((line) => mark + line.trimEnd()) ?? [];
  const [gone, come] = [marked("-", old), marked("+", current)];
  return {
    oldStart: 1,
    oldLines: gone.length,
    newStart: 1,
    newLines: come.length,
    lines: [...gone, ...come],
  };
}

/** The first changed line that has this name as a word. */
export function lineMentioning({ changed }: FileEdit, name: string): number | undefined {
  return changed.find(({ text }) => text.includes(name) && text.split(/[^\w-]+/).includes(name))?.line;
}
