import * as v from "valibot";
import { complete, status } from "./guide.ts";
import { data, fields, flag, id, listOf, text, textList, xmlText } from "./scalars.ts";

export const profileSchema = v.strictObject({
  ...complete,
  title: text,
  description: text,
  extends: v.optional(id),
  selections: textList,
  filter_rules: v.optional(text),
  hidden: v.optional(flag, false),
  status: v.optional(status),
  metadata: v.optional(fields, {}),
  reference: v.optional(xmlText),
  platform: v.optional(text),
  platforms: textList,
  scanner_type: v.optional(text),
});

const CONTROL_STATUSES = [
  "automated",
  "documentation",
  "does not meet",
  "inherently met",
  "manual",
  "not applicable",
  "partial",
  "pending",
  "planned",
  "supported",
] as const;

const note = v.optional(text);

/** A nested control is checked by the loader when it gets there, which keeps this schema flat. */
export const controlSchema = v.strictObject({
  id: xmlText,
  title: v.optional(text, ""),
  levels: v.optional(v.array(text, "expected a list")),
  status: v.optional(v.picklist(CONTROL_STATUSES), "pending"),
  rules: textList,
  related_rules: textList,
  controls: listOf(data),
  automated: v.optional(v.picklist(["yes", "no", "partially"])),
  tickets: v.optional(v.array(text)),
  description: note,
  rationale: note,
  notes: note,
  original_title: note,
  status_justification: note,
  artifact_description: note,
  mitigation: note,
  fixtext: note,
  check: note,
});

export const policySchema = v.object({
  id,
  title: text,
  policy: note,
  source: note,
  version: note,
  product: v.optional(v.union([v.array(text), text], "expected a product or a list of them")),
  reference_type: note,
  levels: v.optional(v.array(v.object({ id: text, inherits_from: textList })), [{ id: "default" }]),
  controls_dir: note,
  controls: listOf(data),
});

export const controlFileSchema = v.object({ controls: listOf(data) });
