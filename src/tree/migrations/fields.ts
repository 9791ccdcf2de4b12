import type { Fields } from "../../base/data.ts";
import { type Origin, within } from "../../model/content.ts";
import { useWarning } from "../../model/migrations/describe.ts";
import type { KeyKind } from "../../model/migrations/migration.ts";
import { migrateValue } from "../../model/migrations/values.ts";
import { placeOf } from "../read/document.ts";
import type { Reader } from "../reader.ts";
import { readMigrations } from "./declared.ts";

/** The mapping at `origin` in its current form, with a warning at each old form in it. */
export function migrateFields(
  reader: Reader,
  kind: KeyKind,
  origin: Origin,
  fields: Fields,
  migrations = readMigrations(reader),
): Fields {
  const { value, uses } = migrateValue(migrations, kind, fields);
  for (const use of uses)
    reader.report(useWarning(use, placeOf(reader, within(origin, ...use.path), "key").location));
  return value;
}
