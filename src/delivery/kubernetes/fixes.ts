import { parseAllDocuments, type Scalar, type Tags, visit } from "yaml";
import { type Data, type Fields, isFields } from "../../base/data.ts";
import { formatExpression } from "../../model/applicability/expression.ts";
import { type BuiltRule, textOfFix } from "../../model/benchmark.ts";
import { appliesTo, type Cluster, OPERATOR_PREFIX, suits } from "./fixes-cluster.ts";
import { fillFix, Unexportable } from "./go-template.ts";
import { nameOf } from "./names.ts";
import { groupOf, type KubernetesObject, type Metadata } from "./objects.ts";
import { resourceOf } from "./resources.ts";

const MACHINE_GROUP = "machineconfiguration.openshift.io";
export const ROLE_LABEL = `${MACHINE_GROUP}/role`;
/** With the name of a pool after it, the label that the pool has. */
const POOL_LABEL = `pools.operator.${MACHINE_GROUP}/`;

/** What one document of a rule's fix asks of one object. */
export interface Demand {
  readonly rule: BuiltRule;
  readonly object: KubernetesObject;
  /** The part of the rule's platform that is taken to hold. */
  readonly assumed?: string;
}

export interface FixContext {
  readonly product: string;
  readonly cluster: Cluster;
  valueOf(variable: string): string | undefined;
}

interface FixDocument extends Fields {
  readonly apiVersion: string;
  readonly kind: string;
}

/** As the Compliance Operator does, this uses the Ignition fix of a rule that has no Kubernetes fix. */
export function fixTextOf({ fixes }: BuiltRule): string | undefined {
  const [fix] = ["kubernetes", "ignition"].flatMap((name) =>
    fixes.filter(({ language }) => language === name),
  );
  return fix && textOfFix(fix, () => "");
}

/** A fix is exported whole or not at all: this throws `Unexportable` rather than return a part. */
export function demandsOf(rule: BuiltRule, text: string, context: FixContext): Demand[] {
  const { cluster } = context;
  const doesNotApply = new Unexportable("its platform or node role rules out this cluster");
  if (appliesTo(rule, cluster) === false) throw doesNotApply;
  const documents = readDocuments(fillFix(text, (id) => context.valueOf(id)));
  if (documents.length === 0) throw new Unexportable("its fix holds no object");
  const suitable = documents.filter((document) => suits(annotationsOf(document), cluster));
  if (suitable.length === 0) throw new Unexportable("it is for other versions of the cluster");

  const demands = suitable.flatMap((document) =>
    rolesOf(document, cluster).flatMap((role) => {
      const applies = appliesTo(rule, cluster, role);
      if (applies === false) return [];
      const assumed = applies === true ? undefined : formatExpression(applies);
      // Variants exclude each other, so they cannot all be taken to apply.
      if (assumed && rule.variant) throw new Unexportable(`this variant needs ${assumed}: give --fact`);
      const origin = { product: context.product, rule: rule.id, index: documents.indexOf(document) };
      return { rule, assumed, object: objectOf(document, role, origin) };
    }),
  );
  if (demands.length === 0) throw doesNotApply;
  return demands;
}

/** Kubernetes reads YAML 1.1, with `yes` and `0644`, but leaves dates and `1:30` as text. */
function withoutTimes(tags: Tags): Tags {
  return tags.filter(
    (tag) => typeof tag === "string" || !(tag.format === "TIME" || /timestamp$/.test(tag.tag)),
  );
}

function readDocuments(text: string): FixDocument[] {
  return parseAllDocuments(text, { version: "1.1", customTags: withoutTimes }).flatMap((parsed) => {
    let data: Data;
    try {
      const [mistake] = [...parsed.errors, ...parsed.warnings];
      if (mistake) throw mistake;
      visit(parsed, { Scalar: (_, node) => refuseLostZero(node) });
      data = parsed.toJS({ reviver: exactNumber }) as Data;
    } catch (cause) {
      const [reason = ""] = (cause as Error).message.split(/:?\n/);
      throw new Unexportable(`its fix cannot be read as YAML: ${reason}`);
    }
    if (data === null) return [];
    if (isFields(data) && typeof data.apiVersion === "string" && typeof data.kind === "string")
      return data as FixDocument;
    throw new Unexportable("a document of its fix lacks apiVersion or kind");
  });
}

