import { ContentError, error, locationIn } from "../../base/diagnostics/diagnostic.ts";
import type { DocumentElement } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { attributesOf, childrenOf, isTrue, requiredAttribute } from "./document.ts";
import type {
  RuleRefinement,
  SelectableItem,
  ProfileSettings,
  Stream,
  TailoredProfile,
  Tailoring,
  ValueSetting,
} from "./model.ts";

/** Moves the key to the end, as the order of a profile's statements matters. */
function put<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
}

/** Each part overrides those before it. */
export function mergeSettings(parts: readonly Partial<ProfileSettings>[]): ProfileSettings {
  const selections = new Map<string, boolean>();
  const values = new Map<string, ValueSetting>();
  const refinements = new Map<string, RuleRefinement>();
  for (const part of parts) {
    for (const [id, selected] of part.selections ?? []) put(selections, id, selected);
    for (const [id, setting] of part.values ?? []) put(values, id, { ...values.get(id), ...setting });
    for (const [id, refinement] of part.refinements ?? [])
      put(refinements, id, { ...refinements.get(id), ...refinement });
  }
  return { selections, values, refinements };
}

export function readSettings(profile: DocumentElement): ProfileSettings {
  const parts = childrenOf(profile).map((child): Partial<ProfileSettings> => {
    const about = <Value>(value: Value): Map<string, Value> =>
      new Map([[requiredAttribute(child, "idref"), value]]);
    switch (localName(child)) {
      case "select":
        return { selections: about(isTrue(requiredAttribute(child, "selected"))) };
      case "set-value":
        return { values: about({ value: textOf(child) }) };
      case "refine-value":
        return { values: about(Object.fromEntries(attributesOf(child, "idref"))) };
      case "refine-rule":
        return { refinements: about(Object.fromEntries(attributesOf(child, "idref"))) };
      default:
        return {};
    }
  });
  return mergeSettings(parts);
}

/** A tailored profile on top of what it extends, in the tailoring or in the stream. A missing base adds nothing. */
export function settingsOf(profile: TailoredProfile, tailoring: Tailoring, stream: Stream): ProfileSettings {
  const chain = [profile];
  let last = profile;
  while (last.extends) {
    const reference = last.extends;
    // A tailored profile may have the same id as the stream's profile that it extends.
    const base = tailoring.profiles.find(({ id }) => id === reference.value && id !== last.id);
    if (!base) break;
    if (chain.includes(base)) {
      const path = [...chain, base].map(({ id }) => id).join(" -> ");
      const place = locationIn(tailoring.file, tailoring.text, reference.start);
      throw new ContentError(error("profile-cycle", `profiles extend each other: ${path}`, place));
    }
    chain.push(base);
    last = base;
  }
  return mergeSettings([stream.profiles.get(last.extends?.value ?? "") ?? {}, ...chain.toReversed()]);
}

/** The ids of the selected rules whose groups are all selected too. `requires` and `conflicts` are not applied. */
export function selectedRules(stream: Stream, { selections }: ProfileSettings): Set<string> {
  const order = new Map([...selections.keys()].map((idref, at) => [idref, at]));
  const isSelected = (item: SelectableItem | undefined): boolean => {
    if (!item) return false;
    const { id, clusterId = id, selected } = item;
    return selections.get((order.get(clusterId) ?? -1) > (order.get(id) ?? -1) ? clusterId : id) ?? selected;
  };
  const rules = [...stream.rules.values()].filter(
    (rule) => isSelected(rule) && rule.ancestors.every((id) => isSelected(stream.groups.get(id))),
  );
  return new Set(rules.map(({ id }) => id));
}
