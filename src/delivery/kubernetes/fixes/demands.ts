/** Turns one rule's fix into the objects that it demands. */
import { type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { conditionsOf } from "../../../compiler/resolve/variants.ts";
import { formatExpression, join } from "../../../model/applicability/expression.ts";
import { type BuiltRule, textOfFix } from "../../../model/benchmark.ts";
import type { Cluster } from "../cluster/description.ts";
import type { ClusterFacts } from "../cluster/facts.ts";
import type { Demand, DemandSource } from "../demand.ts";
import { describeDoubt, doubtAbout } from "../fields/kinds.ts";
import { fillFix, Unexportable } from "../go-template.ts";
import type { ExportName } from "../marks.ts";
import type { KubernetesObject, Metadata } from "../objects.ts";
import { scopeProblemOf } from "../resources.ts";
import { dependenciesOf, OPERATOR_PREFIX, suits } from "./annotations.ts";
import { fieldsOf, type FixDocument, readDocuments } from "./documents.ts";
import { placeInPools } from "./pools.ts";

/** Kinds that fixes create. Any other belongs to the cluster, and must outlive its enforcer. */
const WHOLE_KINDS = ["KubeletConfig", "MachineConfig", "NetworkPolicy", "PrometheusRule", "Template"];

export interface FixContext {
  readonly owner: ExportName;
  readonly cluster: Cluster;
  readonly facts: ClusterFacts;
  passes(rule: string): boolean;
  /** True if a scan ran the rule's check, which shows that its platform holds. */
  wasChecked(rule: string): boolean;
  valueOf(variable: string): string | undefined;
  sourceOf(rule: BuiltRule): DemandSource;
}

export interface ExportedFix {
  readonly demands: readonly Demand[];
  /** The rules that must pass first. */
  readonly dependencies: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** As the Compliance Operator does, this uses the Ignition fix of a rule that has no Kubernetes fix. */
export function fixTextOf({ fixes }: BuiltRule): string | undefined {
  const [fix] = ["kubernetes", "ignition"].flatMap((name) =>
    fixes.filter(({ language }) => language === name),
  );
  return fix && textOfFix(fix, () => "");
}

/** A fix is exported whole or not at all: this throws `Unexportable` rather than return a part. */
export function exportFix(rule: BuiltRule, text: string, context: FixContext): ExportedFix {
  const { cluster, facts, owner } = context;
  const platform = join("and", conditionsOf(rule));
  const doesNotApply = new Unexportable("its platform or node role rules out this cluster");
  if (facts.decide(platform) === false) throw doesNotApply;
  const documents = readDocuments(fillFix(text, (id) => context.valueOf(id)));
  if (documents.length === 0) throw new Unexportable("its fix holds no object");
  const suitable = documents.filter((document) => suits(annotationsOf(document), cluster));
  if (suitable.length === 0) throw new Unexportable("it is for other versions of the cluster");

  const source = context.sourceOf(rule);
  const demands: Demand[] = [];
  const warnings: Diagnostic[] = [];
  for (const document of suitable) {
    const written = objectOf(document);
    const hold = WHOLE_KINDS.includes(written.kind) ? "whole" : "fields";
    const doubt = doubtAbout(written);
    // An object that is kept whole is sent in one request, so a doubtful fix cannot be set apart.
    if (doubt?.level === "wrong" || (doubt?.level === "unknown" && hold === "whole"))
      throw new Unexportable(describeDoubt(written, doubt));
    if (doubt?.level === "unknown") {
      const message = `the fix of "${rule.id}" may be refused: ${describeDoubt(written, doubt)}`;
      warnings.push(warning("kubernetes-field", message, source.locate(), ["it is applied on its own"]));
    }
    const annotatedRole = annotationsOf(document)[`${OPERATOR_PREFIX}node-role`];
    for (const { object, role } of placeInPools(written, cluster.roles, annotatedRole, owner)) {
      const problem = scopeProblemOf(object);
      if (problem) throw new Unexportable(`its ${problem}`);
      const verdict = facts.decide(platform, role);
      if (verdict === false) continue;
      const assumed = verdict === true || context.wasChecked(rule.id) ? undefined : verdict;
      // Variants exclude each other, so they cannot all be taken to apply.
      if (assumed && rule.variant)
        throw new Unexportable(`this variant needs ${formatExpression(assumed)}: give --fact`);
      demands.push({ source, object, hold, isChecked: !doubt, assumed });
    }
  }
  if (demands.length === 0) throw doesNotApply;

  const dependencies = [...new Set(suitable.flatMap((document) => dependenciesOf(annotationsOf(document))))];
  const unmet = dependencies.filter((id) => !context.passes(id));
  if (unmet.length > 0)
    throw new Unexportable(`it must wait for ${unmet.join(", ")}: give --passing once that passes`);
  return { demands, dependencies, warnings };
}

function annotationsOf({ metadata }: FixDocument): Record<string, string> {
  const annotations = fieldsOf(fieldsOf(metadata).annotations);
  const odd = Object.keys(annotations).find((key) => typeof annotations[key] !== "string");
  if (odd) throw new Unexportable(`the annotation ${odd} is not text`);
  return annotations as Record<string, string>;
}

/** The document without what was meant for the Compliance Operator. */
function objectOf(document: FixDocument): KubernetesObject {
  const kept = Object.entries(annotationsOf(document)).filter(([key]) => !key.startsWith(OPERATOR_PREFIX));
  const given = Object.entries(fieldsOf(document.metadata)).filter(
    ([key, value]) => key !== "annotations" && value !== null,
  );
  const metadata = {
    ...(Object.fromEntries(given) as unknown as Metadata),
    ...(kept.length > 0 && { annotations: Object.fromEntries(kept) }),
  };
  return { ...document, metadata };
}
