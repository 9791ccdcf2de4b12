// The tables that go through a document of DISA's, requirement by requirement.
import { html, type HtmlContent } from "../../../base/html/markup.ts";
import { append } from "../../../base/multimap.ts";
import type { Rule } from "../../../model/content.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import { counted } from "../../emit/guide/item.ts";
import { severityTag } from "../../emit/guide/rule.ts";
import type { DisaDocument, Requirement } from "../disa.ts";
import { idList, labelled, plainText, type RuleCells } from "./cells.ts";
import { inNaturalOrder } from "./order.ts";
import { grid, type Column, type Table } from "./page.ts";

const NO_RULE = html`<b class="warning">No rule</b>`;

/** The STIG in DISA's own words. */
export function manualStigTable(stig: DisaDocument): Table {
  return {
    title: titleOf(stig),
    introduction: html`<p>${counted(stig.requirements.length, "requirement")}, as DISA published them.</p>`,
    ...grid(stig.requirements, [
      { heading: "Ids", width: "ids", cell: (entry) => [stigIds(entry), idList([entry.ruleId])] },
      { heading: "Requirement", width: "title", cell: requirementName },
      { heading: "Discussion", cell: ({ discussion }) => plainText(discussion) },
      { heading: "Check", cell: ({ check }) => plainText(check) },
      { heading: "Fix", cell: ({ fix }) => plainText(fix) },
    ]),
  };
}

/** The STIG's requirements, each with those of `rules` that name it. `profile` gives the values. */
export function stigTable(
  cells: RuleCells,
  stig: DisaDocument,
  rules: readonly Rule[],
  profile?: ResolvedProfile,
): Table {
  const rulesOf = rulesByRequirement(rules, "stigid");
  const rows = inNaturalOrder(stig.requirements, ({ id }) => id);
  const ruleDetails = (rule: Rule): HtmlContent =>
    html`<section class="mapped">
      <div>${cells.name(rule, profile)} ${labelled("Rationale", cells.text(rule.rationale, profile))}</div>
      ${labelled("Fix", cells.text(rule.prose.description, profile))}
      ${labelled("Manual check", cells.question(rule, profile))}
    </section>`;
  return {
    title: "Rules for the DISA STIG",
    introduction: coverage(stig, rulesOf, "the data stream"),
    ...grid(rows, [
      { heading: "Ids", width: "ids", cell: stigIds },
      { heading: "Requirement", width: "title", cell: requirementName },
      { heading: "Rules", cell: (entry) => rulesOf(entry)?.map(ruleDetails) ?? NO_RULE },
    ]),
  };
}

/** A row for each requirement of the SRG. `rules` are those of the profile. */
export function srgTable(
  cells: RuleCells,
  srg: DisaDocument,
  rules: readonly Rule[],
  profile: ResolvedProfile,
): Table {
  const rulesOf = rulesByRequirement(rules, "srg");
  const summaries = new Map(
    rules.map((rule) => [
      rule,
      html`<section class="mapped">
        <div>${cells.name(rule, profile)}</div>
        ${cells.text(rule.prose.description, profile)}
      </section>`,
    ]),
  );
  return {
    title: "Rules by SRG requirement",
    introduction: coverage(srg, rulesOf, html`the profile <code>${profile.id}</code>`),
    ...grid(srg.requirements, [
      { heading: "Ids", width: "ids", cell: srgIds },
      { heading: "Requirement", width: "title", cell: srgRequirement },
      { heading: "Rules", cell: (entry) => rulesOf(entry)?.map((rule) => summaries.get(rule)) ?? NO_RULE },
    ]),
  };
}

/** A row for each pair of a requirement and a rule, and for each requirement without a rule. */
export function flatSrgTable(
  cells: RuleCells,
  srg: DisaDocument,
  rules: readonly Rule[],
  profile: ResolvedProfile,
): Table {
  const rulesOf = rulesByRequirement(rules, "srg");
  const pairs = srg.requirements.flatMap(
    (entry): Pair[] => rulesOf(entry)?.map((rule) => ({ entry, rule })) ?? [{ entry }],
  );
  const ofRequirement = (cell: (entry: Requirement) => HtmlContent): Column<Pair>["cell"] => {
    const made = new Map(srg.requirements.map((entry) => [entry, cell(entry)]));
    return ({ entry }) => made.get(entry);
  };
  const ofRule = (cell: (rule: Rule) => HtmlContent, otherwise?: HtmlContent): Column<Pair>["cell"] => {
    const made = new Map(rules.map((rule) => [rule, cell(rule)]));
    return ({ rule }) => (rule ? made.get(rule) : otherwise);
  };
  return {
    title: "SRG requirements and rules, pair by pair",
    introduction: coverage(srg, rulesOf, html`the profile <code>${profile.id}</code>`),
    ...grid(pairs, [
      { heading: "Ids", width: "ids", cell: ofRequirement(srgIds) },
      { heading: "Requirement", cell: ofRequirement(srgRequirement) },
      {
        heading: "The SRG's check and fix",
        cell: ofRequirement(({ check, fix }) => [
          labelled("Check", plainText(check)),
          labelled("Fix", plainText(fix)),
        ]),
      },
      { heading: "Rule", width: "title", cell: ofRule((rule) => cells.name(rule, profile), NO_RULE) },
      { heading: "Description", cell: ofRule((rule) => cells.text(rule.prose.description, profile)) },
      { heading: "Manual check", cell: ofRule((rule) => cells.question(rule, profile)) },
    ]),
  };
}

interface Pair {
  readonly entry: Requirement;
  readonly rule?: Rule;
}

/** Gives nothing for a requirement that no rule names. */
type RuleLookup = (entry: Requirement) => readonly Rule[] | undefined;

function rulesByRequirement(rules: readonly Rule[], type: "stigid" | "srg"): RuleLookup {
  const byId = new Map<string, Rule[]>();
  for (const rule of rules) for (const id of new Set(rule.references[type])) append(byId, id, rule);
  return ({ id }) => byId.get(id);
}

function coverage(document: DisaDocument, rulesOf: RuleLookup, scope: HtmlContent): HtmlContent {
  const total = document.requirements.length;
  const missing = document.requirements.filter((entry) => !rulesOf(entry)).map(({ id }) => id);
  const covered = total - missing.length;
  const percent = ((100 * covered) / Math.max(total, 1)).toFixed(2);
  return [
    html`<p>${titleOf(document)}</p>
      <p><b>${covered} of ${counted(total, "requirement")} (${percent}%)</b> have a rule in ${scope}.</p>`,
    missing.length > 0 &&
      html`<details>
        <summary>${missing.length} without a rule</summary>
        <code class="many">${missing.sort().join("\n")}</code>
      </details>`,
  ];
}

function titleOf({ title, release }: DisaDocument): string {
  return release ? `${title}, ${release}` : title;
}

function requirementName({ title, severity }: Requirement): HtmlContent {
  return html`<b>${title}</b> ${severityTag(severity)}`;
}

function srgRequirement({ title, discussion }: Requirement): HtmlContent {
  return html`<b>${title}</b> ${plainText(discussion)}`;
}

function stigIds({ id, vulnerabilityId, srgId, ccis }: Requirement): HtmlContent {
  return html`<b>${id}</b> ${idList([vulnerabilityId, srgId, ...ccis])}`;
}

function srgIds({ id, ccis }: Requirement): HtmlContent {
  return html`<b>${id}</b> ${idList(ccis)}`;
}
