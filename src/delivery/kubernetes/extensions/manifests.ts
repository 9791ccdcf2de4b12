import { ContentError, type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { alertObjects, type Enforcer } from "../alerts.ts";
import { nameOf } from "../names.ts";
import { describeObject, identityOf, type KubernetesObject } from "../objects.ts";
import { extensionObjects, type Extensions, parameterError } from "./extensions.ts";

/** The files of an export that come from parameters. `generated` is what the fixes gave. */
export function extensionManifests(
  extensions: Extensions,
  { product, enforce }: { readonly product: string; readonly enforce: Enforcer },
  generated: readonly KubernetesObject[],
): { manifests: [string, KubernetesObject[]][]; warnings: Diagnostic[] } {
  const { namespace, alerts } = extensions;
  let { objects, warnings } = extensionObjects(extensions);
  if (enforce !== "espejote" && objects.length > 0) {
    const message = "managedResources and jsonnetLibraries are left out, as only Espejote can run them";
    [objects, warnings] = [[], [warning("kubernetes-parameter", message)]];
  }
  const taken = new Set(generated.map(identityOf));
  const duplicate = objects.find((object) => taken.has(identityOf(object)));
  if (duplicate)
    throw new ContentError(
      parameterError(["managedResources"], `a fix already has the ${describeObject(duplicate)}`),
    );

  const resourceNamespaces = objects.flatMap(({ kind, metadata }) =>
    kind === "ManagedResource" ? (metadata.namespace ?? []) : [],
  );
  const metadata = {
    name: nameOf("enforcement", product),
    namespace,
    labels: { "app.kubernetes.io/managed-by": "content" },
  };
  const files = {
    "10-parameters": objects,
    "20-alerts": alertObjects(enforce, metadata, [namespace, ...resourceNamespaces], alerts),
  };
  return { manifests: Object.entries(files).filter(([, held]) => held.length > 0), warnings };
}
