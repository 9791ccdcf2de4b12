import * as v from "valibot";
import { KEY_KINDS, NAME_KINDS, VALUE_TYPES } from "../migrations/migration.ts";
import { data, id, listOf, text } from "./scalars.ts";

const migrationSchema = v.strictObject({
  version: text,
  kind: v.picklist([...KEY_KINDS, ...NAME_KINDS]),
  of: v.optional(id),
  from: text,
  to: v.optional(text),
  when: v.optional(
    v.strictObject({
      type: v.optional(v.picklist(VALUE_TYPES)),
      keys: v.optional(v.array(text, "expected a list")),
    }),
  ),
  becomes: v.optional(data),
  reason: v.optional(text),
});

export const migrationsSchema = v.strictObject({ migrations: listOf(migrationSchema) });
