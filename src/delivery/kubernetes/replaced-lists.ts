/** Warns of lists that a patch replaces. Whoever lists one of several items seldom means to remove the others. */
import { type Data, entriesOf, type Fields, isList, isMapping } from "../../base/data.ts";
import { type Diagnostic, warning } from "../../base/diagnostics/diagnostic.ts";
import { itemKeyOf } from "./combine.ts";
import type { Demand } from "./demand.ts";
import { describeObject } from "./objects.ts";
import { isBuiltIn } from "./resources.ts";

/** The lists that the API server merges by a key in built-in kinds, besides those that an export merges itself. */
const MERGED_BY_SERVER = [
  "ephemeralContainers",
  "hostAliases",
  "ownerReferences",
  "ports",
  "secrets",
  "topologySpreadConstraints",
  "volumeDevices",
  "webhooks",
];

/** A list of scalars, such as a container's `args`, is taken to be meant as a whole. */
export function replacedLists({ object, hold, source }: Demand): Diagnostic[] {
  if (hold === "whole") return [];
  const isMerged = (list: string): boolean =>
    isBuiltIn(object) && (itemKeyOf(object, list) !== undefined || MERGED_BY_SERVER.includes(list));
  const listsIn = (value: Data, path: readonly string[]): string[] => {
    if (isMapping(value)) return entriesOf(value).flatMap(([key, item]) => listsIn(item, [...path, key]));
    if (!isList(value) || !value.some(isMapping)) return [];
    return isMerged(path.at(-1) ?? "") ? value.flatMap((item) => listsIn(item, path)) : [path.join(".")];
  };
  return [...new Set(listsIn(object as Fields, []))].map((list) => {
    const message = `the patch replaces all of ${list} in ${describeObject(object)}`;
    return warning("kubernetes-list", message, source.locate(), ["list every item that is to stay"]);
  });
}
