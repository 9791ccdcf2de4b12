// The keys, checks and fixes that the layer gives to things of the lower tree.
import { type Data, entriesOf, isMapping } from "../../../base/data.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Origin, Rule } from "../../../model/content.ts";
import { FIX_LANGUAGES } from "../../../model/languages.ts";
import { readData } from "../../../tree/read/document.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Stack } from "./stacks.ts";

export type KeyPath = readonly string[];

/** A rule, or anything else whose keys the layer can override one by one. */
export interface Override {
  readonly kind: string;
  readonly id: string;
  /** Each value that the layer gives. */
  readonly keys: readonly KeyPath[];
  /** What the lower tree's files say. */
  readonly original: Data;
}

/** The folders of a rule that hold a check or a fix. */
export const CODE_FOLDERS: readonly string[] = ["oval", "sce", ...FIX_LANGUAGES];

/** The way to each value that is no mapping. */
export function leavesOf(data: Data | undefined, path: KeyPath = []): KeyPath[] {
  if (isMapping(data)) return entriesOf(data).flatMap(([key, value]) => leavesOf(value, [...path, key]));
  return path.length > 0 ? [path] : [];
}

/** By kind and id, such as "rule foo". A rule that only has a folder in the layer has no keys. */
export function overridesIn({ isOwn }: Stack, { session, sources }: Resolution): Map<string, Override> {
  const reader = new Reader(session.scope);
  const { rules, groups, variables, profiles, policies, cpeItems } = sources;
  const kinds = {
    rule: rules,
    group: groups,
    variable: variables,
    profile: profiles,
    policy: policies,
    platform: cpeItems,
  };
  const read = (origin: Origin): Data => reader.attempt(() => readData(reader, origin)) ?? null;
  const found = new Map<string, Override>();
  for (const [kind, { byId }] of Object.entries(kinds))
    for (const { id, origin } of byId.values()) {
      const { overrides = [] } = origin;
      const folders = (kind === "rule" && rules.byId.get(id)?.overlayDirs) || [];
      if (isOwn(origin.file) || ![...overrides, ...folders].some(isOwn)) continue;
      found.set(`${kind} ${id}`, {
        kind,
        id,
        keys: overrides.filter(isOwn).flatMap((file) => leavesOf(read({ ...origin, file, overrides: [] }))),
        original: read({ ...origin, overrides: overrides.filter((file) => !isOwn(file)) }),
      });
    }
  return found;
}

/** The checks and fixes that the layer has for a rule of the lower tree, by the names of their folders. */
export function ownCodeOf({ tree, isOwn }: Stack, rule: Rule, subfolder = "."): string[] {
  const dirs = isOwn(rule.dir) ? [] : (rule.overlayDirs ?? []).filter(isOwn);
  const names = dirs.flatMap((dir) => tree.files.list(subfolder === "." ? dir : `${dir}/${subfolder}`).dirs);
  return CODE_FOLDERS.filter((name) => names.includes(name));
}
