import { html, joined, link, localLink, type HtmlContent } from "../../../base/html/markup.ts";
import { append } from "../../../base/multimap.ts";
import { variablesOfFix, type BuiltRule, type Fix } from "../../../model/benchmark.ts";
import type { Product, Rule } from "../../../model/content.ts";
import { xccdfId } from "../../../model/ids.ts";
import { referenceUri } from "../../../model/references.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import type { EncodedParts } from "./encoded-parts.ts";
import { conditions, detail, warnings } from "./item.ts";
import { plain, prose, value, type Values } from "./prose.ts";

export type RuleRenderer = (rule: BuiltRule, profile: ResolvedProfile, values: Values) => HtmlContent;

/** A profile changes a rule only by its values and refinements, so profiles that agree on those share one rendering. */
export function ruleRenderer(product: Product, parts: EncodedParts): RuleRenderer {
  const rendered = new Map<string, HtmlContent>();
  const used = new Map<BuiltRule, readonly string[]>();
  return (rule, profile, values) => {
    const refined = profile.refinements.get(rule.id) ?? {};
    const variables = used.get(rule) ?? variablesOf(rule);
    used.set(rule, variables);
    const key = JSON.stringify([rule.id, refined, variables.map((id) => values.get(id))]);
    const article = rendered.get(key) ?? parts.add(ruleArticle(product, rule, refined, values));
    rendered.set(key, article);
    return article;
  };
}

export function severityOf({ id, severity }: Rule, { refinements }: ResolvedProfile): string {
  return refinements.get(id)?.severity ?? severity;
}

export function severityTag(severity: string, label = severity): HtmlContent {
  return html`<span class="tag" data-severity="${severity}">${label}</span>`;
}

function variablesOf({ variables, family, fixes, ovalExports = [], script }: BuiltRule): string[] {
  const ofVariants = family?.mode === "merged" ? family.live.flatMap(({ rule }) => rule.variables) : [];
  const ofScript = script?.exports.map(({ variable }) => variable) ?? [];
  const ofFixes = fixes.flatMap(variablesOfFix);
  return [...new Set([...variables, ...ofVariants, ...ovalExports, ...ofScript, ...ofFixes])];
}

function ruleArticle(
  product: Product,
  rule: BuiltRule,
  { severity = rule.severity, role }: Readonly<Record<string, string>>,
  values: Values,
): HtmlContent {
  const id = xccdfId(product, "rule", rule.id);
  const tags = [rule.cce, role, rule.variant && `variant ${rule.variant.name}`];
  return html`<article id="${id}" data-item="${id} severity:${severity}">
    <h4>${localLink({ id }, plain(rule.prose.title))}</h4>
    <p class="labels">
      ${severityTag(severity)} ${tags.map((tag) => tag && html`<span class="tag">${tag}</span> `)}
      <code>${rule.id}</code>
    </p>
    ${prose(rule.prose.description, values)} ${warnings(rule.prose, values)}
    <dl class="facts">${details(rule, values)}</dl>
    <footer>
      ${references(product, rule)}
      ${rule.question && folded("Manual check", html`<pre>${rule.question}</pre>`)}
      ${rule.fixes.map((fix) => foldedFix(fix, values))}
    </footer>
  </article>`;
}

function details(rule: BuiltRule, values: Values): HtmlContent {
  const code = (text: string): HtmlContent => html`<code>${text}</code>`;
  const variants = rule.family?.mode === "merged" ? rule.family.live : [];
  const choices = variants.map(
    ({ name, platform }) => html`<div>${code(name)} where ${conditions([[platform]])}</div>`,
  );
  const settings = variablesOf(rule).map((id) => html`<div>${code(id)} = ${value(id, values)}</div>`);
  const checks = [(rule.ovalExports ?? rule.externalOval) && "OVAL", rule.script && "a script"];
  return [
    detail("Rationale", prose(rule.rationale, values)),
    detail("Applies to", conditions([...rule.inherited, rule.applicability])),
    detail("Variants", choices.length > 0 && [choices, html`<small>Chosen at scan time.</small>`]),
    detail("Values", settings),
    detail("Requires", joined(rule.requiredIds.map((ids) => joined(ids.map(code), " or ")))),
    detail("Conflicts with", joined(rule.conflictingIds.map(code))),
    detail("Formerly", joined((rule.formerly ?? []).map(code))),
    detail("Checked by", checks.filter(Boolean).join(" and ") || "hand"),
  ];
}

function references({ referenceUris }: Product, rule: BuiltRule): HtmlContent {
  const rows = Object.entries(rule.references).flatMap(([type, ids]) => {
    const byUri = new Map<string | undefined, string[]>();
    for (const id of ids) {
      const uri = referenceUri(referenceUris, type, id);
      append(byUri, uri, id);
    }
    return [...byUri].map(([uri, same]) => detail(type, link(uri, same.join(", "))));
  });
  return (
    rows.length > 0 &&
    html`<details>
      <summary>References</summary>
      <dl class="facts">${rows}</dl>
    </details>`
  );
}

function foldedFix({ language, attributes, parts }: Fix, values: Values): HtmlContent {
  const text = parts.map((part) => (typeof part === "string" ? part : value(part.variable, values)));
  const notes = Object.entries(attributes).map(([name, setting]) => `${name}: ${setting}`);
  return folded(`${language.replace(/^./, (first) => first.toUpperCase())} fix`, [
    notes.length > 0 && html`<small>${notes.join(" · ")}</small>`,
    html`<pre><code>${text}</code></pre>`,
  ]);
}

/** These would be most of a guide's pages, so they are printed only if the reader has opened them. */
function folded(label: string, content: HtmlContent): HtmlContent {
  return html`<details data-optional>
    <summary>${label}</summary>
    ${content}
  </details>`;
}
