/** What `parameters.kubernetes` adds to an export. */
import * as v from "valibot";
import { type Data, withoutMaps } from "../../../base/data.ts";
import { ContentError, type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { childAt } from "../../../model/migrations/migration.ts";
import { nameOf } from "../names.ts";
import { identityOf, type KubernetesObject } from "../objects.ts";
import {
  type ServiceAccount,
  binding,
  boundRole,
  grant,
  READ,
  type Right,
  serviceAccount,
  sorted,
} from "../rbac.ts";
import { resourceOf } from "../resources.ts";
import { type Locator, parameterError } from "./places.ts";
import {
  type Extensions,
  extensionsSchema,
  type ManagedResource,
  type Role,
  type WatchedResource,
} from "./schema.ts";

export type { Extensions };

const ESPEJOTE = "espejote.io/v1alpha1";

/** `parameters` is a product's whole tree of them, merged. */
export function extensionsOf(parameters: Data | undefined, locate: Locator): Extensions {
  const result = v.safeParse(extensionsSchema, withoutMaps(childAt(parameters, "kubernetes") ?? {}));
  if (result.success) return result.output;
  throw new ContentError(
    ...result.issues.map(({ path = [], message }) =>
      parameterError(
        locate,
        path.map(({ key }) => (typeof key === "number" ? key : String(key))),
        message,
      ),
    ),
  );
}

/** The libraries and managed resources, with their accounts and rights. Only Espejote can run them. */
export function extensionObjects(
  extensions: Extensions,
  locate: Locator,
): {
  objects: KubernetesObject[];
  warnings: Diagnostic[];
} {
  const { namespace, libraryNamespace } = extensions;
  const warnings: Diagnostic[] = [];
  const libraries = namedParameters(
    extensions.jsonnetLibraries,
    libraryNamespace ?? namespace,
    ["jsonnetLibraries"],
    locate,
  );
  const all = [
    ...libraries.map(({ place, value: { metadata, spec } }) => ({
      apiVersion: ESPEJOTE,
      kind: "JsonnetLibrary",
      metadata: { ...place, ...metadata },
      spec,
    })),
    ...namedParameters(extensions.managedResources, namespace, ["managedResources"], locate).flatMap(
      (parameter) => managedResourceObjects(parameter, warnings),
    ),
  ];
  // Several resources may share an account.
  return { objects: [...new Map(all.map((object) => [identityOf(object), object])).values()], warnings };
}

interface ObjectName {
  readonly name: string;
  readonly namespace: string;
}

interface NamedParameter<T> {
  readonly path: readonly string[];
  readonly place: ObjectName;
  readonly value: T;
  readonly locate: Locator;
}

function objectNameOf(key: string, defaultNamespace: string): ObjectName {
  const slash = key.indexOf("/");
  return { name: key.slice(slash + 1), namespace: slash < 0 ? defaultNamespace : key.slice(0, slash) };
}

function namedParameters<T>(
  entries: Readonly<Record<string, T>>,
  defaultNamespace: string,
  above: readonly string[],
  locate: Locator,
): NamedParameter<T>[] {
  return Object.entries(entries).map(([key, value]) => {
    if (Object.hasOwn(entries, `${defaultNamespace}/${key}`))
      throw new ContentError(
        parameterError(locate, [...above, key], `names the same object as "${defaultNamespace}/${key}"`),
      );
    return { path: [...above, key], place: objectNameOf(key, defaultNamespace), value, locate };
  });
}

function managedResourceObjects(
  parameter: NamedParameter<ManagedResource>,
  warnings: Diagnostic[],
): KubernetesObject[] {
  const { place, value } = parameter;
  const { triggers, context, serviceAccountRef, ...rest } = value.spec;
  const account = {
    name: serviceAccountRef?.name ?? nameOf("espejote", place.name),
    namespace: place.namespace,
  };
  const watches = [
    ...triggers.flatMap(({ watchResource }) => watchResource ?? []),
    ...context.map(({ resource }) => resource),
  ];
  const reads = watches.map((watched) => rightToRead(watched, parameter, warnings));
  checkTriggers(parameter);
  const spec = {
    serviceAccountRef: { name: account.name },
    triggers: triggers.map((trigger) =>
      trigger.watchResource ? { ...trigger, watchResource: withoutOurKeys(trigger.watchResource) } : trigger,
    ),
    context: context.map((item) => ({ ...item, resource: withoutOurKeys(item.resource) })),
    ...rest,
  };
  return [
    serviceAccount(account),
    ...grant(account, reads, ["read", place.name]),
    ...declaredRights(account, parameter),
    { apiVersion: ESPEJOTE, kind: "ManagedResource", metadata: { ...place, ...value.metadata }, spec },
  ];
}

/** Lists concatenate across levels, so a name is easily given twice. */
function checkTriggers({ path, value: { spec }, locate }: NamedParameter<ManagedResource>): void {
  for (const key of ["triggers", "context"] as const) {
    const twice = spec[key].map(({ name }) => name).find((name, index, names) => names.indexOf(name) < index);
    if (twice) throw new ContentError(parameterError(locate, [...path, "spec", key], `has "${twice}" twice`));
  }
  for (const [index, { watchContextResource: watched }] of spec.triggers.entries())
    if (watched && !spec.context.some(({ name }) => name === watched.name))
      throw new ContentError(
        parameterError(locate, [...path, "spec", "triggers", index], `no context is named "${watched.name}"`),
      );
}

function withoutOurKeys(watched: WatchedResource): object {
  return Object.fromEntries(Object.entries(watched).filter(([key]) => !key.startsWith("_")));
}

/** To Espejote, no namespace means the resource's own, and an empty one means all. */
function rightToRead(
  watched: WatchedResource,
  { path, place, locate }: NamedParameter<ManagedResource>,
  warnings: Diagnostic[],
): Right {
  const { group, plural, namespaced, guessed } = resourceOf(watched);
  const isNamespaced = watched._namespaced ?? (namespaced || (guessed && watched.namespace !== undefined));
  if (guessed && watched._namespaced === undefined) {
    const { message, location } = parameterError(locate, path, `the kind ${watched.kind} is not known`);
    const guess = `the ${isNamespaced ? "namespaced" : "cluster-wide"} resource "${watched._resource ?? plural}"`;
    warnings.push(
      warning("kubernetes-guess", message, location, [
        `its rights assume ${guess}: set _namespaced, and _resource if that name is wrong`,
      ]),
    );
  }
  const namespace =
    isNamespaced && watched.namespace !== "" ? (watched.namespace ?? place.namespace) : undefined;
  return { group, plural: watched._resource ?? plural, namespace, name: watched.name, verbs: READ };
}

function declaredRights(
  account: ServiceAccount,
  { path, place, value, locate }: NamedParameter<ManagedResource>,
): KubernetesObject[] {
  const create = (name: string, namespace: string | undefined, { rules }: Role): KubernetesObject[] => {
    const left = rules
      .filter(
        ({ verbs, resources, nonResourceURLs }) => verbs.length > 0 && (resources ?? nonResourceURLs)?.length,
      )
      .map((rule) => ({ ...rule, verbs: sorted(rule.verbs) }));
    return left.length > 0 ? boundRole(account, ["role", name, place.name], namespace, left) : [];
  };
  return [
    ...namedParameters(value._roles, place.namespace, [...path, "_roles"], locate).flatMap((role) =>
      create(role.place.name, role.place.namespace, role.value),
    ),
    ...Object.entries(value._clusterRoles).flatMap(([name, role]) => create(name, undefined, role)),
    ...value._roleBindings
      .map((key) => objectNameOf(key, place.namespace))
      .map(({ name, namespace }) => binding(account, ["binding", name], namespace, { kind: "Role", name })),
    ...value._clusterRoleBindings.map((name) =>
      binding(account, ["binding", name], undefined, { kind: "ClusterRole", name }),
    ),
  ];
}
