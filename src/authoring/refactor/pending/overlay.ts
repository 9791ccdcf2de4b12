import { relative } from "node:path";
import { isWithin } from "../../../base/files/real-path.ts";
import type { Overlay } from "../../../tree/files.ts";
import type { PendingNodes } from "./nodes.ts";

/**
 * An overlay knows no links, so it holds a changed file under every path that leads to it. `knownPaths` adds those
 * that the tree's present links do not show, such as the paths through a link that has moved away.
 */
export function overlayOf(nodes: PendingNodes, knownPaths: Iterable<string>): Overlay {
  if (nodes.changed.size === 0) return new Map();
  const links = nodes.links().map(([place]) => ({ place, target: nodes.follow(place) }));
  // A path uses each link at most once. Otherwise two links into each other's folder would give endless paths.
  const pathsTo = (path: string, unused: typeof links): string[] => [
    path,
    ...unused
      .filter(({ place, target }) => isWithin(path, target) && !isWithin(place, target))
      .flatMap((link) =>
        pathsTo(
          link.place + path.slice(link.target.length),
          unused.filter((other) => other !== link),
        ),
      ),
  ];

  const changed = [...nodes.changed].flatMap(([place, node]) => {
    if (node) return node.kind === "folder" ? [] : nodes.filesAt(place);
    return nodes.originalAt(place)?.kind === "folder" ? [] : [place];
  });
  const paths = [...changed.flatMap((path) => pathsTo(path, links)), ...knownPaths];
  return new Map(
    paths.map((path) => {
      const node = nodes.at(nodes.follow(path));
      return [relative(nodes.root, path), node?.kind === "file" ? node.bytes() : undefined];
    }),
  );
}
