// `content export kubernetes`: turns a profile's Kubernetes fixes into manifests with which an operator keeps them
// in place. fixes.ts reads each fix into the objects that it demands, and merge.ts joins demands on one object.
// espejote.ts or resource-locker.ts wraps each object for its operator, with the rights that rbac.ts works out.
// extensions/ adds what the tree's parameters declare, and export-files.ts writes the folder.
import type { Data } from "../../base/data.ts";
import {
  ContentError,
  error,
  UsageError,
  warning,
  type Diagnostic,
} from "../../base/diagnostics/diagnostic.ts";
import { count } from "../../base/diagnostics/format.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { Compiler } from "../../compiler/build/compiler.ts";
import { toolVersion } from "../../compiler/cache/tool-version.ts";
import { TrackedFiles } from "../../compiler/cache/tracked-files.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import type { Benchmark } from "../../model/benchmark.ts";
import { rulesIn, sourceIdOf, valueUnder } from "../../model/resolved.ts";
import { reasonOfSkip } from "../../model/skipped-rules.ts";
import { placeOf } from "../../tree/read/document.ts";
import { requireTarget } from "../../tree/targets.ts";
import { enforceWithEspejote } from "./espejote.ts";
import { writeManifests } from "./export-files.ts";
import { extensionsOf } from "./extensions/extensions.ts";
import { extensionManifests } from "./extensions/manifests.ts";
import type { Cluster } from "./fixes-cluster.ts";
import { demandsOf, fixTextOf, type Demand } from "./fixes.ts";
import { Unexportable } from "./go-template.ts";
import { mergeDemands, type Conflict, type EnforcedObject } from "./merge.ts";
import { nameOf } from "./names.ts";
import { groupOf, type KubernetesObject } from "./objects.ts";
import { sorted, type ServiceAccount } from "./rbac.ts";
import { enforceWithLocker } from "./resource-locker.ts";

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
  /** Rules whose fixes are left out, besides those that the cluster passes. */
  readonly skip?: readonly string[];
}

export interface SkippedRule {
  readonly rule: string;
  readonly reason: string;
}

