import * as v from "valibot";
import { flag, id, listOf, text, textList } from "./scalars.ts";

/** A path that stays inside its repository, and out of git's own folder. */
export function isInnerPath(path: string): boolean {
  return path.split("/").every((part) => !/^(\.{0,2}|\.git)$|[\\\p{Cc}]/iu.test(part));
}

const innerPath = v.pipe(
  v.string("expected a path"),
  v.check(isInnerPath, "expected a path inside the repository"),
);

const url = v.pipe(
  text,
  v.regex(/^[^-\s][^\p{Cc}]*$/u, "expected a URL"),
  v.check(
    (value) => !/^https?:\/\/[^/]*@|^\w+:\/\/[^/@]*:[^/]*@/i.test(value),
    "a URL must not hold credentials",
  ),
);

const variableName = v.pipe(
  v.string("expected a name"),
  v.regex(/^\w{1,255}$/, 'expected a name of letters, digits and "_"'),
);

export const catalogSchema = v.strictObject({
  url,
  branch: v.optional(v.pipe(text, v.regex(/^\w[\w./-]*$/, "expected the name of a branch")), "main"),
  folder: v.optional(innerPath),
  type: v.optional(v.picklist(["managed", "unmanaged", "external"]), "managed"),
  project: v.optional(text),
});

/** The flags of `content export kubernetes`, for a target that publishes its export. */
export const kubernetesSchema = v.strictObject({
  profile: id,
  enforce: v.picklist(["espejote", "resource-locker"]),
  roles: v.optional(v.pipe(v.array(id, "expected a list"), v.nonEmpty("expected at least one pool")), [
    "master",
    "worker",
  ]),
  ocpVersion: v.optional(text),
  k8sVersion: v.optional(text),
  facts: textList,
  passing: textList,
  skip: textList,
  keep: textList,
  /** Paths of result files, from the tree's root. */
  results: textList,
});

export type KubernetesSettings = v.InferOutput<typeof kubernetesSchema>;

const ciVariableSchema = v.pipe(
  v.strictObject({
    value: v.optional(text),
    fromEnv: v.optional(variableName),
    protected: v.optional(flag),
    masked: v.optional(flag),
  }),
  v.check(
    ({ value, fromEnv }) => (value === undefined) !== (fromEnv === undefined),
    'expected either "value" or "fromEnv"',
  ),
);

export const compilePipelineSchema = v.strictObject({
  enabled: v.optional(flag, false),
  gitlab: v.optional(
    v.strictObject({
      url: v.pipe(url, v.regex(/^https?:\/\//, "expected an HTTP or HTTPS URL")),
      project: text,
    }),
  ),
  image: v.optional(text, "node:20"),
  install: listOf(text),
  command: v.optional(text, "content"),
  ciVariables: v.optional(
    v.record(
      variableName,
      v.union([text, ciVariableSchema], 'expected text, or a mapping with "value" or "fromEnv"'),
    ),
    {},
  ),
  pipelineFiles: v.optional(
    v.record(
      innerPath,
      v.union([v.string(), v.strictObject({ remove: v.null() })], "expected text, or {remove}"),
    ),
    {},
  ),
});
