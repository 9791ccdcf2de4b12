import { formatLocation, warning, type Location } from "../../base/diagnostics/diagnostic.ts";
import type { Profile } from "../../model/content.ts";
import { within } from "../../model/content.ts";
import type { SelectionEntry } from "../../model/selection-entry.ts";
import { placeOf } from "../../tree/read/document.ts";
import { Reader } from "../../tree/reader.ts";

/** Warns where a later entry of one profile's list undoes an earlier one, which then has no effect. */
export function checkContradictions(
  reader: Reader,
  profile: Profile,
  entries: readonly SelectionEntry[],
): void {
  const earlier = new Map<string, { choice: string; index: number }>();
  const locate = (index: number): Location =>
    placeOf(reader, within(profile.origin, "selections", index)).location;
  entries.forEach((entry, index) => {
    const setting = settingOf(entry);
    if (!setting) return;
    const first = earlier.get(setting.subject);
    earlier.set(setting.subject, { choice: setting.choice, index });
    if (!first || first.choice === setting.choice) return;
    const message = `this profile sets "${setting.subject}" to both "${first.choice}" and "${setting.choice}"; the last wins`;
    reader.report(
      warning("no-effect", message, locate(index), [
        `the first is at ${formatLocation(locate(first.index))}`,
      ]),
    );
  });
}

function settingOf(entry: SelectionEntry): { subject: string; choice: string } | undefined {
  if (entry.kind === "variable") return { subject: entry.variable, choice: entry.selector };
  if (entry.kind !== "refinement" || entry.remove) return undefined;
  return { subject: `${entry.rule}.${entry.attribute}`, choice: entry.value };
}
