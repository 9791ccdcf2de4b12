import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { readSealed, writeSealed } from "../../compiler/cache/sealed.ts";
import { TrackedFiles, type PathState } from "../../compiler/cache/tracked-files.ts";
import { Tree } from "../../tree/tree.ts";
import type { TreeFolder } from "./copies.ts";
import { Edits } from "./edits.ts";
import { MacroEdits } from "./macro-edits.ts";

export type SideName = "base" | "head";

/** Where the two trees and the cache are. It is plain data, so that a thread can open the same. */
export interface SidesPlan {
  readonly folders: Readonly<Record<SideName, TreeFolder>>;
  readonly python: boolean | undefined;
  readonly cacheDir: string;
  /** Differs for another tool, another base, or other options. */
  readonly cacheKey: string;
}

export interface Side {
  readonly name: SideName;
  readonly tree: Tree;
  readonly files: TrackedFiles;
  /** The reads of the files that are there in name only. */
  readonly lacking: ReadonlySet<string>;
}

/** The two trees of a review, open in this thread. Close them when done. */
export class Sides {
  readonly plan: SidesPlan;
  readonly base: Side;
  readonly head: Side;
  readonly edits: Edits;
  #macroEdits?: MacroEdits;

  constructor(plan: SidesPlan) {
    this.plan = plan;
    this.base = openSide("base", plan);
    this.head = openSide("head", plan);
    this.edits = new Edits(this.base.files, this.head.files);
    const stamps = readSealed(this.#stampsFile, this.#stampsKey);
    if (stamps) this.head.files.learn(JSON.parse(stamps.toString()) as PathState[]);
  }

  get macroEdits(): MacroEdits {
    return (this.#macroEdits ??= new MacroEdits(this.base.tree, this.head.tree, this.edits));
  }

  /** Keeps the stamps of the head's files, so that the next review need not read them all again. */
  close(): void {
    for (const { tree } of [this.base, this.head]) tree.close();
    const states = this.head.files.statesWorthKeeping();
    if (states) writeSealed(this.#stampsFile, this.#stampsKey, Buffer.from(JSON.stringify(states)));
  }

  get #stampsFile(): string {
    return `${this.plan.cacheDir}/head/stamps`;
  }

  get #stampsKey(): string {
    return `${this.plan.cacheKey} ${this.plan.folders.head.root}`;
  }
}

function openSide(name: SideName, { folders, python }: SidesPlan): Side {
  const files = new TrackedFiles(folders[name].root);
  const lacking = new Set(folders[name].lacking.map((file) => `file:${file}`));
  return {
    name,
    files,
    lacking,
    tree: onSide(name, () => new Tree(files, { python, warnsOfStrays: false })),
  };
}

/** Says in each error of the work which side it is about. */
export function onSide<T>(name: SideName, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof ContentError)) throw cause;
    throw new ContentError(
      ...cause.diagnostics.map((found) => ({
        ...found,
        notes: [...found.notes, `in the ${name} of the review`],
      })),
    );
  }
}
