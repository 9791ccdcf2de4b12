import { append } from "../../base/multimap.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import type { Component } from "../../model/content.ts";
import type { CompatFinding } from "./finding.ts";

export interface ReleaseChanges {
  readonly title: string;
  readonly findings: readonly CompatFinding[];
  /** Those of both sides: only the old one knows where a removed rule belonged. */
  readonly components: readonly Component[];
  /** The products that were compared. A line names products only if some of these lack the change. */
  readonly products: readonly string[];
}

/** Where a finding goes if no component owns its subject. */
const SECTIONS: Readonly<Record<string, string>> = {
  product: "Products",
  profile: "Profiles",
  policy: "Policies",
  level: "Policies",
  control: "Policies",
  macro: "Macros, templates and properties",
  template: "Macros, templates and properties",
  property: "Macros, templates and properties",
};
const REST = "Other";

/** Markdown with a section for each component, and the breaks first in each. */
export function releaseNotes({ title, findings, components, products }: ReleaseChanges): string {
  const owners = ownersIn(components);
  const [owned, general] = [new Map<string, CompatFinding[]>(), new Map<string, CompatFinding[]>()];
  for (const finding of findings) {
    const names = componentsOf(finding, owners);
    for (const name of names) append(owned, name, finding);
    if (names.length === 0) append(general, SECTIONS[finding.kind ?? ""] ?? REST, finding);
  }
  const sections = [
    ...[...owned].sort(([a], [b]) => (a < b ? -1 : 1)),
    ...[...new Set([...Object.values(SECTIONS), REST])].map(
      (name) => [name, general.get(name) ?? []] as const,
    ),
  ].filter(([, members]) => members.length > 0);
  const blocks = sections.flatMap(([name, members]) => [
    `## ${escapeMarkdown(name)}`,
    listOf(members, products),
  ]);
  const body = blocks.length > 0 ? blocks : ["Nothing changed in how this content is used."];
  return `${[`# ${escapeMarkdown(title)}`, ...body].join("\n\n")}\n`;
}

function ownersIn(components: readonly Component[]): Map<string, string[]> {
  const owners = new Map<string, string[]>();
  for (const { name, rules, groups, templates } of components) {
    for (const [kind, ids] of Object.entries({ rule: rules, group: groups, template: templates }))
      for (const id of ids) append(owners, `${kind} ${id}`, name);
  }
  return owners;
}

function componentsOf(
  { kind = "", subject, rules = [] }: CompatFinding,
  owners: Map<string, string[]>,
): string[] {
  // A profile or a control that names many rules is listed once, and not under the component of each rule.
  const keys = [`${kind} ${subject}`, ...(kind in SECTIONS ? [] : rules.map((id) => `rule ${id}`))];
  return [...new Set(keys.flatMap((key) => owners.get(key) ?? []))];
}

function listOf(findings: readonly CompatFinding[], products: readonly string[]): string {
  const productsOf = new Map<string, (string | undefined)[]>();
  for (const finding of findings.toSorted((a, b) => Number(b.breaking) - Number(a.breaking))) {
    const { breaking, message, accepted, product } = finding;
    const reason = accepted === undefined ? "" : ` Reason: ${escapeMarkdown(accepted)}`;
    const sentence = escapeMarkdown(message).replace(/(?<![.!?])$/, ".");
    append(productsOf, `${breaking ? "**Breaking:** " : ""}${sentence}${reason}`, product);
  }
  return [...productsOf]
    .map(([text, found]) => {
      const some = products.filter((product) => found.includes(product));
      return `- ${text}${some.length > 0 && some.length < products.length ? ` (${escapeMarkdown(some.join(", "))})` : ""}`;
    })
    .join("\n");
}
