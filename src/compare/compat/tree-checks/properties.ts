import { type Data, encodeData, entriesOf, isMapping, own } from "../../../base/data.ts";
import { childAt, type Migration, typeOf } from "../../../model/migrations/migration.ts";
import { formerValue } from "../../../model/migrations/values.ts";
import type { CheckFinding } from "../check.ts";
import { about, missingFrom, type TreeCheck } from "./check.ts";
import { laterKeys } from "./keys.ts";

/** Properties that are not compared: they differ between any two releases, or depend on where a layer is. */
const INCIDENTAL = new Set(["ssg_version", "ssg_version_str", "product_dir"]);

export const readProperty: TreeCheck = {
  id: "read-property",
  purpose:
    "A product's property, or a key within it, is gone or has another shape. Another value does not break.",
  *run({ before: { properties: before }, after: { properties: after, migrations: all } }) {
    const migrations = all.filter(({ kind }) => kind === "property");
    for (const [name, old] of Object.entries(before)) {
      if (INCIDENTAL.has(name)) continue;
      const current = own(after, name);
      const read = current === undefined ? formerValue(migrations, name, after) : current;
      yield* compareValues(name, old, read, migrations, current === undefined);
    }
    const successors = Object.keys(before).flatMap((name) =>
      laterKeys(migrations, name).map(({ key }) => key),
    );
    for (const name of missingFrom([...Object.keys(before), ...successors], Object.keys(after)))
      yield about("property", name).differs("was added");
  },
};

function* compareValues(
  key: string,
  old: Data,
  current: Data | undefined,
  migrations: readonly Migration[],
  isRenamed = false,
): Iterable<CheckFinding> {
  const { breaks, differs } = about("property", key);
  const successor = laterKeys(migrations, key).at(-1)?.key ?? key;
  const named = successor === key ? {} : { successors: [successor] };
  if (current === undefined) {
    yield breaks(successor === key ? "was removed" : `cannot be read any more; use "${successor}"`, named);
    return;
  }
  if (isRenamed) yield differs(`is "${successor}" now; the old name still works`, named);

  if (old !== null && typeOf(old) !== typeOf(current)) {
    yield breaks(
      `was a ${typeOf(old)} and is ${current === null ? "empty" : `a ${typeOf(current)}`} now`,
      named,
    );
  } else if (isMapping(old) && isMapping(current)) {
    for (const [name, value] of entriesOf(old))
      yield* compareValues(`${key}.${name}`, value, childAt(current, name), migrations);
    for (const [name] of entriesOf(current))
      if (childAt(old, name) === undefined) yield about("property", `${key}.${name}`).differs("was added");
  } else if (encodeData(old) !== encodeData(current)) {
    const values = typeOf(current) === "string" ? ` from ${encodeData(old)} to ${encodeData(current)}` : "";
    yield differs(`changed${values}`, { detail: "value" });
  }
}