/** As a number 8.10 is 8.1, and whoever writes it so means a version. */
function refuseLostZero({ value, source = "" }: Scalar): void {
  if (typeof value === "number" && /^\d+\.\d+0$/.test(source))
    throw new Error(`${source} would become ${value}: quote it, or drop the last zero`);
}

function exactNumber(key: unknown, value: unknown): unknown {
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  throw new Error(`the number under "${String(key)}" has no exact form in JSON`);
}

function fieldsOf(data: Data | undefined): Fields {
  return isFields(data) ? data : {};
}

function annotationsOf({ metadata }: FixDocument): Record<string, string> {
  const annotations = fieldsOf(fieldsOf(metadata).annotations);
  const odd = Object.keys(annotations).find((key) => typeof annotations[key] !== "string");
  if (odd) throw new Unexportable(`the annotation ${odd} is not text`);
  return annotations as Record<string, string>;
}

/** A nameless MachineConfig or KubeletConfig stands for one object in each pool of nodes. */
function rolesOf(document: FixDocument, { roles }: Cluster): readonly (string | undefined)[] {
  const { apiVersion, kind, metadata, spec } = document;
  const { name, labels } = fieldsOf(metadata);
  const wanted = annotationsOf(document)[`${OPERATOR_PREFIX}node-role`] ?? fieldsOf(labels)[ROLE_LABEL];
  const isForNodes =
    groupOf(apiVersion) === MACHINE_GROUP && ["MachineConfig", "KubeletConfig"].includes(kind);
  const hasPool = fieldsOf(labels)[ROLE_LABEL] ?? fieldsOf(spec).machineConfigPoolSelector;
  if (typeof name === "string" && name) {
    if (isForNodes && !hasPool) throw new Unexportable(`its ${kind} has a name but no pool of nodes`);
    const pools = isForNodes ? poolsNamedBy(document) : [];
    return pools.every((pool) => roles.includes(pool)) ? [undefined] : [];
  }
  if (!isForNodes || fieldsOf(spec).machineConfigPoolSelector)
    throw new Unexportable(`its ${kind} has no name`);
  return typeof wanted === "string" ? roles.filter((role) => wanted.split(/\s*,\s*/).includes(role)) : roles;
}

function poolsNamedBy({ metadata, spec }: FixDocument): string[] {
  const role = fieldsOf(fieldsOf(metadata).labels)[ROLE_LABEL];
  const selected = Object.keys(fieldsOf(fieldsOf(fieldsOf(spec).machineConfigPoolSelector).matchLabels));
  const pools = selected
    .filter((label) => label.startsWith(POOL_LABEL))
    .map((label) => label.slice(POOL_LABEL.length));
  return typeof role === "string" ? [role, ...pools] : pools;
}

function objectOf(
  document: FixDocument,
  role: string | undefined,
  { product, rule, index }: { product: string; rule: string; index: number },
): KubernetesObject {
  const kept = Object.entries(annotationsOf(document)).filter(([key]) => !key.startsWith(OPERATOR_PREFIX));
  const given = Object.entries(fieldsOf(document.metadata)).filter(
    ([key, value]) => key !== "annotations" && value !== null,
  );
  const metadata = {
    ...(Object.fromEntries(given) as unknown as Metadata),
    ...(kept.length > 0 && { annotations: Object.fromEntries(kept) }),
  };
  const object = { ...document, metadata } as KubernetesObject;
  if (role === undefined) {
    const { namespaced } = resourceOf(object);
    if (namespaced === Boolean(metadata.namespace)) return object;
    throw new Unexportable(`its ${object.kind} ${namespaced ? "needs a" : "cannot have a"} namespace`);
  }
  if (object.kind === "MachineConfig") {
    // Later names win, and 75 is where the Compliance Operator puts its own.
    const name = `75-${nameOf(role, rule, product, String(index))}`;
    return { ...object, metadata: { ...metadata, name, labels: { ...metadata.labels, [ROLE_LABEL]: role } } };
  }
  // Only one KubeletConfig of a pool takes effect, so all rules share it.
  const machineConfigPoolSelector = { matchLabels: { [POOL_LABEL + role]: "" } };
  return {
    ...object,
    metadata: { ...metadata, name: nameOf("kubelet", role, product) },
    spec: { ...fieldsOf(document.spec), machineConfigPoolSelector },
  };
}
