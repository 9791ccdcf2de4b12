import { createHash } from "node:crypto";
import { relative } from "node:path";
import type { FileChange, FolderChange, Plan } from "../plan.ts";
import type { DiskNode, PendingNodes } from "./nodes.ts";

/** How the pending nodes differ from the disk, in the order of their paths. */
export function changesOf(nodes: PendingNodes): Required<Omit<Plan, "moves" | "warnings">> {
  const changes: FileChange[] = [];
  const folders: FolderChange[] = [];
  const hardLinked = new Map<string, { path: string; namesLeftBehind: number }>();
  for (const [place, node] of [...nodes.changed].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const path = relative(nodes.root, place);
    const original = nodes.originalAt(place);
    const { kind, mode, owner } = node ?? original ?? {};
    if (kind === "folder" && !(node && original)) folders.push({ path, isRemoved: !node, mode, owner });

    const [before, after] = [contentOf(original), contentOf(node)];
    if (before && after ? before.equals(after) : before === after) continue;
    const inode = node?.kind === "file" ? node.inode : undefined;
    const hardLink = inode && after && `${inode.id} ${createHash("sha256").update(after).digest("hex")}`;
    changes.push({ path, before, after, mode, owner, isLink: kind === "link", hardLink });
    if (hardLink && node?.kind === "file" && node.isEdited) {
      const { namesLeftBehind = inode.names } = hardLinked.get(hardLink) ?? {};
      hardLinked.set(hardLink, { path, namesLeftBehind: namesLeftBehind - 1 });
    }
  }
  const notes = [...hardLinked.values()]
    .filter(({ namesLeftBehind }) => namesLeftBehind > 0)
    .map(({ path }) => `${path} has hard links that this edit is not for. They become a separate file.`);
  return { changes, folders, notes };
}

function contentOf(node: DiskNode | undefined): Buffer | undefined {
  if (node?.kind === "file") return node.bytes();
  return node?.kind === "link" ? Buffer.from(node.target) : undefined;
}
