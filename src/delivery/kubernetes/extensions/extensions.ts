/** What `parameters.kubernetes` adds to an export. */
import * as v from "valibot";
import { type Data, entriesOf, isList, isMapping } from "../../../base/data.ts";
import { ContentError, type Diagnostic, error, warning } from "../../../base/diagnostics/diagnostic.ts";
import { childAt } from "../../../model/migrations/migration.ts";
import { nameOf } from "../names.ts";
import { identityOf, type KubernetesObject } from "../objects.ts";
import {
  type Account,
  binding,
  boundRole,
  grant,
  READ,
  type Right,
  serviceAccount,
  sorted,
} from "../rbac.ts";
import { resourceOf } from "../resources.ts";
import {
  type Extensions,
  extensionsSchema,
  type ManagedResource,
  type Role,
  type Watched,
} from "./schema.ts";

export type { Extensions };

const ESPEJOTE = "espejote.io/v1alpha1";

export function parameterError(path: readonly unknown[], message: string): Diagnostic {
  return error("kubernetes-parameter", `the parameter ${["kubernetes", ...path].join(":")}: ${message}`);
}

/** `parameters` is a product's whole tree of them, merged. */
export function extensionsOf(parameters: Data | undefined): Extensions {
  const result = v.safeParse(extensionsSchema, plain(childAt(parameters, "kubernetes") ?? {}));
  if (result.success) return result.output;
  throw new ContentError(
    ...result.issues.map(({ path = [], message }) =>
      parameterError(
        path.map(({ key }) => key),
        message,
      ),
    ),
  );
}

function plain(data: Data): unknown {
  if (isList(data)) return data.map(plain);
  return isMapping(data)
    ? Object.fromEntries(entriesOf(data).map(([key, item]) => [key, plain(item)]))
    : data;
}

/** The libraries and managed resources, with their accounts and rights. Only Espejote can run them. */
export function extensionObjects(extensions: Extensions): {
  objects: KubernetesObject[];
  warnings: Diagnostic[];
} {
  const { namespace, libraryNamespace } = extensions;
  const warnings: Diagnostic[] = [];
  const libraries = placed(extensions.jsonnetLibraries, libraryNamespace ?? namespace, ["jsonnetLibraries"]);
  const all = [
    ...libraries.map(({ place, value: { metadata, spec } }) => ({
      apiVersion: ESPEJOTE,
      kind: "JsonnetLibrary",
      metadata: { ...place, ...metadata },
      spec,
    })),
    ...placed(extensions.managedResources, namespace, ["managedResources"]).flatMap((entry) =>
      managedResourceObjects(entry, warnings),
    ),
  ];
  // Several resources may share an account.
  return { objects: [...new Map(all.map((object) => [identityOf(object), object])).values()], warnings };
}

interface Place {
  readonly name: string;
  readonly namespace: string;
}

interface Entry<T> {
  readonly path: readonly string[];
  readonly place: Place;
  readonly value: T;
}

function placeOf(key: string, home: string): Place {
  const slash = key.indexOf("/");
  return { name: key.slice(slash + 1), namespace: slash < 0 ? home : key.slice(0, slash) };
}

function placed<T>(entries: Readonly<Record<string, T>>, home: string, above: readonly string[]): Entry<T>[] {
  return Object.entries(entries).map(([key, value]) => {
    if (Object.hasOwn(entries, `${home}/${key}`))
      throw new ContentError(parameterError([...above, key], `names the same object as "${home}/${key}"`));
    return { path: [...above, key], place: placeOf(key, home), value };
  });
}

function managedResourceObjects(entry: Entry<ManagedResource>, warnings: Diagnostic[]): KubernetesObject[] {
  const { place, value } = entry;
  const { triggers, context, serviceAccountRef, ...rest } = value.spec;
  const account = {
    name: serviceAccountRef?.name ?? nameOf("espejote", place.name),
    namespace: place.namespace,
  };
  const watches = [
    ...triggers.flatMap(({ watchResource }) => watchResource ?? []),
    ...context.map(({ resource }) => resource),
  ];
  const reads = watches.map((watched) => rightToRead(watched, entry, warnings));
  checkTriggers(entry);
  const spec = {
    serviceAccountRef: { name: account.name },
    triggers: triggers.map((trigger) =>
      trigger.watchResource ? { ...trigger, watchResource: withoutHints(trigger.watchResource) } : trigger,
    ),
    context: context.map((item) => ({ ...item, resource: withoutHints(item.resource) })),
    ...rest,
  };
  return [
    serviceAccount(account),
    ...grant(account, reads, ["read", place.name]),
    ...declaredRights(account, entry),
    { apiVersion: ESPEJOTE, kind: "ManagedResource", metadata: { ...place, ...value.metadata }, spec },
  ];
}

/** Lists concatenate across levels, so a name is easily given twice. */
function checkTriggers({ path, value: { spec } }: Entry<ManagedResource>): void {
  for (const key of ["triggers", "context"] as const) {
    const twice = spec[key].map(({ name }) => name).find((name, index, names) => names.indexOf(name) < index);
    if (twice) throw new ContentError(parameterError([...path, "spec", key], `has "${twice}" twice`));
  }
  for (const [index, { watchContextResource: watched }] of spec.triggers.entries())
    if (watched && !spec.context.some(({ name }) => name === watched.name))
      throw new ContentError(
        parameterError([...path, "spec", "triggers", index], `no context is named "${watched.name}"`),
      );
}

function withoutHints(watched: Watched): object {
  return Object.fromEntries(Object.entries(watched).filter(([key]) => !key.startsWith("_")));
}

/** To Espejote, no namespace means the resource's own, and an empty one means all. */
function rightToRead(
  watched: Watched,
  { path, place }: Entry<ManagedResource>,
  warnings: Diagnostic[],
): Right {
  const { group, plural, namespaced, guessed } = resourceOf(watched);
  const isNamespaced = watched._namespaced ?? (namespaced || (guessed && watched.namespace !== undefined));
  if (guessed && watched._namespaced === undefined) {
    const { message } = parameterError(path, `the kind ${watched.kind} is not known`);
    const guess = `the ${isNamespaced ? "namespaced" : "cluster-wide"} resource "${watched._resource ?? plural}"`;
    warnings.push(
      warning("kubernetes-guess", message, undefined, [
        `its rights assume ${guess}: set _namespaced, and _resource if that name is wrong`,
      ]),
    );
  }
  const namespace =
    isNamespaced && watched.namespace !== "" ? (watched.namespace ?? place.namespace) : undefined;
  return { group, plural: watched._resource ?? plural, namespace, name: watched.name, verbs: READ };
}

function declaredRights(
  account: Account,
  { path, place, value }: Entry<ManagedResource>,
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
    ...placed(value._roles, place.namespace, [...path, "_roles"]).flatMap((role) =>
      create(role.place.name, role.place.namespace, role.value),
    ),
    ...Object.entries(value._clusterRoles).flatMap(([name, role]) => create(name, undefined, role)),
    ...value._roleBindings
      .map((key) => placeOf(key, place.namespace))
      .map(({ name, namespace }) => binding(account, ["binding", name], namespace, { kind: "Role", name })),
    ...value._clusterRoleBindings.map((name) =>
      binding(account, ["binding", name], undefined, { kind: "ClusterRole", name }),
    ),
  ];
}
