// `<product>-cel-content.yaml`, from which the Compliance Operator makes a Kubernetes object of each rule and profile
// for its CEL scanner. The keys are those that its pkg/profileparser/cel_content.go reads.
import { stringify } from "yaml";
import { foldersOfRule, within, type Origin } from "../../model/content.ts";
import { rulesIn, type ResolvedProfile, type ResolvedRule } from "../../model/resolved.ts";
import { profileSchema } from "../../model/schema/selections.ts";
import { placeOf, readDocument } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Session } from "../cache/session.ts";
import type { OutputFile } from "../emit/output-file.ts";
import { celRuleUnit } from "../load/cel-rule.ts";
import type { CompiledProduct } from "./compiled-product.ts";

/** What Kubernetes allows as the name of an object (RFC 1123), length aside. */
const OBJECT_NAME = /^[a-z\d]([a-z\d-]*[a-z\d])?(\.[a-z\d]([a-z\d-]*[a-z\d])?)*$/;

/** Every rule with a check in CEL, and the rules without one that the profiles select, which a person checks. */
export async function celContent({ resolution, benchmark }: CompiledProduct): Promise<OutputFile[]> {
  const { session } = resolution;
  const profiles = resolution.profiles.filter(({ usesCel, hidden }) => usesCel && !hidden).sort(byId);
  if (profiles.length === 0) return [];
  const rules = rulesIn(resolution)
    .filter(({ id, usesCel }) => usesCel || profiles.some((profile) => profile.rules.has(id)))
    .sort(byId);
  checkNames(session, "profile", profiles);
  checkNames(session, "rule", rules);

  const content = {
    profiles: profiles.map((profile) => profileEntry(session, profile, rules)),
    rules: await Promise.all(rules.map((rule) => ruleEntry(session, rule))),
  };
  // The operator reads YAML 1.1, in which `n` and `on` are booleans unless they are quoted.
  const text = stringify(content, { version: "1.1", lineWidth: 0, aliasDuplicateObjects: false });
  return [{ path: `${benchmark.product.id}-cel-content.yaml`, chunks: [text] }];
}

function byId(a: { id: string }, b: { id: string }): number {
  return a.id < b.id ? -1 : 1;
}

/** As the operator names what it finds in a data stream. */
function objectName(id: string): string {
  return id.replaceAll("_", "-").toLowerCase();
}

function checkNames(
  session: Session,
  kind: "profile" | "rule",
  items: readonly { id: string; origin: Origin }[],
): void {
  const idsByName = new Map<string, string>();
  for (const { id, origin } of items) {
    const name = objectName(id);
    const earlier = idsByName.get(name);
    idsByName.set(name, id);
    const subject = `in a cluster the ${kind} "${id}" is called "${name}"`;
    if (earlier !== undefined)
      session.report(errorAt(placeOf(session, origin), "duplicate-id", `${subject}, and so is "${earlier}"`));
    else if (!OBJECT_NAME.test(name)) {
      const notes = ["start and end the id, and each part between dots, with a letter or a digit"];
      session.report(
        errorAt(placeOf(session, origin), "invalid-id", `${subject}, which Kubernetes refuses`, notes),
      );
    }
  }
}

function profileEntry(session: Session, profile: ResolvedProfile, rules: readonly ResolvedRule[]): object {
  const { id, title, origin } = profile;
  const names = rules.flatMap((rule) => (profile.rules.has(rule.id) ? objectName(rule.id) : []));
  if (names.length === 0) {
    const place = placeOf(session, within(origin, "selections"), "key");
    session.report(errorAt(place, "invalid-value", `the CEL profile "${id}" selects no rule`));
  }
  const { description } = readDocument(session, origin, profileSchema);
  return { id, name: objectName(id), title, description, productType: "Platform", rules: names.sort() };
}

/** Nothing, if the rule's sources have a mistake. */
async function ruleEntry(session: Session, rule: ResolvedRule): Promise<object | undefined> {
  const { id, title, severity, references, origin, usesCel } = rule;
  const source = await session.run(celRuleUnit, {
    origin,
    usesCel,
    folders: foldersOfRule(rule),
    variant: rule.variant?.name,
  });
  if (!source) return undefined;
  const { description, rationale, instructions, check } = source;
  return {
    id,
    name: objectName(id),
    title,
    description,
    rationale,
    severity,
    checkType: check.check_type ?? "Platform",
    instructions,
    failureReason: check.failure_reason,
    expression: check.expression,
    inputs: check.inputs?.map(({ name, kubernetes_input_spec: spec }) => ({
      name,
      kubernetesInputSpec: {
        group: spec.group,
        apiVersion: spec.api_version,
        resource: spec.resource,
        resourceName: spec.resource_name,
        resourceNamespace: spec.resource_namespace,
      },
    })),
    controls: Object.keys(references).length > 0 ? references : undefined,
  };
}
