import { isDeepStrictEqual } from "node:util";
import { type Data, type Fields, isFields, isList, own } from "../../base/data.ts";
import { type Demand, ROLE_LABEL } from "./fixes.ts";
import { describeObject, identityOf, type KubernetesObject } from "./objects.ts";

/** One object, and the fixes that it was merged from. */
export interface EnforcedObject {
  readonly object: KubernetesObject;
  readonly demands: readonly Demand[];
}

export interface Conflict {
  readonly first: Demand;
  readonly second: Demand;
  readonly subject: string;
  readonly values: readonly [Data, Data];
}

/** A place at which two objects have different values. */
interface Clash {
  readonly path: string;
  readonly values: Conflict["values"];
}

/** Mappings merge key by key. Lists and scalars must be equal, as only the kind's schema says how a list merges. */
export function mergeDemands(demands: readonly Demand[]): {
  enforced: EnforcedObject[];
  conflicts: Conflict[];
} {
  const byIdentity = new Map<string, EnforcedObject>();
  const conflicts: Conflict[] = [];
  for (const second of demands) {
    const known = byIdentity.get(identityOf(second.object));
    for (const first of known?.demands ?? []) {
      for (const { path, values } of clashes(first.object as Fields, second.object as Fields, ""))
        conflicts.push({ first, second, subject: `${path} of ${describeObject(second.object)}`, values });
    }
    byIdentity.set(identityOf(second.object), {
      object: merge(known?.object as Fields | undefined, second.object as Fields) as KubernetesObject,
      demands: [...(known?.demands ?? []), second],
    });
  }
  return { enforced: [...byIdentity.values()], conflicts: [...conflicts, ...fileConflicts(demands)] };
}

function clashes(first: Data, second: Data | undefined, path: string): Clash[] {
  if (second === undefined || isDeepStrictEqual(first, second)) return [];
  if (!isFields(first) || !isFields(second)) return [{ path: path.slice(1), values: [first, second] }];
  return Object.entries(first).flatMap(([key, value]) => clashes(value, own(second, key), `${path}.${key}`));
}

function merge(first: Data | undefined, second: Data): Data {
  if (!isFields(first) || !isFields(second)) return second;
  const merged = Object.entries(second).map(([key, value]) => [key, merge(own(first, key), value)] as const);
  return { ...first, ...Object.fromEntries(merged) };
}

function at(data: Data | undefined, ...path: readonly string[]): Data | undefined {
  return path.reduce((inner, key) => (isFields(inner) ? inner[key] : undefined), data);
}

/** Of two MachineConfigs of one pool that write one file, the later name would silently win. */
function fileConflicts(demands: readonly Demand[]): Conflict[] {
  const writers = new Map<string, readonly { demand: Demand; written: Fields }[]>();
  const conflicts: Conflict[] = [];
  for (const second of demands.filter(({ object }) => object.kind === "MachineConfig")) {
    const files = at(second.object as Fields, "spec", "config", "storage", "files");
    if (!isList(files)) continue;
    for (const file of files.filter(isFields)) {
      const key = `${JSON.stringify(file.path)} on ${second.object.metadata.labels?.[ROLE_LABEL]} nodes`;
      const earlier = writers.get(key) ?? [];
      const written = knownEffectOf(file);
      for (const { demand: first, written: other } of earlier) {
        if (identityOf(first.object) === identityOf(second.object)) continue;
        for (const { path, values } of clashes(other, written, ""))
          conflicts.push({ first, second, subject: `the ${path} of ${key}`, values });
      }
      writers.set(key, [...earlier, { demand: second, written }]);
    }
  }
  return conflicts;
}

/**
 * The mode and content that an Ignition file entry writes. Content that is fetched, compressed or appended
 * is left out.
 */
function knownEffectOf(file: Fields): Fields {
  const source = at(file, "contents", "source");
  const isPlain = typeof source === "string" && !at(file, "contents", "compression") && file.append !== true;
  const [, type, body] = (isPlain && /^data:([^,]*),(.*)$/s.exec(source)) || [];
  const bytes = body?.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const content =
    bytes && type?.endsWith(";base64") ? Buffer.from(bytes, "base64").toString("latin1") : bytes;
  return { ...(content !== undefined && { content }), ...(file.mode !== undefined && { mode: file.mode }) };
}
