import * as v from "valibot";
import { LOCKOUT } from "../warnings.ts";
import { entries, fields, flag, id, listOf, text, textList, uri, xmlText } from "./scalars.ts";

export const SEVERITIES = ["unknown", "info", "low", "medium", "high"] as const;

const WARNING_CATEGORIES = [
  "general",
  "functionality",
  "performance",
  "hardware",
  "legal",
  "regulatory",
  "management",
  "audit",
  "dependency",
  LOCKOUT,
] as const;

const warnings = listOf(
  v.pipe(
    v.record(v.picklist(WARNING_CATEGORIES), text),
    v.maxEntries(1, "give each warning its own list item"),
  ),
);

/** `false` leaves the file out of the build. */
export const complete = { documentation_complete: v.optional(flag) };

const applicability = { platform: v.optional(text), platforms: textList };
const links = { requires: listOf(id), conflicts: listOf(id) };

export const templateUseSchema = v.object({
  name: id,
  vars: v.optional(fields, {}),
  backends: v.optional(v.record(v.string(), flag), {}),
});

const ruleKeys = {
  title: text,
  description: text,
  rationale: text,
  severity: v.picklist(SEVERITIES),
  identifiers: v.optional(v.record(v.string(), text), {}),
  references: v.optional(
    v.record(v.string(), v.union([xmlText, v.array(xmlText)], "expected text or a list")),
    {},
  ),
  ...applicability,
  ...links,
  warnings,
  template: v.optional(templateUseSchema),
  ocil: v.optional(text),
  ocil_clause: v.optional(text),
  oval_external_content: v.optional(
    v.pipe(
      uri,
      v.url("expected a URL"),
      v.regex(/^(https?:\/\/|file:)/, "the scanner fetches only http, https and file URLs"),
    ),
  ),
  // Text for STIG spreadsheets, which is no part of a data stream.
  fixtext: v.optional(text),
  checktext: v.optional(text),
  vuldiscussion: v.optional(text),
  srg_requirement: v.optional(text),
};

/** The rule's keys, all optional and without defaults, so that a variant inherits each key that it leaves out. */
const overrides = Object.fromEntries(
  Object.entries(ruleKeys).map(([key, schema]) => [
    key,
    v.optional("wrapped" in schema ? schema.wrapped : schema),
  ]),
) as unknown as { [Key in keyof typeof ruleKeys]: v.OptionalSchema<(typeof ruleKeys)[Key], undefined> };

export const variantSchema = v.strictObject({
  ...overrides,
  id,
  platform_for: v.optional(v.record(v.string(), text)),
  template: v.optional(v.object({ ...templateUseSchema.entries, name: v.optional(id) })),
});

export const ruleSchema = v.strictObject({
  ...complete,
  ...ruleKeys,
  formerly: listOf(id),
  polymorphism: v.optional(v.picklist(["split", "merged"])),
  variants: v.optional(v.pipe(v.array(variantSchema, "expected a list"), v.nonEmpty("expected a variant"))),
  // A check in CEL is for another scanner.
  check_type: v.optional(text),
  failure_reason: v.optional(text),
  expression: v.optional(text),
  inputs: v.optional(v.array(v.unknown())),
});

export const groupSchema = v.strictObject({
  ...complete,
  title: text,
  description: v.optional(text, ""),
  ...applicability,
  ...links,
  warnings,
});

export const variableSchema = v.strictObject({
  ...complete,
  title: text,
  description: text,
  type: v.picklist(["string", "number", "boolean"]),
  operator: v.optional(
    v.picklist([
      "equals",
      "not equal",
      "greater than",
      "less than",
      "greater than or equal",
      "less than or equal",
      "pattern match",
    ]),
    "equals",
  ),
  interactive: v.optional(flag, false),
  options: v.pipe(entries, v.nonEmpty("a variable needs at least one option")),
  warnings,
});

export const status = v.picklist(["draft", "interim", "accepted", "deprecated", "incomplete"]);

export const benchmarkSchema = v.strictObject({
  ...complete,
  title: text,
  status: v.optional(status, "draft"),
  description: v.optional(text, ""),
  notice: v.optional(
    v.strictObject({
      id: v.pipe(id, v.regex(/^\D/, "the id of a notice cannot start with a digit")),
      description: text,
    }),
  ),
  "front-matter": v.optional(text),
  "rear-matter": v.optional(text),
  version: v.optional(text),
});
