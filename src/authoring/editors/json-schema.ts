import { type JsonSchema, type OverrideSchemaContext, toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { acceptedBreaksSchema } from "../../compare/compat/accepted-breaks.ts";
import { benchmarkSchema, groupSchema, ruleSchema, variableSchema } from "../../model/schema/guide.ts";
import { migrationsSchema } from "../../model/schema/migrations.ts";
import { entries, listOf, text } from "../../model/schema/scalars.ts";
import {
  controlFileSchema,
  controlSchema,
  policySchema,
  profileSchema,
} from "../../model/schema/selections.ts";
import * as tree from "../../model/schema/tree.ts";
import { testConfigSchema } from "../../testing/discover.ts";
import type { SourceKind } from "./kinds.ts";

/** The loader checks controls one at a time; an editor needs the nesting spelled out. */
const anyControl = v.lazy((): v.GenericSchema => control);
const controls = listOf(anyControl);
const control: v.GenericSchema = v.strictObject({
  ...controlSchema.entries,
  // A plain string is the id of a control to include.
  controls: listOf(v.union([anyControl, text])),
});

const DEFINITIONS: Record<SourceKind, v.GenericSchema> = {
  "accepted-breaks": acceptedBreaksSchema,
  benchmark: benchmarkSchema,
  component: tree.componentSchema,
  content: tree.settingsSchema,
  controls: v.object({ ...controlFileSchema.entries, controls }),
  "extra-checks": tree.extraChecksSchema,
  group: groupSchema,
  migrations: migrationsSchema,
  platform: tree.cpeItemSchema,
  policy: v.object({ ...policySchema.entries, controls }),
  product: tree.productSchema,
  profile: profileSchema,
  properties: tree.propertiesSchema,
  rule: ruleSchema,
  template: tree.templateSchema,
  "test-config": testConfigSchema,
  variable: variableSchema,
};

/** In a layer, a file may hold only the keys that it changes, so none is required. */
export function jsonSchemaOf(kind: SourceKind, { isLayer = false } = {}): JsonSchema {
  const document = DEFINITIONS[kind];
  const overrideSchema = ({ valibotSchema, jsonSchema }: OverrideSchemaContext): JsonSchema => {
    // `1.10` and `true` are text to our reader, and a number and a boolean to an editor.
    if (valibotSchema === text.pipe[0] || valibotSchema.type === "string")
      return { type: ["string", "number", "boolean"] };
    if (valibotSchema === entries.pipe[0]) return { type: "object" };
    const schema = isLayer && jsonSchema.required ? { ...jsonSchema, required: [] } : jsonSchema;
    return valibotSchema === document || valibotSchema === control ? withEmptyKeys(schema) : schema;
  };
  const schema = toJsonSchema(document, {
    // What JSON Schema cannot say, such as a check written as a function, is left to the build.
    errorMode: "ignore",
    overrideSchema,
    overrideAction: ({ valibotAction, jsonSchema }) =>
      "requirement" in valibotAction &&
      valibotAction.requirement instanceof RegExp &&
      valibotAction.requirement.flags
        ? { ...jsonSchema, pattern: undefined }
        : undefined,
  });
  return { title: `content: ${kind}`, ...schema };
}

/** To the loader, a key with no value is absent. */
function withEmptyKeys(schema: JsonSchema): JsonSchema {
  const properties = Object.entries(schema.properties ?? {}).map(([key, value]) => [
    key,
    schema.required?.includes(key) ? value : { anyOf: [value, { type: "null" }] },
  ]);
  return { ...schema, properties: Object.fromEntries(properties) };
}
