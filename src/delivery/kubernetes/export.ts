// `content export kubernetes`: turns a profile's Kubernetes fixes into manifests with which an operator keeps them
// in place.
//
// 1. cluster/ has what is known of the cluster: its versions, facts and scan results.
// 2. fixes/ chooses the fixes that it needs, and reads each into demands on objects. fields/ checks those objects.
//    extensions/ adds what the tree's parameters declare.
// 3. conflicts.ts refuses demands that disagree, and merge.ts joins the others.
// 4. espejote.ts or resource-locker.ts wraps each object for its operator, with the rights that rbac.ts works out.
// 5. upgrade-hooks.ts adds the steps of changelog records, and export-files.ts writes the folder.
import { resolve } from "node:path";
import { ContentError, UsageError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { Compiler } from "../../compiler/build/compiler.ts";
import { toolVersion } from "../../compiler/cache/tool-version.ts";
import { TrackedFiles } from "../../compiler/cache/tracked-files.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import type { Benchmark } from "../../model/benchmark.ts";
import { rulesIn, sourceIdOf } from "../../model/resolved.ts";
import { requireTarget } from "../../tree/targets.ts";
import { type Assumption, assumptionsOf, assumptionWarnings } from "./assumptions.ts";
import { checkedCluster, type Cluster } from "./cluster/description.ts";
import { ClusterFacts } from "./cluster/facts.ts";
import { conflictsAmong } from "./conflicts.ts";
import { type Demand, ruleIdsOf } from "./demand.ts";
import { enforceWithEspejote } from "./espejote.ts";
import { readManifests, rulesEnforcedBy, writeManifests } from "./export-files.ts";
import { declaredDemands } from "./extensions/declared-objects.ts";
import { extensionsOf } from "./extensions/extensions.ts";
import { extensionManifests } from "./extensions/manifests.ts";
import { locatorOf } from "./extensions/places.ts";
import { selectFixes, type SkippedRule } from "./fixes/select.ts";
import { annotationsOf, labelsOf, selectorOf } from "./marks.ts";
import { type EnforcedObject, mergeDemands } from "./merge.ts";
import { nameOf } from "./names.ts";
import { groupOf, identityOf, type KubernetesObject } from "./objects.ts";
import { sorted, type ServiceAccount } from "./rbac.ts";
import { replacedLists } from "./replaced-lists.ts";
import { enforceWithLocker } from "./resource-locker.ts";
import { type UpgradeHook, upgradeHooks } from "./upgrade-hooks.ts";

const ENFORCERS = { espejote: enforceWithEspejote, "resource-locker": enforceWithLocker };

export interface ExportOptions {
  readonly root: string;
  readonly python?: boolean;
  /** The output folder of builds, whose cache is read. */
  readonly buildDir: string;
  readonly out: string;
  readonly product: string;
  readonly profile: string;
  readonly target?: string;
  readonly enforce: keyof typeof ENFORCERS;
  readonly cluster: Cluster;
  /** ARF or XCCDF files with scans of the cluster. A relative path starts at `root`. */
  readonly results?: readonly string[];
  /** Rules whose fixes are left out, besides those that the cluster passes. */
  readonly skip?: readonly string[];
  /** Rules whose fixes are exported even if the cluster passes them. */
  readonly keep?: readonly string[];
  /** The manifests of the export that this one replaces. By default, those in `out`. */
  readonly replaces?: readonly string[];
}

export interface ExportResult {
  /** The rules whose fixes are enforced. */
  readonly exported: readonly string[];
  readonly skipped: readonly SkippedRule[];
  readonly assumed: readonly Assumption[];
  readonly upgrades: readonly Pick<UpgradeHook, "step" | "assumed">[];
  /** How many objects are kept in place. */
  readonly objects: number;
  /** The label selector of all that the export holds, but for its namespace. */
  readonly selector: string;
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Mistakes and conflicts are thrown, and then the previous export is untouched. */
export async function exportKubernetes(options: ExportOptions): Promise<ExportResult> {
  const { root, buildDir, product, target, python } = options;
  const cluster = checkedCluster(options.cluster);
  const request = { root, out: buildDir, products: [product], target, python, tool: toolVersion() };
  const compiler = new Compiler(request, new TrackedFiles(root));
  try {
    const { resolution, benchmark } = await compiler.render(product);
    if (target !== undefined) requireTarget(resolution.session, target, [product]);
    return exportProfile(resolution, benchmark, { ...options, cluster });
  } finally {
    compiler.close();
  }
}

function exportProfile(resolution: Resolution, benchmark: Benchmark, options: ExportOptions): ExportResult {
  const { root, out, product, cluster, results = [], skip = [], keep = [] } = options;
  const profile = benchmark.profiles.find(({ id }) => id === options.profile);
  if (!profile) {
    const known = benchmark.profiles.map(({ id }) => id);
    const message = `the product "${product}" has no profile "${options.profile}"`;
    throw new UsageError(message, didYouMean(options.profile, known));
  }
  const locate = locatorOf(resolution, options.target);
  const extensions = extensionsOf(resolution.sources.product.properties.parameters, locate);
  const { namespace } = extensions;
  const facts = new ClusterFacts(resolution, cluster);
  const fixes = selectFixes(resolution, benchmark, profile, facts, {
    cluster,
    results: results.map((file) => resolve(root, file)),
    skip,
    keep,
    enforcedBefore: rulesEnforcedBy(options.replaces ?? readManifests(out)),
  });
  const declared = declaredDemands(extensions, options, locate);
  const demands = [...fixes.demands, ...declared.demands];
  const conflicts = conflictsAmong(demands);
  if (conflicts.length > 0) throw new ContentError(...conflicts);

  const selected = rulesIn(benchmark).filter(({ id }) => profile.rules.has(id));
  const sourceIds = new Map(selected.map((rule) => [rule.id, sourceIdOf(rule)]));
  const hooks = upgradeHooks(resolution, new Set(sourceIds.values()), facts, { ...options, namespace });
  const diagnostics = [
    ...assumptionWarnings(demands, facts),
    ...fixes.warnings,
    ...declared.warnings,
    ...demands.flatMap(replacedLists),
  ];
  const manifests = new Map<string, readonly KubernetesObject[]>([
    ["00-namespace", namespacesOf(namespace, declared.demands)],
    ...hooks.map(({ file, objects }) => [file, objects] as const),
  ]);
  const enforced = mergeDemands(demands);
  for (const each of enforced) {
    const ids = ruleIdsOf(each.demands).map((id) => sourceIds.get(id) ?? id);
    const components = resolution.sources.components.filter(({ rules }) =>
      ids.some((id) => rules.includes(id)),
    );
    const account = accountFor(each, components, options, namespace);
    const { objects, warnings } = ENFORCERS[options.enforce](each, account);
    manifests.set(account.name, objects);
    diagnostics.push(...warnings);
  }
  const added = extensionManifests(extensions, options, [...manifests.values()].flat(), locate);
  for (const [name, objects] of added.manifests) manifests.set(name, objects);
  // Warnings about parameters matter here: a removal that matched nothing may leave a right in place.
  const ofParameters = resolution.session.diagnostics.filter(({ code }) =>
    /^(old-form|parameter-)/.test(code),
  );
  return {
    exported: ruleIdsOf(demands),
    skipped: fixes.skipped,
    assumed: assumptionsOf(demands),
    upgrades: hooks.map(({ step, assumed }) => ({ step, assumed })),
    objects: new Set(enforced.map(({ object }) => identityOf(object))).size,
    selector: selectorOf(options),
    files: writeManifests(out, manifests),
    diagnostics: [...diagnostics, ...ofParameters, ...added.warnings],
  };
}

/**
 * The enforcers' namespace, and the declared ones, which must exist before a role can be made in them. They have no
 * labels, so that pruning an export never deletes one.
 */
function namespacesOf(own: string, declared: readonly Demand[]): KubernetesObject[] {
  const names = declared.flatMap(({ object, hold }) =>
    hold === "whole" && object.apiVersion === "v1" && object.kind === "Namespace" ? object.metadata.name : [],
  );
  return [...new Set([own, ...names])].map((name) => ({
    apiVersion: "v1",
    kind: "Namespace",
    metadata: { name },
  }));
}

/**
 * The name comes from the object and the product. So another profile's enforcer of the same object replaces this one,
 * and does not fight it.
 */
function accountFor(
  { object: { apiVersion, kind, metadata }, demands, apartFor }: EnforcedObject,
  components: readonly { readonly name: string }[],
  options: ExportOptions,
  namespace: string,
): ServiceAccount {
  const { product, profile, target } = options;
  const parts = [kind, metadata.name, metadata.namespace ?? "", product, groupOf(apiVersion)];
  return {
    name: nameOf(...parts, ...(apartFor === undefined ? [] : [apartFor])),
    namespace,
    labels: labelsOf(options),
    annotations: annotationsOf({
      product,
      profile,
      target,
      rules: ruleIdsOf(demands).join(","),
      parameters: demands.flatMap(({ source }) => (source.kind === "parameter" ? source.id : [])).join(","),
      components: sorted(components.map(({ name }) => name)).join(","),
      assumes: assumptionsOf(demands)
        .map(({ platform }) => platform)
        .join("; "),
    }),
  };
}
