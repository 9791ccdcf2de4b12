import { detached } from "../../base/text/detached.ts";
import type { Action, ItemKind, TouchRow } from "../schema.ts";
import type { ChangedFile } from "./commits.ts";
import { entriesThatMayDiffer } from "./entries.ts";
import { type PathOwner, ownerOfPath } from "./paths.ts";
import type { VersionReader } from "./versions.ts";

export type Touch = Omit<TouchRow, "change">;

export interface IdentifiedFile extends ChangedFile {
  readonly owner: PathOwner;
}

/** One file of an item, or its entry in a file of many. `before` and `after` are hashes or texts, and are only compared. */
interface ItemPart {
  readonly owner: PathOwner & { readonly source?: string };
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** Set for a whole file. */
  readonly path?: string;
  readonly isEntry?: boolean;
}

/** Turns the files of each change into the items that it touched. */
export class TouchReader {
  readonly #versions: VersionReader;
  readonly #owners = new Map<string, PathOwner>();

  constructor(versions: VersionReader) {
    this.#versions = versions;
  }

  identify(file: ChangedFile): IdentifiedFile {
    let owner = this.#owners.get(file.path);
    if (!owner) {
      const path = detached(file.path);
      this.#owners.set(path, (owner = ownerOfPath(path)));
    }
    return { path: file.path, before: file.before, after: file.after, owner };
  }

  async touchesOf(files: readonly IdentifiedFile[]): Promise<Touch[]> {
    const multiItemFiles = files.filter(({ owner }) => owner.format);
    // A file that only moved has the same entries.
    const contentKey = ({ owner }: IdentifiedFile, hash?: string): string =>
      `${hash} ${owner.product} ${owner.kind === "other" || owner.name}`;
    const removed = new Set(
      multiItemFiles.filter(({ after }) => !after).map((file) => contentKey(file, file.before)),
    );
    const added = new Set(
      multiItemFiles.filter(({ before }) => !before).map((file) => contentKey(file, file.after)),
    );
    const entries = await Promise.all(
      multiItemFiles.map((file) => {
        const key = contentKey(file, file.before ?? file.after);
        const moved = !(file.before && file.after) && removed.has(key) && added.has(key);
        return this.#changedEntries(moved ? { ...file, before: undefined, after: undefined } : file);
      }),
    );
    return summarize([...files, ...entries.flat()]);
  }

  async #changedEntries(file: IdentifiedFile): Promise<ItemPart[]> {
    const { format, kind: holder, name: holderName, product } = file.owner;
    const content = format && (await this.#versions.read(file));
    if (!content) return [];
    const { before, after } = entriesThatMayDiffer(format, content.before, content.after);
    const changed: string[] = [];
    for (const [key, text] of after) if (before.get(key) !== text) changed.push(key);
    for (const key of before.keys()) if (!after.has(key)) changed.push(key);
    return changed.map((key) => {
      const kind = key.slice(0, key.indexOf(" ")) as ItemKind;
      const source = kind === "selection" ? `${holder}:${holderName}` : undefined;
      const part = kind === "rule" ? "definition" : undefined;
      const owner = { kind, name: key.slice(kind.length + 1), product, source, part };
      return { owner, before: before.get(key), after: after.get(key), isEntry: true };
    });
  }
}

/** One touch for each item. */
function summarize(parts: readonly ItemPart[]): Touch[] {
  const byItem = new Map<string, [ItemPart, ...ItemPart[]]>();
  for (const part of parts) {
    const { kind, name, product, source } = part.owner;
    const key = `${kind}\0${name}\0${product}\0${source}`;
    const known = byItem.get(key);
    if (known) known.push(part);
    else byItem.set(key, [part]);
  }
  return [...byItem.values()].map((own) => {
    const { kind, name, product = null, source = null } = own[0].owner;
    const partNames = [...new Set(own.flatMap(({ owner }) => owner.part ?? []))].sort().join() || null;
    const inferred = own.every(({ owner }) => owner.inferred) ? 1 : 0;
    return { kind, name, product, source, action: actionOf(own), parts: partNames, inferred };
  });
}

function actionOf(parts: readonly ItemPart[]): Action {
  const side = (which: "before" | "after"): string =>
    parts
      .flatMap((part) => part[which] ?? [])
      .sort()
      .join("\0");
  if (
    parts.length > 1 &&
    !parts.some(({ before, after }) => before && after) &&
    side("before") === side("after")
  )
    return "moved";
  // An item is added and removed with its definition. A new test of a rule modifies the rule.
  const defining = parts.filter(isDefinition);
  if (defining.length === 0) return "modified";
  if (defining.every(({ before }) => !before)) return "added";
  return defining.every(({ after }) => !after) ? "removed" : "modified";
}

function isDefinition({ owner, isEntry, path = "" }: ItemPart): boolean {
  const { kind, name, part, format } = owner;
  if (isEntry) return true;
  if (kind === "rule") return part === "definition";
  if (kind === "template") return /\/template\.ya?ml$/.test(path);
  if (kind === "policy") return /\/([^/]+)\.ya?ml$/.exec(path)?.[1] === name;
  if (kind === "product") return format !== undefined;
  return kind !== "other";
}
