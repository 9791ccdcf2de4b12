/** The shape of `parameters.kubernetes`. Null stands for absence, as that is how a level takes something away. */
import * as v from "valibot";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { isLabel, isSubdomain } from "../names.ts";

type SchemaOf<T> = v.GenericSchema<unknown, T>;

const text = v.pipe(v.string("expected text"), v.nonEmpty("cannot be empty"));
const flag = v.boolean("expected true or false");
const list = <S extends v.GenericSchema>(item: S): SchemaOf<v.InferOutput<S>[]> =>
  v.array(item, "expected a list");

/** Valibot takes a list for an object. */
const mapping: SchemaOf<Record<string, unknown>> = v.custom<Record<string, unknown>>(
  (input) => typeof input === "object" && input !== null && !Array.isArray(input),
  "expected a mapping",
);

const open = <E extends v.ObjectEntries>(
  entries: E,
): SchemaOf<v.InferOutput<v.LooseObjectSchema<E, undefined>>> =>
  v.pipe(mapping, v.looseObject(entries, "is missing"));

const closed = <E extends v.ObjectEntries>(
  entries: E,
): SchemaOf<v.InferOutput<v.StrictObjectSchema<E, undefined>>> =>
  v.pipe(
    mapping,
    v.strictObject(entries, ({ expected, input }) =>
      expected === "never"
        ? ["is not a known key", ...didYouMean(String(input), Object.keys(entries))].join("; ")
        : "is missing",
    ),
  );

/** An entry that is null has been removed. */
const named = <S extends v.GenericSchema>(
  key: v.GenericSchema<string>,
  value: S,
): SchemaOf<Record<string, v.InferOutput<S>>> =>
  v.pipe(
    mapping,
    v.transform((input) => Object.fromEntries(Object.entries(input).filter(([, item]) => item !== null))),
    v.record(key, value),
  );

const namespace = v.pipe(
  text,
  v.check(isLabel, 'expected a namespace: up to 63 lower-case letters, digits and "-"'),
);

const qualified = (isName: (name: string) => boolean): v.GenericSchema<string> =>
  v.pipe(
    text,
    v.check((key) => {
      const slash = key.indexOf("/");
      return (slash < 0 || isLabel(key.slice(0, slash))) && isName(key.slice(slash + 1));
    }, "expected NAME or NAMESPACE/NAME, with names that Kubernetes allows"),
  );

const isRoleName = (name: string): boolean => /^[^/%]+$/.test(name);
const objectKey = qualified(isSubdomain);
const roleKey = qualified(isRoleName);
const clusterRoleKey = v.pipe(text, v.check(isRoleName, "expected a name without a namespace"));

const strings = named(
  text,
  v.pipe(v.union([v.string(), v.number(), v.boolean()], "expected text"), v.transform(String)),
);
const metadata = v.optional(closed({ labels: v.optional(strings), annotations: v.optional(strings) }));

const rule = v.pipe(
  closed({
    apiGroups: v.optional(list(v.string("expected text"))),
    resources: v.optional(list(text)),
    resourceNames: v.optional(
      v.pipe(list(text), v.nonEmpty("is empty, which Kubernetes would take for every name")),
    ),
    nonResourceURLs: v.optional(list(text)),
    verbs: list(text),
  }),
  v.check(
    ({ apiGroups, resources, nonResourceURLs }) =>
      nonResourceURLs ? !apiGroups && !resources : Boolean(apiGroups?.length && resources),
    "expected apiGroups and resources, or else nonResourceURLs",
  ),
);

const listedRules = list(
  v.pipe(
    rule,
    v.check(
      ({ verbs }) => verbs.length > 0,
      "has no verbs; to take a verb from a lower level's rule, make rules a mapping of named rules",
    ),
  ),
);
const namedRules = v.pipe(
  named(text, rule),
  v.transform((rules) => Object.values(rules)),
);
const role = closed({
  rules: v.nullish(
    v.lazy((input) => (Array.isArray(input) ? listedRules : namedRules)),
    [],
  ),
});

const watched = closed({
  apiVersion: text,
  kind: text,
  name: v.optional(text),
  namespace: v.optional(v.lazy((input) => (input === "" ? v.literal("") : namespace))),
  labelSelector: v.optional(mapping),
  matchNames: v.optional(list(text)),
  ignoreNames: v.optional(list(text)),
  stripManagedFields: v.optional(flag),
  _resource: v.optional(text),
  _namespaced: v.optional(flag),
});

const goDuration = v.pipe(
  text,
  v.regex(/^(\d+(\.\d+)?(ns|us|ms|s|m|h))+$/, "expected a duration, such as 10s or 1h30m"),
);

const trigger = closed({
  name: text,
  interval: v.optional(goDuration),
  watchResource: v.optional(watched),
  watchContextResource: v.optional(closed({ name: text })),
});

const managedResource = closed({
  metadata,
  spec: closed({
    template: text,
    triggers: v.nullish(list(trigger), []),
    context: v.nullish(list(closed({ name: text, resource: watched })), []),
    serviceAccountRef: v.nullish(
      closed({ name: v.pipe(text, v.check(isSubdomain, "expected a name that Kubernetes allows")) }),
    ),
    applyOptions: v.optional(open({ force: v.optional(flag) })),
    cacheSyncTimeout: v.optional(goDuration),
  }),
  _roles: v.nullish(named(roleKey, role), {}),
  _clusterRoles: v.nullish(named(clusterRoleKey, role), {}),
  _roleBindings: v.nullish(list(roleKey), []),
  _clusterRoleBindings: v.nullish(list(clusterRoleKey), []),
});

const promDuration = v.pipe(text, v.regex(/^(\d+(ms|[ywdhms]))+$/, "expected a duration, such as 10m"));

const alert = closed({
  enabled: v.nullish(flag, true),
  rule: v.nullish(
    closed({
      expr: v.optional(text),
      for: v.optional(promDuration),
      keep_firing_for: v.optional(promDuration),
      labels: v.optional(strings),
      annotations: v.optional(strings),
    }),
    {},
  ),
});

const declaredObject = open({
  apiVersion: text,
  kind: text,
  metadata: closed({
    name: text,
    namespace: v.nullish(namespace),
    labels: v.nullish(strings),
    annotations: v.nullish(strings),
  }),
});

export const extensionsSchema = closed({
  namespace: v.nullish(namespace, "content-enforcement"),
  libraryNamespace: v.nullish(namespace),
  resources: v.nullish(named(text, declaredObject), {}),
  patches: v.nullish(named(text, declaredObject), {}),
  managedResources: v.nullish(named(objectKey, managedResource), {}),
  jsonnetLibraries: v.nullish(
    named(objectKey, closed({ metadata, spec: closed({ data: named(text, v.string("expected text")) }) })),
    {},
  ),
  alerts: v.nullish(
    named(v.pipe(text, v.regex(/^[A-Za-z_]\w*$/, 'expected a name of letters, digits and "_"')), alert),
    {},
  ),
});

export type Extensions = v.InferOutput<typeof extensionsSchema>;
export type ManagedResource = v.InferOutput<typeof managedResource>;
export type WatchedResource = v.InferOutput<typeof watched>;
export type Role = v.InferOutput<typeof role>;
