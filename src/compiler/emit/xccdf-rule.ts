import type { BuiltRule, Fix, ScriptCheck } from "../../model/benchmark.ts";
import type { Product } from "../../model/content.ts";
import { ocilId, ovalId, streamFile, xccdfId } from "../../model/ids.ts";
import { FIX_LANGUAGE } from "../../model/languages.ts";
import { CCE_SYSTEM, CHECK_SYSTEM, xccdfElement } from "../../model/namespaces.ts";
import { referenceUri } from "../../model/references.ts";
import { sourceIdOf } from "../../model/resolved.ts";
import type { Series, XmlElement } from "../../syntax/xml/nodes.ts";
import { hasQuestionnaire } from "./ocil.ts";
import { ruleLabel } from "./pieces.ts";
import { linkElements, proseElements, textElement } from "./xccdf-item.ts";

/**
 * A tailoring may name a cluster, so one written before a split or a rename still reaches the rule. An item is in
 * one cluster at most: each earlier id goes on a group around the rule, through which it can be turned off.
 */
export function ruleElement(product: Product, rule: BuiltRule): XmlElement {
  const oldIds = [...(rule.formerly ?? []), ...(rule.variant ? [sourceIdOf(rule)] : [])].filter(
    (id, index, all) => all.lastIndexOf(id) === index,
  );
  const latest = oldIds.pop();
  const outermost = oldIds.reduceRight(
    (inner, id) =>
      xccdfElement(
        "Group",
        {
          id: xccdfId(product, "group", `${rule.id}_formerly_${id}`),
          "cluster-id": xccdfId(product, "rule", id),
        },
        textElement("title", rule.prose.title),
        inner,
      ),
    bareRuleElement(product, rule, latest && xccdfId(product, "rule", latest)),
  );
  return { ...outermost, label: ruleLabel("rule", rule.id) };
}

function bareRuleElement(product: Product, rule: BuiltRule, clusterId?: string): XmlElement {
  return xccdfElement(
    "Rule",
    {
      id: xccdfId(product, "rule", rule.id),
      selected: "false",
      severity: rule.severity,
      "cluster-id": clusterId,
    },
    proseElements(rule.prose),
    referenceElements(product, rule),
    textElement("rationale", rule.rationale),
    linkElements(product, "rule", rule),
    rule.cce === undefined ? undefined : xccdfElement("ident", { system: CCE_SYSTEM }, rule.cce),
    withIgnitionLast(rule.fixes).map((fix) => fixElement(product, rule.id, fix)),
    checkElements(product, rule),
  );
}

function referenceElements({ referenceUris }: Product, { references }: BuiltRule): Series[] {
  const series: (Series & { texts: [string, ...string[]] })[] = [];
  for (const [type, ids] of Object.entries(references)) {
    for (const id of ids) {
      const href = referenceUri(referenceUris, type, id);
      const last = series[series.length - 1];
      if (last && last.attributes.href === href) last.texts.push(id);
      else series.push({ name: "xccdf-1.2:reference", attributes: { href }, texts: [id] });
    }
  }
  return series;
}

/** The Compliance Operator reads both Kubernetes and Ignition fixes, and applies only the first that it finds. */
function withIgnitionLast(fixes: readonly Fix[]): Fix[] {
  return fixes.toSorted((a, b) => Number(a.language === "ignition") - Number(b.language === "ignition"));
}

function fixElement(product: Product, ruleId: string, { language, attributes, parts }: Fix): XmlElement {
  const content = parts.map((part) =>
    typeof part === "string"
      ? part
      : xccdfElement("sub", { idref: xccdfId(product, "value", part.variable), use: "legacy" }),
  );
  // This id has no prefix, and an XML name cannot start with a digit.
  const id = ruleId.replace(/^\d/, "_$&");
  return xccdfElement("fix", { id, system: FIX_LANGUAGE[language].system, ...attributes }, content);
}

function checkElements(product: Product, rule: BuiltRule): (XmlElement | undefined)[] {
  const script = rule.script && scriptElement(product, rule.script);
  const oval = ovalCheckElement(product, rule);
  const questionnaire = {
    href: streamFile(product.id, "ocil"),
    name: ocilId("questionnaire", `${rule.id}_ocil`),
  };
  const ocil = hasQuestionnaire(rule)
    ? xccdfElement("check", { system: CHECK_SYSTEM.ocil }, xccdfElement("check-content-ref", questionnaire))
    : undefined;
  const operator = rule.script?.operator;
  if (!operator) return [script, oval, ocil];
  const combined = xccdfElement("complex-check", { operator }, script, oval);
  return [ocil ? xccdfElement("complex-check", { operator: "OR" }, combined, ocil) : combined];
}

function exportElement(product: Product, name: string, variable: string): XmlElement {
  return xccdfElement("check-export", {
    "export-name": name,
    "value-id": xccdfId(product, "value", variable),
  });
}

function scriptElement(product: Product, { href, imports, exports }: ScriptCheck): XmlElement {
  return xccdfElement(
    "check",
    { system: CHECK_SYSTEM.sce },
    imports.map((name) => xccdfElement("check-import", { "import-name": name })),
    exports.map(({ name, variable }) => exportElement(product, name, variable)),
    xccdfElement("check-content-ref", { href }),
  );
}

function ovalCheckElement(
  product: Product,
  { id, feedName, ovalExports }: BuiltRule,
): XmlElement | undefined {
  const system = CHECK_SYSTEM.oval;
  if (feedName)
    return xccdfElement(
      "check",
      { system, "multi-check": "true" },
      xccdfElement("check-content-ref", { href: feedName }),
    );
  if (!ovalExports) return undefined;
  return xccdfElement(
    "check",
    { system },
    // From Z to A, as upstream has them: the Compliance Operator lists a rule's variables in this order.
    ovalExports.toReversed().map((variable) => exportElement(product, ovalId("var", variable), variable)),
    xccdfElement("check-content-ref", { href: streamFile(product.id, "oval"), name: ovalId("def", id) }),
  );
}
