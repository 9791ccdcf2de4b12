import { type Data, entriesOf, isMapping } from "../../base/data.ts";
import { ParameterError, type ParameterPlace, type ParameterSource } from "./source.ts";

/** What one source says about one key. */
export interface ParameterSetting<S extends ParameterSource> extends ParameterPlace<S> {
  readonly value: Data;
  /** `~key` replaces what came before; `=key` forbids what would come after. */
  readonly mark?: "~" | "=";
  /**
   * True if the value came through a reference. The path is then the reference's, and `~`, `=` and `${` are mere
   * text.
   */
  readonly resolved?: boolean;
}

/** One key of the merged tree, with its settings from every source, lowest first. */
export interface Slot<S extends ParameterSource> {
  /** The key's path as a reference writes it, such as `sshd:port`. */
  readonly name: string;
  readonly settings: ParameterSetting<S>[];
}

/** Adds a setting to `slots` for each key of a mapping. `parent` is the name of the key that holds the mapping. */
export function addSettings<S extends ParameterSource>(
  slots: Map<string, Slot<S>>,
  parent: string,
  { source, path, value: mapping, resolved }: ParameterSetting<S>,
): void {
  if (!isMapping(mapping)) return;
  for (const [written, value] of entriesOf(mapping)) {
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

/** The settings from the last `~key` on, since that replaces the earlier ones. */
export function inForce<S extends ParameterSource>({ settings }: Slot<S>): ParameterSetting<S>[] {
  const replacement = settings.findLastIndex(({ mark }) => mark === "~");
  return settings.slice(Math.max(0, replacement));
}
