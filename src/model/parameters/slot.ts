import { type Data, entriesOf, isMapping } from "../../base/data.ts";
import { ParameterError, type Source, type Spot } from "./source.ts";

/** What one source says about one key. */
export interface Setting<S extends Source> extends Spot<S> {
  readonly value: Data;
  /** `~key` replaces what came before; `=key` forbids what would come after. */
  readonly mark?: "~" | "=";
  /** Whether the value came through a reference, which the spot then points at. Nothing in it is syntax. */
  readonly resolved?: boolean;
}

/** One key of the merged tree, with all that is said about it, lowest first. */
export interface Slot<S extends Source> {
  /** As a reference spells it. */
  readonly name: string;
  readonly settings: Setting<S>[];
}

/** Adds the entries of a mapping to the slots of the key that holds it. */
export function addEntries<S extends Source>(
  slots: Map<string, Slot<S>>,
  parent: string,
  { source, path, value: mapping, resolved }: Setting<S>,
): void {
  for (const [written, value] of isMapping(mapping) ? entriesOf(mapping) : []) {
    const mark = resolved ? undefined : (["~", "="] as const).find((sign) => written.startsWith(sign));
    const key = mark ? written.slice(1) : written;
    const slot = slots.get(key) ?? { name: parent ? `${parent}:${key}` : key, settings: [] };
    const setting = { source, path: resolved ? path : [...path, written], value, mark, resolved };
    const lock = slot.settings.find((earlier) => earlier.mark === "=");
    if (lock) {
      throw new ParameterError({
        code: "parameter-locked",
        message: `the parameter "${slot.name}" is locked, and cannot be changed`,
        at: setting,
        related: [["it is locked", lock]],
      });
    }
    slot.settings.push(setting);
    slots.set(key, slot);
  }
}

/** The settings that the last `~key` leaves standing. */
export function inForce<S extends Source>({ settings }: Slot<S>): Setting<S>[] {
  const replacement = settings.findLastIndex(({ mark }) => mark === "~");
  return settings.slice(Math.max(0, replacement));
}
