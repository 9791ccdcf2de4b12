import { expressionId, type Expression } from "../../model/applicability/expression.ts";
import type { Benchmark, BuiltRule } from "../../model/benchmark.ts";
import type { Product, Variable } from "../../model/content.ts";
import { streamFile, xccdfId } from "../../model/ids.ts";
import { CHECK_SYSTEM, declarations, xccdfElement } from "../../model/namespaces.ts";
import { groupsIn, type Members, type ResolvedGroup, type ResolvedProfile } from "../../model/resolved.ts";
import { isGroupSelected } from "../../model/skipped-rules.ts";
import { element, type XmlElement, type XmlNode } from "../../syntax/xml/nodes.ts";
import { linkElements, proseElements, textElement } from "./xccdf-item.ts";
import { ruleElement } from "./xccdf-rule.ts";

export function emitXccdf(benchmark: Benchmark, timestamp: string): XmlElement {
  const { product, text, platforms } = benchmark;
  const attributes = {
    ...declarations("xccdf-1.2", "html", "cpe-lang", "dc"),
    id: xccdfId(product, "benchmark", product.benchmarkId),
    resolved: "true",
    style: "SCAP_1.2",
    "xml:lang": "en-US",
  };
  const notices = [text.derivativeNotice, text.notice].filter((notice) => notice !== undefined);
  const specification = platforms.map(({ id, expression }) =>
    element("cpe-lang:platform", { id }, logicalTest(benchmark, expression)),
  );
  return xccdfElement(
    "Benchmark",
    attributes,
    xccdfElement("status", { date: timestamp.slice(0, 10) }, text.status),
    textElement("title", text.title),
    textElement("description", text.description),
    notices.map((notice) => textElement("notice", notice.text, { id: notice.id })),
    text.frontMatter && textElement("front-matter", text.frontMatter),
    text.rearMatter && textElement("rear-matter", text.rearMatter),
    Object.entries(product.referenceUris).map(([type, href]) => xccdfElement("reference", { href }, type)),
    platforms.length > 0 ? element("cpe-lang:platform-specification", {}, specification) : undefined,
    platformNames(product).map((idref) => xccdfElement("platform", { idref })),
    xccdfElement("version", { update: benchmark.updateUrl }, benchmark.version),
    metadataElement(benchmark),
    benchmark.profiles.map((profile) => profileElement(benchmark, profile)),
    memberElements(benchmark, benchmark),
  );
}

/**
 * The Compliance Operator takes the first for the product of each profile that names none. So they are in upstream's
 * order, which is that of the files `<id>.json`: `os-node` and `os.1` come before `os`.
 */
function platformNames({ cpes }: Product): string[] {
  return cpes.toSorted((a, b) => (`${a.id}.json` < `${b.id}.json` ? -1 : 1)).map(({ name }) => name);
}

/** SCAP 1.3 demands at least one of each. */
function metadataElement({ publisher, contributors, updateUrl }: Benchmark): XmlElement {
  return xccdfElement(
    "metadata",
    {},
    element("dc:publisher", {}, publisher),
    element("dc:creator", {}, publisher),
    (contributors.length > 0 ? contributors : [publisher]).map((name) => element("dc:contributor", {}, name)),
    element("dc:source", {}, updateUrl ?? publisher),
  );
}

/** The schema wants nested tests before references to checks, and a test around even a single reference. */
function logicalTest(benchmark: Benchmark, expression: Expression): XmlElement {
  const operands =
    expression.kind === "atom"
      ? [expression]
      : expression.kind === "not"
        ? [expression.operand]
        : expression.operands;
  const href = streamFile(benchmark.product.id, "cpe-oval");
  return element(
    "cpe-lang:logical-test",
    { operator: expression.kind === "or" ? "OR" : "AND", negate: String(expression.kind === "not") },
    operands.filter(({ kind }) => kind !== "atom").map((operand) => logicalTest(benchmark, operand)),
    operands
      .filter(({ kind }) => kind === "atom")
      .map((atom) =>
        element("cpe-lang:check-fact-ref", {
          system: CHECK_SYSTEM.oval,
          href,
          "id-ref": benchmark.platformChecks.get(expressionId(atom)),
        }),
      ),
  );
}

function profileElement(benchmark: Benchmark, profile: ResolvedProfile): XmlElement {
  const { product } = benchmark;
  const unusedGroups = groupsIn(benchmark).flatMap((group) =>
    isGroupSelected(group, profile) ? [] : group.id,
  );
  const optional = (name: string, text?: string): XmlElement | undefined =>
    text ? xccdfElement(name, {}, text) : undefined;
  return xccdfElement(
    "Profile",
    { id: xccdfId(product, "profile", profile.id) },
    optional("status", profile.status),
    optional("version", profile.version),
    textElement("title", profile.prose.title, { override: "true" }),
    textElement("description", profile.prose.description, { override: "true" }),
    optional("reference", profile.reference),
    profile.cpeNames.map((idref) => xccdfElement("platform", { idref })),
    [...profile.rules].map((id) =>
      xccdfElement("select", { idref: xccdfId(product, "rule", id), selected: "true" }),
    ),
    unusedGroups
      .sort()
      .map((id) => xccdfElement("select", { idref: xccdfId(product, "group", id), selected: "false" })),
    // The default option has no selector in XCCDF. A profile gets it by naming none.
    [...profile.variables].map(([id, selector]) =>
      selector === "default"
        ? undefined
        : xccdfElement("refine-value", { idref: xccdfId(product, "value", id), selector }),
    ),
    [...profile.refinements].map(([id, attributes]) =>
      xccdfElement("refine-rule", { idref: xccdfId(product, "rule", id), ...attributes }),
    ),
  );
}

function memberElements(benchmark: Benchmark, { variables, rules, groups }: Members<BuiltRule>): XmlNode[] {
  return [
    ...variables.map((variable) => valueElement(benchmark.product, variable)),
    ...rules.map((rule) => ruleElement(benchmark.product, rule)),
    ...groups.map((group) => groupElement(benchmark, group)),
  ];
}

function groupElement(benchmark: Benchmark, group: ResolvedGroup<BuiltRule>): XmlElement {
  const { product } = benchmark;
  return xccdfElement(
    "Group",
    { id: xccdfId(product, "group", group.id) },
    proseElements(group.prose),
    linkElements(product, "group", group),
    memberElements(benchmark, group),
  );
}

function valueElement(
  product: Product,
  { id, type, operator, interactive, prose, options }: Variable,
): XmlElement {
  return xccdfElement(
    "Value",
    {
      id: xccdfId(product, "value", id),
      type,
      // The schema has a default, but OpenSCAP aborts on an SCE check that reads a value without this.
      operator,
      interactive: interactive ? "true" : undefined,
    },
    proseElements(prose),
    options.map(({ selector, value }) =>
      xccdfElement("value", { selector: selector === "default" ? undefined : selector }, value),
    ),
  );
}
