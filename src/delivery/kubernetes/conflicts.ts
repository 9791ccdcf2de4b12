/** Finds demands that cannot both be met. Two enforcers would fight over them, or one would silently win. */
import type { Data, Fields } from "../../base/data.ts";
import { type Diagnostic, error } from "../../base/diagnostics/diagnostic.ts";
import { valueAt } from "../../model/migrations/migration.ts";
import { type Clash, combine, type Step } from "./combine.ts";
import type { Demand, DemandSource } from "./demand.ts";
import { typedPathsOf } from "./fields/ignition.ts";
import { isMachineConfig, ROLE_LABEL } from "./machines.ts";
import { describeObject, identityOf, type KubernetesObject } from "./objects.ts";

export function conflictsAmong(demands: readonly Demand[]): Diagnostic[] {
  const mayClash = clashDetector();
  const clashes = demands.flatMap((second, index) =>
    (mayClash(second.object) ? demands.slice(0, index) : []).flatMap((first) =>
      clashesOf(first.object, second.object).map((clash) => report(first, second, clash)),
    ),
  );
  return [...clashes, ...demands.flatMap((demand) => unsafeSharing(demand, demands))];
}

/**
 * Tells whether an object clashes with the merge of those before it, for its identity or its pool. Only then is it worth
 * comparing with each of them: a profile has hundreds of MachineConfigs.
 */
function clashDetector(): (object: KubernetesObject) => boolean {
  const merges = new Map<string, KubernetesObject>();
  return (object) => {
    const scopes = [identityOf(object), poolOf(object) ?? []].flat();
    const clashes = scopes.flatMap((scope) => {
      const earlier = merges.get(scope) ?? object;
      const { merged, clashes: inFields } = combine(object, earlier as Fields, object as Fields);
      merges.set(scope, merged as KubernetesObject);
      return [...inFields, ...clashesOfType(earlier, object)];
    });
    return clashes.length > 0;
  };
}

/** An object that is kept whole goes in one request, where one bad field of a parameter would cost the others too. */
function unsafeSharing(demand: Demand, demands: readonly Demand[]): Diagnostic[] {
  const { source, object } = demand;
  if (source.kind !== "parameter") return [];
  const sharing = demands.filter((each) => identityOf(each.object) === identityOf(object));
  const keeper = sharing.find(({ hold }) => hold === "whole");
  const other = demand === keeper ? sharing.find((each) => each.source.kind === "rule") : demand;
  if (!keeper || !other || sharing.every(({ isChecked }) => isChecked)) return [];
  const message = `${describeSource(keeper.source)} keeps ${describeObject(object)} whole, but ${describeSource(other.source)} sets it too`;
  const note = "their fields cannot all be checked, so they cannot be merged: move one into the other";
  return [error("kubernetes-conflict", message, source.locate(), [note])];
}

function clashesOf(first: KubernetesObject, second: KubernetesObject): Clash[] {
  const sharePool = poolOf(first) !== undefined && poolOf(first) === poolOf(second);
  const isOneObject = identityOf(first) === identityOf(second);
  if (!sharePool && !isOneObject) return [];
  // The operator merges the specs of all the MachineConfigs of a pool.
  const compared = (object: KubernetesObject): Fields =>
    (isOneObject ? object : { spec: object.spec ?? {} }) as Fields;
  const { clashes } = combine(second, compared(first), compared(second));
  return sharePool ? [...clashes, ...clashesOfType(first, second)] : clashes;
}

function poolOf(object: KubernetesObject): string | undefined {
  return isMachineConfig(object) ? object.metadata.labels?.[ROLE_LABEL] : undefined;
}

/** A path is a file, a directory or a link, and Ignition refuses a config that makes it two of them. */
function clashesOfType(first: KubernetesObject, second: KubernetesObject): Clash[] {
  const typesOf = (object: KubernetesObject): [string, string][] =>
    typedPathsOf(valueAt(object as Fields, ["spec", "config", "storage"]));
  const earlier = new Map(typesOf(first));
  return typesOf(second).flatMap(([item, type]): Clash[] => {
    const other = earlier.get(item) ?? type;
    return other === type ? [] : [{ path: [{ item }, "type"], values: [other, type] }];
  });
}

function report(first: Demand, second: Demand, { path, values }: Clash): Diagnostic {
  const sources = [first.source, second.source];
  const who = sources.every(({ kind }) => kind === "rule")
    ? `the rules "${first.source.id}" and "${second.source.id}"`
    : sources.map(describeSource).join(" and ");
  const notes = excerptsOf(values).map((excerpt, index) => `${sources[index]?.id} wants ${excerpt}`);
  const message = `${who} disagree about ${subjectOf(second.object, path)}`;
  return error("kubernetes-conflict", message, second.source.locate(), notes);
}

function describeSource({ kind, id }: DemandSource): string {
  return kind === "rule" ? `the rule "${id}"` : `the parameter ${id}`;
}

function subjectOf(object: KubernetesObject, path: readonly Step[]): string {
  const spell = (steps: readonly Step[]): string =>
    steps
      .map((step) => (typeof step === "string" ? `.${step}` : `[${step.item}]`))
      .join("")
      .slice(1);
  const pool = poolOf(object);
  if (pool === undefined) return `${spell(path)} of ${describeObject(object)}`;
  const at = path.findLastIndex((step) => typeof step !== "string");
  const entry = path[at];
  if (typeof entry !== "object") return `${spell(path)} on ${pool} nodes`;
  const field = spell(path.slice(at + 1)).replace(/^contents$/, "content");
  return `the ${field} of "${entry.item}" on ${pool} nodes`;
}

/** Each value around the place where they first differ. */
function excerptsOf(values: readonly Data[]): string[] {
  const texts = values.map((value) => JSON.stringify(value));
  const [a = "", b = ""] = texts;
  const differs = a.split("").findIndex((sign, index) => sign !== b[index]);
  const start = differs < 60 ? 0 : differs - 30;
  return texts.map(
    (text) => `${start ? "..." : ""}${text.slice(start, start + 90)}${text.length > start + 90 ? "..." : ""}`,
  );
}
