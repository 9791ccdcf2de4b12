/** Decides which demands share an enforcer, and merges them. They have no conflicts by now. */
import { type Data, type Fields, isMapping, entriesOf, isList } from "../../base/data.ts";
import { append } from "../../base/multimap.ts";
import { combine } from "./combine.ts";
import type { Demand, Hold } from "./demand.ts";
import { identityOf, type KubernetesObject } from "./objects.ts";

/** What one enforcer keeps in place, and the demands that it was merged from. */
export interface EnforcedObject {
  readonly object: KubernetesObject;
  readonly hold: Hold;
  readonly demands: readonly Demand[];
  /** For every enforcer of an object but the first: the rule or parameter that it is named for. */
  readonly apartFor?: string;
}

export function mergeDemands(demands: readonly Demand[]): EnforcedObject[] {
  const byObject = new Map<string, Demand[]>();
  for (const demand of demands) append(byObject, identityOf(demand.object), demand);
  return [...byObject.values()].flatMap((shared) =>
    groupsOf(shared).map((group, index) => ({
      object: group
        .map(({ object }) => object)
        .reduce((all, next) => combine(next, all as Fields, next as Fields).merged as KubernetesObject),
      hold:
        (["whole", "fields"] as const).find((hold) => group.some((each) => each.hold === hold)) ?? "patch",
      demands: group,
      apartFor: index > 0 ? group[0]?.source.id : undefined,
    })),
  );
}

/**
 * The API server refuses a whole request for one bad field, so a demand that is not known to be valid gets a request
 * of its own. The checked ones come first.
 */
function groupsOf(demands: readonly Demand[]): (readonly Demand[])[] {
  if (demands.some(({ hold }) => hold === "whole")) return [demands];
  let groups: Demand[][] = [];
  for (const demand of demands) {
    const joined = groups.filter((group) => group.some((other) => belongTogether(demand, other)));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), demand]];
  }
  const rankOf = (group: readonly Demand[]): number =>
    Math.min(...group.map((demand) => (demand.isChecked ? -1 : demands.indexOf(demand))));
  return groups.sort((a, b) => rankOf(a) - rankOf(b));
}

function belongTogether(a: Demand, b: Demand): boolean {
  if (a.source === b.source || (a.isChecked && b.isChecked)) return true;
  const atomicInA = atomicPathsOf(a.object as Fields);
  return atomicPathsOf(b.object as Fields).some((path) => atomicInA.includes(path));
}

/**
 * Server-side apply replaces selectors and references whole. Two managers that each gave a part of one would undo each
 * other forever.
 */
function atomicPathsOf(value: Data, path = ""): string[] {
  if (/([sS]elector|Ref|imagePullSecrets)$/.test(path)) return [path];
  if (isList(value)) return value.flatMap((item) => atomicPathsOf(item, path));
  return isMapping(value)
    ? entriesOf(value).flatMap(([key, item]) => atomicPathsOf(item, `${path}.${key}`))
    : [];
}
