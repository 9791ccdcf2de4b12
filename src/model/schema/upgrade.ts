/** The `upgrade` of a changelog record. */
import * as v from "valibot";
import { listOf, text } from "./scalars.ts";

const names = v.pipe(v.array(text, "expected a list"), v.nonEmpty("cannot be empty"));

const rightSchema = v.strictObject({
  apiGroups: names,
  resources: names,
  resourceNames: v.optional(names),
  namespace: v.optional(v.pipe(text, v.regex(/^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/, "expected a namespace"))),
  verbs: names,
});

const kubernetesSchema = v.pipe(
  v.strictObject({
    image: v.optional(text),
    script: v.optional(text),
    job: v.optional(v.string('expected a Job in a block of text, after "|"')),
    rights: listOf(rightSchema),
  }),
  v.check(
    ({ image, script, job }) => (job === undefined ? Boolean(image && script) : !image && !script),
    'expected "image" and "script", or else "job"',
  ),
);

const languagesSchema = v.pipe(
  v.strictObject({
    bash: v.optional(text),
    ansible: v.optional(v.string('expected tasks in a block of text, after "|"')),
    kubernetes: v.optional(kubernetesSchema),
  }),
  v.check(
    ({ bash, ansible, kubernetes }) =>
      bash !== undefined || (ansible === undefined && kubernetes !== undefined),
    'expected "bash", perhaps with "ansible", or "kubernetes", or both',
  ),
);

export const upgradeSchema = v.pipe(
  v.union([text, languagesSchema], 'expected a Bash script, or a mapping with "bash" or "kubernetes"'),
  v.transform((step) => (typeof step === "string" ? { bash: step } : step)),
);
