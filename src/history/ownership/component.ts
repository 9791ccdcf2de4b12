import type { Component } from "../../model/content.ts";
import { componentSchema } from "../../model/schema/tree.ts";
import { originOf, readDocument } from "../../tree/document.ts";
import { Reader } from "../../tree/reader.ts";
import { Tree } from "../../tree/tree.ts";

/** Reads one component as the build does. This brings in the whole loader, so import it only when a file changed. */
export function readComponent(root: string, file: string): Component {
  const origin = originOf(file);
  const reader = new Reader({ tree: new Tree(root, { python: false }) });
  return { ...readDocument(reader, origin, componentSchema), origin };
}
