import { posix } from "node:path";
import { encodeData, type Data } from "../../base/data.ts";
import { givesReferences } from "../../compiler/load/product-policies.ts";
import { stigFile } from "../../compiler/load/stig.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import type { Group, Mention, Rule, Variant } from "../../model/content.ts";
import type { ResolvedRule } from "../../model/resolved.ts";
import { parseFragment, textOf } from "../../syntax/xml/fragment.ts";
import { findYaml } from "../../tree/files.ts";
import { originOf } from "../../tree/read/document.ts";
import { provenanceAt, provenanceOfKey, type CandidateMapping } from "./provenance.ts";
import type { ImplementationReport, Provenance, TracedValue } from "./report.ts";
import { originInControl } from "./selectors.ts";

/** Where a rule's keys may be written. Those of a variant win. */
function mappingsOf({ origin }: Rule, variant?: Variant): CandidateMapping[] {
  return [...(variant ? [{ origin: variant.origin, via: `variant ${variant.name}` }] : []), { origin }];
}

/** Prose on one line and without markup. A variable shows as `$name`. */
export function plainText({ xml }: { readonly xml: string }): string {
  const named = xml.replace(/<[\w.:-]*sub idref="[^"]*?_value_([^"]*)"[^>]*\/>/g, "$$$1");
  const spaced = named.replace(/<\/?html:(?:br|li|p|pre|div)\b/g, " $&");
  return parseFragment(spaced).map(textOf).join("").replace(/\s+/g, " ").trim();
}

export function valuesOf(
  { session }: Resolution,
  rule: ResolvedRule,
  groups: readonly Group[],
): TracedValue[] {
  const { variant } = rule;
  const keyed = (name: string, value: string | undefined, ...path: string[]): TracedValue[] => {
    const source = provenanceOfKey(session, mappingsOf(rule, variant), path, name);
    return value !== undefined && source ? [{ name, value, source }] : [];
  };
  // Each line must hold; the alternatives of one file share a line.
  const platform = (alternatives: readonly Mention[], via?: string): TracedValue[] =>
    alternatives.slice(0, 1).map(({ origin }) => ({
      name: "platform",
      value: alternatives.map(({ text }) => text).join(" or "),
      source: provenanceAt(session, origin, via),
    }));
  return [
    ...keyed("title", plainText(rule.prose.title)),
    ...keyed("severity", rule.severity),
    ...keyed("cce", rule.cce, "identifiers"),
    ...groups.flatMap(({ id, platforms }) => platform(platforms, `group ${id}`)),
    ...platform(rule.platforms),
    ...(variant ? platform(variant.platforms, `variant ${variant.name}`) : []),
    ...(["requires", "conflicts"] as const).flatMap((name) =>
      rule[name].map(({ text, origin }) => ({ name, value: text, source: provenanceAt(session, origin) })),
    ),
    ...keyed("oval_external_content", rule.externalOval),
  ];
}

export function referencesOf({ session, sources, policies }: Resolution, rule: ResolvedRule): TracedValue[] {
  const written = (rule.variant?.rule ?? sources.rules.byId.get(rule.id))?.references ?? {};
  const provenanceOf = (type: string): Provenance | undefined =>
    provenanceOfKey(session, mappingsOf(rule, rule.variant), ["references"], type);
  return Object.entries(rule.references).flatMap(([name, ids]) => {
    const own = written[name] ?? [];
    const controls = policies
      .filter((policy) => policy.referenceType === name && givesReferences(policy, sources.product.lineage))
      .flatMap((policy) =>
        policy.controls
          .filter((control) => control.rules.has(rule.id))
          .map((control) => ({ policy, control })),
      );
    const added = ids
      .filter((id) => !own.includes(id))
      .map((value) => {
        const match = controls.find(({ control }) => control.id === value);
        const source = match
          ? provenanceAt(session, originInControl(match.control, rule), `control ${match.policy.id}:${value}`)
          : { file: posix.dirname(stigFile(session) ?? ""), via: "DISA's entry for its stigid" };
        return { name, value, source };
      });
    const source = own.length > 0 && provenanceOf(name);
    return [...(source ? [{ name, value: own.join(", "), source }] : []), ...added];
  });
}

export function templateOf(
  { session, sources }: Resolution,
  rule: Rule,
  variant?: Variant,
): Pick<ImplementationReport, "template" | "parameters"> {
  const use = (variant?.rule ?? rule).template;
  if (!use) return { parameters: [] };
  const mappings = mappingsOf(rule, variant);
  const written = (name: string, ...path: string[]): Provenance =>
    provenanceOfKey(session, mappings, ["template", ...path], name) ?? provenanceAt(session, use.origin);
  const given = Object.entries(use.vars).map(([name, value]) => ({
    name,
    value: formatValue(value),
    source: written(name, "vars"),
  }));
  const definition = sources.templates.byId.get(use.name);
  const file = definition && findYaml(session, definition.dir, "template");
  const defaults = Object.entries(definition?.parameters ?? {}).flatMap(([name, { default: value }]) => {
    if (!file || value === undefined || value === null || Object.hasOwn(use.vars, name)) return [];
    const origin = { ...originOf(file), path: ["parameters", name, "default"] };
    return { name, value: formatValue(value), source: provenanceAt(session, origin, "template default") };
  });
  return {
    template: { name: "template", value: use.name, source: written("name") },
    parameters: [...given, ...defaults],
  };
}

function formatValue(value: Data): string {
  return typeof value === "object" ? encodeData(value) : String(value);
}
