/** Writes the Kubernetes steps of changelog records as Argo CD hooks, which run before anything else is synced. */
import { type Fields, isFields } from "../../base/data.ts";
import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { platformTextOf, stepsOf, type UpgradeStep } from "../../compiler/render/upgrades.ts";
import { Platforms } from "../../compiler/resolve/platforms.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { formatExpression } from "../../model/applicability/expression.ts";
import { type KubernetesStep, within } from "../../model/content.ts";
import { valueAt } from "../../model/migrations/migration.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { ClusterFacts } from "./cluster/facts.ts";
import { fieldsOf, readDocuments } from "./fixes/documents.ts";
import { Unexportable } from "./go-template.ts";
import { annotationsOf, type ExportName, labelsOf } from "./marks.ts";
import { nameOf } from "./names.ts";
import type { KubernetesObject } from "./objects.ts";
import { grant, type Right, type ServiceAccount, serviceAccount } from "./rbac.ts";

export interface UpgradeHook {
  /** `COMPONENT/RECORD`. */
  readonly step: string;
  /** The condition of the step, if the facts leave it open. */
  readonly assumed?: string;
  readonly file: string;
  readonly objects: readonly KubernetesObject[];
}

/** The hooks of the components that have any of `rules`, oldest first within each component. */
export function upgradeHooks(
  resolution: Resolution,
  rules: ReadonlySet<string>,
  facts: ClusterFacts,
  owner: ExportName & { readonly namespace: string },
): UpgradeHook[] {
  const components = resolution.sources.components.filter((each) => each.rules.some((id) => rules.has(id)));
  return components.flatMap((component) =>
    stepsOf(resolution, component)
      .flatMap((step) => (step.upgrade.kubernetes ? { step, wanted: step.upgrade.kubernetes } : []))
      .flatMap(({ step, wanted }, position): UpgradeHook[] => {
        const condition = conditionOf(resolution, step, facts);
        if (condition === false) return [];
        const job = jobOf(resolution, step, wanted);
        const id = `${component.name}/${step.record.id}`;
        const assumed = condition === true ? undefined : condition;
        const given = valueAt(job, ["metadata", "namespace"]);
        const account = {
          name: nameOf("upgrade", component.name, step.record.id, owner.product),
          namespace: typeof given === "string" ? given : owner.namespace,
          labels: labelsOf(owner),
          annotations: annotationsOf({ upgrade: id, assumes: assumed }),
        };
        const objects = hookObjects(job, account, rightsOf(wanted), position);
        return [{ step: id, assumed, file: `05-${account.name}`, objects }];
      }),
  );
}

function conditionOf(resolution: Resolution, step: UpgradeStep, facts: ClusterFacts): boolean | string {
  const { session, sources } = resolution;
  const text = platformTextOf(resolution, step);
  if (text === undefined) return `${step.component.name} has reached ${step.record.version}`;
  const reported = session.diagnostics.length;
  const [platform] = new Platforms(session, sources).resolve([
    { text, origin: within(step.origin, "version") },
  ]);
  if (!platform) throw new ContentError(...session.diagnostics.slice(reported));
  const verdict = facts.decide(platform.expression);
  return typeof verdict === "boolean" ? verdict : formatExpression(verdict);
}

function jobOf(
  { session }: Resolution,
  { origin }: UpgradeStep,
  { job, image, script }: KubernetesStep,
): Fields {
  if (job === undefined) return jobForScript(image ?? "", script ?? "");
  try {
    const [only, ...others] = readDocuments(job, "the Job");
    if (only?.apiVersion !== "batch/v1" || only.kind !== "Job" || others.length > 0)
      throw new Unexportable("expected one Job of batch/v1; Argo CD deletes a hook before each run");
    const pod = valueAt(only, ["spec", "template", "spec"]);
    if (!isFields(pod) || !pod.containers)
      throw new Unexportable("the Job has no spec.template.spec.containers");
    if (pod.serviceAccountName ?? pod.serviceAccount)
      throw new Unexportable('the export gives the Job its service account: say what it needs in "rights"');
    return only;
  } catch (cause) {
    if (!(cause instanceof Unexportable)) throw cause;
    const place = placeOf(session, within(origin, "upgrade", "kubernetes", "job"), "key");
    throw new ContentError(errorAt(place, "upgrade", cause.message));
  }
}

function jobForScript(image: string, script: string): Fields {
  const container = {
    name: "upgrade",
    image,
    // In a command, Kubernetes turns `$$` into `$`, and `$(NAME)` into a variable's value.
    command: ["/bin/sh", "-ec", script.replace(/\$(?=[$(])/g, () => "$$")],
    securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } },
  };
  // Without a deadline, an image that cannot be pulled would hold up the sync for good.
  return {
    spec: { activeDeadlineSeconds: 3600, backoffLimit: 2, template: { spec: { containers: [container] } } },
  };
}

function rightsOf({ rights }: KubernetesStep): Right[] {
  return rights.flatMap(({ apiGroups, resources, resourceNames = [undefined], namespace, verbs }) =>
    apiGroups.flatMap((group) =>
      resources.flatMap((plural) => resourceNames.map((name) => ({ group, plural, namespace, name, verbs }))),
    ),
  );
}

/**
 * The rights are hooks too, one wave before their Job: ordinary objects come only after the hooks have finished. Argo CD
 * deletes them all once the sync has succeeded, and moves the namespace ahead of them by itself.
 */
function hookObjects(
  job: Fields,
  account: ServiceAccount,
  rights: readonly Right[],
  position: number,
): KubernetesObject[] {
  const inWave = (wave: number): ServiceAccount => ({
    ...account,
    annotations: {
      ...account.annotations,
      "argocd.argoproj.io/hook": "PreSync",
      "argocd.argoproj.io/hook-delete-policy": "BeforeHookCreation,HookSucceeded",
      "argocd.argoproj.io/sync-wave": String(wave),
    },
  });
  const [before, during] = [inWave(2 * position), inWave(2 * position + 1)];
  const given = fieldsOf(job.metadata) as Partial<ServiceAccount>;
  const template = fieldsOf(fieldsOf(job.spec).template);
  const pod = { restartPolicy: "Never", ...fieldsOf(template.spec), serviceAccountName: account.name };
  return [
    serviceAccount(before),
    ...grant(before, rights, ["upgrade"]),
    {
      apiVersion: "batch/v1",
      kind: "Job",
      metadata: {
        ...during,
        labels: { ...given.labels, ...during.labels },
        annotations: { ...given.annotations, ...during.annotations },
      },
      spec: { ...fieldsOf(job.spec), template: { ...template, spec: pod } },
    },
  ];
}
