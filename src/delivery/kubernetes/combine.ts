/** Joins two partial objects into one that asks for both, and finds where they disagree. */
import { isDeepStrictEqual } from "node:util";
import greaterThan from "semver/functions/gt.js";
import { type Data, type Fields, isFields, isList, own } from "../../base/data.ts";
import { valueAt } from "../../model/migrations/migration.ts";
import { isMachineConfig } from "./machines.ts";
import type { ObjectType } from "./objects.ts";
import { isBuiltIn } from "./resources.ts";

/** A list's item is named by its key, such as a container's name. */
export type Step = string | { readonly item: string };

export interface Clash {
  readonly path: readonly Step[];
  readonly values: readonly [Data, Data];
}

/** The lists whose items are told apart by a key. Other lists must be equal, as only a schema says how they merge. */
const POD_ITEM_KEYS = {
  containers: "name",
  initContainers: "name",
  env: "name",
  imagePullSecrets: "name",
  volumes: "name",
  volumeMounts: "mountPath",
};
const IGNITION_ITEM_KEYS = {
  files: "path",
  directories: "path",
  links: "path",
  units: "name",
  dropins: "name",
  users: "name",
  groups: "name",
};

export function itemKeyOf(type: ObjectType, list: Step | undefined): string | undefined {
  const keys = isMachineConfig(type) ? IGNITION_ITEM_KEYS : isBuiltIn(type) ? POD_ITEM_KEYS : {};
  return typeof list === "string" ? own<string>(keys, list) : undefined;
}

export function combine(
  type: ObjectType,
  first: Fields,
  second: Fields,
): { merged: Fields; clashes: Clash[] } {
  const clashes: Clash[] = [];

  const join = (a: Data | undefined, b: Data, path: readonly Step[]): Data => {
    if (a === undefined || isDeepStrictEqual(a, b)) return b;
    const special = isMachineConfig(type) ? joinInMachineConfig(a, b, path) : undefined;
    if (special !== undefined) return special;
    const isFileContent = isMachineConfig(type) && path.at(-1) === "contents";
    if (isFields(a) && isFields(b) && !isFileContent) {
      const joined = Object.entries(b).map(([key, value]) => [key, join(own(a, key), value, [...path, key])]);
      return { ...a, ...(Object.fromEntries(joined) as Fields) };
    }
    const key = itemKeyOf(type, path.at(-1));
    const [itemsOfA, itemsOfB] = [itemsByKey(a, key), itemsByKey(b, key)];
    if (itemsOfA && itemsOfB) {
      for (const [item, value] of itemsOfB)
        itemsOfA.set(item, join(itemsOfA.get(item), value, [...path, { item }]));
      return [...itemsOfA.values()];
    }
    clashes.push({ path, values: isFileContent ? [contentOf(a), contentOf(b)] : [a, b] });
    return b;
  };

  return { merged: join(first, second, []) as Fields, clashes };
}

/** Undefined unless the value is a list whose items each have the key, with a value of their own. */
function itemsByKey(list: Data, key: string | undefined): Map<string, Data> | undefined {
  if (key === undefined || !isList(list)) return undefined;
  const items = new Map<string, Data>();
  for (const item of list) {
    const id = valueAt(item, [key]);
    if (typeof id === "string") items.set(id, item);
  }
  return items.size === list.length ? items : undefined;
}

/** What the machine config operator makes of two values that differ, where that loses neither. */
function joinInMachineConfig(a: Data, b: Data, path: readonly Step[]): Data | undefined {
  const key = path.at(-1);
  // Each version of format 3 reads the earlier ones.
  if (key === "version" && path.at(-2) === "ignition") return greaterThan(String(a), String(b)) ? a : b;
  if (key === "contents") return isDeepStrictEqual(contentOf(a), contentOf(b)) ? a : undefined;
  if (key === "fips") return a === true || b === true;
  if (!isList(a) || !isList(b)) return undefined;
  if (key === "extensions" || key === "sshAuthorizedKeys") return [...new Set([...a, ...b])];
  if (key !== "kernelArguments" && key !== "append") return undefined;
  // Order matters, and an argument may be meant twice, as in `hugepagesz=1G hugepages=4 hugepagesz=2M hugepages=4`.
  const isIncluded = a.some((_, start) => isDeepStrictEqual(a.slice(start, start + b.length), b));
  return isIncluded ? a : [...a, ...b];
}

/** The bytes that an Ignition resource holds, however they are encoded. One that is fetched or compressed stays as it is. */
function contentOf(resource: Data): Data {
  const source = valueAt(resource, ["source"]);
  const isPlain = typeof source === "string" && !valueAt(resource, ["compression"]);
  const [, type = "", body] = (isPlain && /^data:([^,]*),(.*)$/s.exec(source)) || [];
  if (body === undefined) return resource;
  const bytes = body.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return type.endsWith(";base64") ? Buffer.from(bytes, "base64").toString("latin1") : bytes;
}
