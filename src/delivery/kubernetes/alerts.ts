/** The PrometheusRule that tells when enforcement fails. */
import { own } from "../../base/data.ts";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { type Locator, parameterError } from "./extensions/places.ts";
import type { Extensions } from "./extensions/schema.ts";
import type { KubernetesObject, Metadata } from "./objects.ts";
import { sorted } from "./rbac.ts";

type AlertRule = Extensions["alerts"][string]["rule"];
export type Enforcer = "espejote" | "resource-locker";

const labels = { severity: "warning" };

/**
 * Retries back off to one in 17 minutes, so the window is longer; `for` is longer still, so one error is
 * not enough.
 */
const keepsFailing = (counter: string, by: string): AlertRule => ({
  expr: `sum by (${by}) (increase(${counter}[20m])) > 0`,
  for: "25m",
  labels,
});

function defaultAlerts(namespaces: readonly string[]): Record<Enforcer, Record<string, AlertRule>> {
  const ours = `{exported_namespace=~"${sorted(namespaces).join("|")}"}`;
  const resource = "The ManagedResource {{ $labels.exported_namespace }}/{{ $labels.managedresource }}";
  // Resource Locker has no metrics of its own, but runs one controller for each patch and each object.
  const lockers = '{controller=~"resourcelocker|patch-reconciler_.+|controller_locked_object_.+"}';
  return {
    espejote: {
      ComplianceEnforcementNotReady: {
        expr: `espejote_managedresource_status_ready${ours} == 0`,
        for: "10m",
        labels,
        annotations: {
          summary: "A setting is not being enforced",
          description: `${resource} is not ready. Its status and events give the cause.`,
        },
      },
      ComplianceEnforcementFailing: {
        ...keepsFailing(`espejote_reconcile_errors_total${ours}`, "exported_namespace, managedresource"),
        annotations: {
          summary: "A setting cannot be applied",
          description: `${resource} keeps failing. Its events give the cause.`,
        },
      },
    },
    "resource-locker": {
      ComplianceEnforcementFailing: {
        ...keepsFailing(`controller_runtime_reconcile_errors_total${lockers}`, "controller"),
        annotations: {
          summary: "A setting cannot be applied",
          description:
            "The controller {{ $labels.controller }} keeps failing. The ResourceLocker's status gives the cause.",
        },
      },
    },
  };
}

/** One PrometheusRule, or none if every alert is disabled. `namespaces` are those that hold the enforcer's objects. */
export function alertObjects(
  enforcer: Enforcer,
  metadata: Metadata,
  namespaces: readonly string[],
  settings: Extensions["alerts"],
  locate: Locator,
): KubernetesObject[] {
  const all = defaultAlerts(namespaces);
  const known = Object.values(all).flatMap((alerts) => Object.keys(alerts));
  for (const [name, { rule }] of Object.entries(settings))
    if (!known.includes(name) && !rule.expr) {
      const message = "is not a default alert, so it needs rule:expr";
      throw new ContentError(parameterError(locate, ["alerts", name], message, didYouMean(name, known)));
    }

  const rules = sorted([...known, ...Object.keys(settings)]).flatMap((alert) => {
    const { enabled = true, rule: given } = own(settings, alert) ?? {};
    const base = own(all[enforcer], alert);
    const rule = {
      alert,
      ...base,
      ...given,
      labels: { ...base?.labels, ...given?.labels },
      annotations: { ...base?.annotations, ...given?.annotations },
    };
    // A setting for the other enforcer's alert leaves no expression here.
    return enabled && rule.expr ? [rule] : [];
  });
  if (rules.length === 0) return [];
  const spec = { groups: [{ name: metadata.name, rules }] };
  return [{ apiVersion: "monitoring.coreos.com/v1", kind: "PrometheusRule", metadata, spec }];
}