export interface ExportResult {
  /** The rules whose fixes are enforced. */
  readonly exported: readonly string[];
  readonly skipped: readonly SkippedRule[];
  /** How many objects are kept in place. */
  readonly objects: number;
  readonly files: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Mistakes and conflicts are thrown, and then the previous export is untouched. */
export async function exportKubernetes(options: ExportOptions): Promise<ExportResult> {
  const { root, buildDir, product, target, python } = options;
  const request = { root, out: buildDir, products: [product], target, python, tool: toolVersion() };
  const compiler = new Compiler(request, new TrackedFiles(root));
  try {
    const { resolution, benchmark } = await compiler.render(product);
    if (target !== undefined) requireTarget(resolution.session, target, [product]);
    return exportProfile(resolution, benchmark, options);
  } finally {
    compiler.close();
  }
}

function exportProfile(resolution: Resolution, benchmark: Benchmark, options: ExportOptions): ExportResult {
  const extensions = extensionsOf(resolution.sources.product.properties.parameters);
  const { namespace } = extensions;
  const { demands, skipped } = collect(resolution, benchmark, options);
  const { enforced, conflicts } = mergeDemands(demands);
  if (conflicts.length > 0)
    throw new ContentError(...conflicts.map((each) => conflictError(resolution, each)));

  const diagnostics = assumptions(demands);
  const manifests = new Map<string, readonly KubernetesObject[]>();
  manifests.set("00-namespace", [{ apiVersion: "v1", kind: "Namespace", metadata: { name: namespace } }]);
  for (const each of enforced) {
    const account = accountFor(resolution, each, options, namespace);
    const { objects, warnings } = ENFORCERS[options.enforce](each.object, account);
    manifests.set(account.name, objects);
    diagnostics.push(...warnings);
  }
  const added = extensionManifests(extensions, options, [...manifests.values()].flat());
  for (const [name, objects] of added.manifests) manifests.set(name, objects);
  // Warnings about parameters matter here: a removal that matched nothing may leave a right in place.
  const ofParameters = resolution.session.diagnostics.filter(({ code }) =>
    /^(old-form|parameter-)/.test(code),
  );
  diagnostics.push(...ofParameters, ...added.warnings);
  return {
    exported: sorted(demands.map(({ rule }) => rule.id)),
    skipped,
    objects: enforced.length,
    files: writeManifests(options.out, manifests),
    diagnostics,
  };
}

function collect(
  { sources }: Resolution,
  benchmark: Benchmark,
  { product, profile: id, cluster, skip: unwanted = [] }: ExportOptions,
): { demands: Demand[]; skipped: SkippedRule[] } {
  const profile = benchmark.profiles.find((each) => each.id === id);
  if (!profile) {
    const known = benchmark.profiles.map((each) => each.id);
    throw new UsageError(`the product "${product}" has no profile "${id}"`, didYouMean(id, known));
  }
  const valueOf = (name: string): string | undefined => {
    const variable = sources.variables.byId.get(sources.renames?.variable(name) ?? name);
    return variable && valueUnder(profile, variable);
  };
  const known = [...sources.rules.byId.keys(), ...rulesIn(benchmark).map((rule) => rule.id)];
  requireRules("--passing", cluster.passing, known);
  requireRules("--skip", unwanted, known);

  const demands: Demand[] = [];
  const skipped: SkippedRule[] = [];
  for (const rule of rulesIn(benchmark).sort((a, b) => (a.id < b.id ? -1 : 1))) {
    const text = profile.rules.has(rule.id) ? fixTextOf(rule) : undefined;
    if (text === undefined) continue;
    const skip = profile.skips.find(({ ruleIds }) => ruleIds.includes(rule.id));
    // The id of a split rule stands for all its variants.
    const isAmong = (ids: readonly string[]): boolean =>
      ids.includes(rule.id) || ids.includes(sourceIdOf(rule));
    const reason =
      (skip && reasonOfSkip(skip)) ||
      (isAmong(cluster.passing) && "the cluster passes it") ||
      (isAmong(unwanted) && "--skip names it");
    if (reason) {
      skipped.push({ rule: rule.id, reason });
      continue;
    }
    try {
      demands.push(...demandsOf(rule, text, { product, cluster, valueOf }));
    } catch (cause) {
      if (!(cause instanceof Unexportable)) throw cause;
      skipped.push({ rule: rule.id, reason: cause.message });
    }
  }
  return { demands, skipped };
}

/** A misspelt name would leave a fix in that was meant to stay out. */
function requireRules(flag: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${flag}: no rule "${unknown}"`, didYouMean(unknown, known));
}

/** The name leaves out the profile, so that the export of another profile replaces this one's and does not fight it. */
function accountFor(
  { sources }: Resolution,
  { object: { apiVersion, kind, metadata }, demands }: EnforcedObject,
  { product, profile, target }: ExportOptions,
  namespace: string,
): ServiceAccount {
  const ids = demands.map(({ rule }) => sourceIdOf(rule));
  const components = sources.components.filter(({ rules }) => ids.some((id) => rules.includes(id)));
  const marks = {
    product,
    profile,
    target,
    rules: sorted(demands.map(({ rule }) => rule.id)).join(","),
    components: sorted(components.map(({ name }) => name)).join(","),
    assumes: sorted(demands.flatMap(({ assumed }) => assumed ?? [])).join("; "),
  };
  return {
    name: nameOf(kind, metadata.name, metadata.namespace ?? "", product, groupOf(apiVersion)),
    namespace,
    labels: { "app.kubernetes.io/managed-by": "content" },
    annotations: Object.fromEntries(
      Object.entries(marks).flatMap(([key, value]) => (value ? [[`content/${key}`, value]] : [])),
    ),
  };
}

function assumptions(demands: readonly Demand[]): Diagnostic[] {
  const notes = sorted(demands.flatMap(({ assumed }) => assumed ?? [])).map((platform) => {
    const rules = sorted(demands.flatMap(({ rule, assumed }) => (assumed === platform ? rule.id : [])));
    return `${platform}: ${rules.length > 2 ? count(rules.length, "rule") : rules.join(", ")}`;
  });
  const message = "these platforms are taken to hold; settle them with --fact NAME or --fact '!NAME'";
  return notes.length > 0 ? [warning("kubernetes-platform", message, undefined, notes)] : [];
}

function conflictError({ session }: Resolution, { first, second, subject, values }: Conflict): Diagnostic {
  const texts = values.map((value: Data) => JSON.stringify(value));
  const [a = "", b = ""] = texts;
  const differs = a.split("").findIndex((sign, index) => sign !== b[index]);
  const start = differs < 60 ? 0 : differs - 30;
  const notes = [first, second].map(({ rule }, index) => {
    const text = texts[index] ?? "";
    return `${rule.id} wants ${start ? "..." : ""}${text.slice(start, start + 90)}${text.length > start + 90 ? "..." : ""}`;
  });
  const message = `the rules "${first.rule.id}" and "${second.rule.id}" disagree about ${subject}`;
  return error("kubernetes-conflict", message, placeOf(session, second.rule.origin).location, notes);
}
