/** Warns where leaving a fix out does more, or less, than it seems to. */
import { type Data, entriesOf, type Fields, isList, isMapping, overlayData } from "../../../base/data.ts";
import { type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { append } from "../../../base/multimap.ts";
import { valueAt } from "../../../model/migrations/migration.ts";
import { itemKeyOf } from "../combine.ts";
import { type Demand, ruleIdsOf } from "../demand.ts";
import { isKubeletConfig, isMachineConfig } from "../machines.ts";
import { describeObject, type KubernetesObject } from "../objects.ts";

/** An enforcer that stops asking for a field removes it. `keepable` are the rules that `--keep` would bring back. */
export function undoWarnings(dropped: readonly string[], keepable: readonly string[]): Diagnostic[] {
  if (dropped.length === 0) return [];
  const message = `if an earlier export enforces these rules, this one undoes their fixes: ${dropped.join(" ")}`;
  const kept = dropped.filter((id) => keepable.includes(id));
  const notes =
    kept.length > 0 ? [`a rule may pass only by its fix; to keep them, add --keep ${kept.join(" ")}`] : [];
  return [warning("kubernetes-undo", message, undefined, notes)];
}

/** Several fixes often write one whole file, so that leaving out one of them changes nothing. */
export function overlapWarnings(leftOut: readonly Demand[], exported: readonly Demand[]): Diagnostic[] {
  const [unwanted, written] = [bySetting(leftOut), bySetting(exported)];
  const notes = [...unwanted].flatMap(([setting, demands]) => {
    const writers = written.get(setting);
    return writers
      ? `${setting}: left out for ${ruleIdsOf(demands).join(" ")}; set by ${ruleIdsOf(writers).join(" ")}`
      : [];
  });
  const message = "other rules still set what some left-out rules would; --skip those too to leave it alone";
  return notes.length > 0 ? [warning("kubernetes-overlap", message, undefined, notes)] : [];
}

function bySetting(demands: readonly Demand[]): Map<string, Demand[]> {
  const found = new Map<string, Demand[]>();
  for (const demand of demands)
    for (const setting of settingsOf(demand.object)) append(found, setting, demand);
  return found;
}

/** The fields that an object sets, or for a MachineConfig its files, units and arguments. */
function settingsOf(object: KubernetesObject): string[] {
  const isForNodes = isMachineConfig(object);
  const subject = isForNodes || isKubeletConfig(object) ? object.kind : describeObject(object);
  const within = (value: Data, path: readonly string[]): string[] => {
    const key = path.at(-1);
    if (path.length === 1 && ["apiVersion", "kind", "metadata"].includes(key ?? "")) return [];
    if (path[1] === "machineConfigPoolSelector" || (isForNodes && key === "ignition")) return [];
    if (isMapping(value)) return entriesOf(value).flatMap(([inner, item]) => within(item, [...path, inner]));
    const itemKey = itemKeyOf(object, key);
    const nameOf = (item: Data): string => String(itemKey ? valueAt(item, [itemKey]) : item);
    if (isList(value) && isForNodes) return value.map(nameOf);
    // An item's key only says which item is meant, so it is no setting.
    if (isList(value) && itemKey)
      return value.flatMap((item) => within(overlayData(item, { [itemKey]: null }), [...path, nameOf(item)]));
    return [`${path.join(".")} of ${subject}`];
  };
  return within(object as Fields, []);
}
