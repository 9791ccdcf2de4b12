import * as v from "valibot";
import { text } from "./scalars.ts";

const filled = v.pipe(text, v.regex(/\S/, "this cannot be empty"));

/** What the scanner fetches from the cluster, and the name by which the expression reads it. */
const inputSchema = v.strictObject({
  name: v.pipe(
    text,
    v.regex(
      /^[A-Za-z_]\w*$/,
      (issue) => `${issue.received} is no name in CEL: use letters, digits and "_", and no digit first`,
    ),
  ),
  kubernetes_input_spec: v.strictObject({
    group: v.optional(text),
    api_version: filled,
    resource: filled,
    resource_name: v.optional(text),
    resource_namespace: v.optional(text),
  }),
});

/** The keys of a check in CEL. Each may stand in a rule's `cel/shared.yml` or in its `rule.yml`. */
export const celCheckSchema = v.strictObject({
  check_type: v.optional(v.picklist(["Platform", "Node"])),
  failure_reason: v.optional(text),
  expression: v.optional(filled),
  inputs: v.optional(v.pipe(v.array(inputSchema, "expected a list"), v.nonEmpty("expected an input"))),
});

export type CelCheck = v.InferOutput<typeof celCheckSchema>;
