import { ContentError, type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { alertObjects, type Enforcer } from "../alerts.ts";
import { type ExportName, withLabels } from "../marks.ts";
import { nameOf } from "../names.ts";
import { describeObject, identityOf, type KubernetesObject } from "../objects.ts";
import { extensionObjects, type Extensions } from "./extensions.ts";
import { type Locator, parameterError } from "./places.ts";

/** The files of an export that come from parameters. `generated` is what the fixes gave. */
export function extensionManifests(
  extensions: Extensions,
  options: ExportName & { readonly enforce: Enforcer },
  generated: readonly KubernetesObject[],
  locate: Locator,
): { manifests: [string, KubernetesObject[]][]; warnings: Diagnostic[] } {
  const { product, enforce } = options;
  const { namespace, alerts } = extensions;
  let { objects, warnings } = extensionObjects(extensions, locate);
  if (enforce !== "espejote" && objects.length > 0) {
    const message = "managedResources and jsonnetLibraries are left out, as only Espejote can run them";
    const section =
      Object.keys(extensions.managedResources).length > 0 ? "managedResources" : "jsonnetLibraries";
    [objects, warnings] = [[], [warning("kubernetes-parameter", message, locate([section]))]];
  }
  const taken = new Set(generated.map(identityOf));
  const duplicate = objects.find((object) => taken.has(identityOf(object)));
  if (duplicate)
    throw new ContentError(
      parameterError(locate, ["managedResources"], `a fix already has the ${describeObject(duplicate)}`),
    );

  const resourceNamespaces = objects.flatMap(({ kind, metadata }) =>
    kind === "ManagedResource" ? (metadata.namespace ?? []) : [],
  );
  const metadata = { name: nameOf("enforcement", product), namespace };
  const files = {
    "10-parameters": objects,
    "20-alerts": alertObjects(enforce, metadata, [namespace, ...resourceNamespaces], alerts, locate),
  };
  const manifests = Object.entries(files)
    .filter(([, held]) => held.length > 0)
    .map(([name, held]): [string, KubernetesObject[]] => [
      name,
      held.map((object) => withLabels(object, options)),
    ]);
  return { manifests, warnings };
}
