import { originOf, readDocument } from "../../load/document.ts";
import { Reader } from "../../load/reader.ts";
import { Tree } from "../../load/tree.ts";
import type { Component } from "../../model/content.ts";
import { componentSchema } from "../../schema/tree.ts";

/** Reads one component as the build does. This brings in the whole loader, so import it only when a file changed. */
export function readComponent(root: string, file: string): Component {
  const origin = originOf(file);
  const reader = new Reader({ tree: new Tree(root, { python: false }) });
  return { ...readDocument(reader, origin, componentSchema), origin };
}
