import { dirname, isAbsolute, join, relative } from "node:path";
import { isWithin } from "../../../base/files/real-path.ts";
import type { DiskNode, LinkNode, PendingNodes } from "./nodes.ts";

/** The places of a file, link or folder before and after it is moved or copied. */
export interface Relocation {
  readonly from: string;
  readonly to: string;
}

/** Moves a node with all below it. Every link in the tree then leads to what it led to before. */
export function moveNodes(nodes: PendingNodes, move: Relocation): void {
  const others = nodes
    .links()
    .filter(([place]) => !isWithin(place, move.from))
    .map(([place, link]) => [place, retargeted(nodes, place, link, move)] as const);
  const moved = relocated(nodes, move);
  for (const [place] of nodes.subtree(move.from)) nodes.set(place, undefined);
  for (const [place, node] of moved) nodes.set(place, node);
  for (const [place, link] of others) if (link !== nodes.at(place)) nodes.set(place, link);
}

/** Copies a node with all below it. A link to something that is copied along leads to the copy. */
export function copyNodes(nodes: PendingNodes, copy: Relocation): void {
  for (const [place, node] of relocated(nodes, copy)) {
    // Hard links among the copied files stay, but none ties the copy to the original.
    const inode = node.kind === "file" && node.inode && { id: `${node.inode.id} ${copy.to}`, names: 0 };
    nodes.set(place, inode ? { ...node, inode } : node);
  }
}

/**
 * Makes a path in a copied folder lead to a file in that folder, so that an edit does not reach the original through a
 * link. A link to a file becomes a copy of the file. A link to a folder becomes a folder of links, one for each name.
 * Returns the places of the links that were replaced.
 */
export function detach(nodes: PendingNodes, folder: string, path: string): string[] {
  const replaced: string[] = [];
  let here = dirname(folder);
  for (const name of relative(here, path).split("/")) {
    const place = join(here, name);
    here = nodes.follow(place);
    const node = nodes.at(here);
    if (isWithin(here, folder) || !node) continue;
    const target = here;
    const names = node.kind === "folder" ? nodes.namesIn(target) : [];
    for (const each of names)
      nodes.set(join(place, each), { kind: "link", target: relative(place, join(target, each)) });
    const mode = node.mode === undefined ? undefined : node.mode & 0o777;
    nodes.set(place, node.kind === "file" ? { kind: "file", bytes: node.bytes, mode } : { kind: "folder" });
    replaced.push(place);
    here = place;
  }
  return replaced;
}

function relocated(nodes: PendingNodes, relocation: Relocation): [string, DiskNode][] {
  return nodes
    .subtree(relocation.from)
    .map(([place, node]) => [
      newPlaceOf(place, relocation),
      node.kind === "link" ? retargeted(nodes, place, node, relocation) : node,
    ]);
}

function newPlaceOf(place: string, { from, to }: Relocation): string {
  return isWithin(place, from) ? to + place.slice(from.length) : place;
}

/**
 * The link as it must read afterwards. Its target is walked name by name, and is rewritten up to the last step that the
 * relocation alters: one into the relocated folder, or out of it. Other links on the way are mended on their own.
 */
function retargeted(nodes: PendingNodes, place: string, link: LinkNode, relocation: Relocation): LinkNode {
  const { from, to } = relocation;
  const hasNewParent = dirname(from) !== dirname(to);
  const names = link.target.split("/");
  const targetFor = (goal: string, rest: readonly string[]): string => {
    const start = isAbsolute(link.target) ? goal : relative(dirname(newPlaceOf(place, relocation)), goal);
    return [...(start ? [start] : []), ...rest].join("/") || ".";
  };

  let here = isAbsolute(link.target) ? "/" : dirname(place);
  let target =
    place === from && hasNewParent && !isAbsolute(link.target) ? targetFor(here, names) : link.target;
  for (const [index, name] of names.entries()) {
    const next = join(here, name);
    const rest = names.slice(index + 1);
    if (next === from && here === dirname(from)) target = targetFor(to, rest);
    else if (here === from && name === ".." && hasNewParent) target = targetFor(next, rest);
    here = nodes.follow(next);
  }
  return target === link.target ? link : { ...link, target };
}
