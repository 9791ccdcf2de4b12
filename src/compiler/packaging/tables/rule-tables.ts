// The tables that are made from the tree's rules alone.
import { own } from "../../../base/data.ts";
import { html } from "../../../base/html/markup.ts";
import { append } from "../../../base/multimap.ts";
import type { Rule } from "../../../model/content.ts";
import { REFERENCE_TAGS } from "../../../model/references.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import { counted } from "../../emit/guide/item.ts";
import { plain } from "../../emit/guide/prose.ts";
import { idList, labelled, type RuleCells } from "./cells.ts";
import { inNaturalOrder } from "./order.ts";
import { grid, type Column, type Table } from "./page.ts";

export function cceTable(cells: RuleCells, rules: readonly Rule[]): Table {
  const rows = inNaturalOrder(
    rules.filter(({ cce }) => cce),
    ({ cce = "" }) => cce,
  );
  return {
    title: "Rules by CCE",
    introduction: html`<p>
      ${counted(rows.length, "rule")} with a Common Configuration Enumeration id. ${ANY_RULE}
    </p>`,
    ...grid(rows, [
      { heading: "CCE", width: "ids", cell: ({ cce = "" }) => idList([cce]) },
      ...ruleColumns(cells).with(0, {
        heading: "Rule",
        width: "title",
        cell: (rule) => cells.name({ ...rule, cce: undefined }),
      }),
    ]),
  };
}

export function referenceTable(cells: RuleCells, rules: readonly Rule[], type: string): Table {
  const rows = byReference(
    rules.filter((rule) => referencesOf(rule, type).length > 0),
    type,
  );
  return {
    title: `Rules by ${nameOf(type)} reference`,
    introduction: html`<p>${counted(rows.length, "rule")} with such a reference. ${ANY_RULE}</p>`,
    ...grid(rows, [referenceColumn(type), ...ruleColumns(cells)]),
  };
}

/** `rules` are those of the profile. */
export function profileReferenceTable(
  cells: RuleCells,
  rules: readonly Rule[],
  profile: ResolvedProfile,
  type: string,
): Table {
  return {
    title: `${plain(profile.prose.title)}: ${nameOf(type)} references`,
    introduction: html`<p>
      ${counted(rules.length, "rule")} of the profile <code>${profile.id}</code>, with its values. Those
      without such a reference come last.
    </p>`,
    ...grid(byReference(rules, type), [
      referenceColumn(type),
      ...ruleColumns(cells, profile),
      { heading: "Values", width: "ids", cell: (rule) => cells.settings(rule, profile) },
    ]),
  };
}

/** `rules` are those of the profile. */
export function testInfoTable(cells: RuleCells, rules: readonly Rule[], profile: ResolvedProfile): Table {
  return {
    title: `${plain(profile.prose.title)}: test information`,
    introduction: [
      html`<p>
        ${counted(rules.length, "rule")} of the profile <code>${profile.id}</code>, and how to check each by
        hand.
      </p>`,
      cells.text(profile.prose.description, profile),
    ],
    ...grid(rules, [
      ...ruleColumns(cells, profile),
      { heading: "Manual check", cell: (rule) => cells.question(rule, profile) },
      {
        heading: "References",
        width: "ids",
        cell: (rule) =>
          ["srg", "cci", "nist"].map((type) => labelled(nameOf(type), idList(referencesOf(rule, type)))),
      },
    ]),
  };
}

/** It names a rule some thirty times, so the titles stand once, in a section of their own. */
export function allReferencesTable(rules: readonly Rule[]): Table {
  const byType = new Map<string, Map<string, string[]>>();
  for (const rule of rules) {
    for (const [type, ids] of Object.entries(rule.references)) {
      const ruleIds = byType.get(type) ?? new Map<string, string[]>();
      for (const id of new Set(ids)) append(ruleIds, id, rule.id);
      if (ruleIds.size > 0) byType.set(type, ruleIds);
    }
  }
  const sections = inNaturalOrder(byType, ([type]) => type).map(([type, ruleIds]) => ({
    heading: type,
    noun: "reference",
    ...grid(
      inNaturalOrder(ruleIds, ([id]) => id),
      [
        { heading: "Reference", width: "title", cell: ([id]) => html`<b>${id}</b>` },
        { heading: "Rules", cell: ([, ids]) => html`<code class="many">${ids.join("\n")}</code>` },
      ],
    ),
  }));
  const referring = rules.filter(({ references }) =>
    Object.values(references).some(({ length }) => length > 0),
  );
  const titles = grid(referring, [
    { heading: "Rule", cell: ({ id }) => html`<code>${id}</code>` },
    { heading: "Title", cell: (rule) => plain(rule.prose.title) },
  ]);
  return {
    title: "All references",
    introduction: html`<p>
      The rules for each reference, of ${counted(sections.length, "kind")}. Rules that no profile selects are
      included.
    </p>`,
    rowCount: titles.rowCount,
    body: [...sections, { heading: "Titles of the rules", noun: "rule", ...titles }].map(
      ({ heading, noun, rowCount, body }) =>
        html`<details class="overview" data-group>
          <summary>${heading} <small>${counted(rowCount, noun)}</small></summary>
          ${body}
        </details>`,
    ),
  };
}

const ANY_RULE = "Rules that no profile selects are included, and variables have their default values.";

function ruleColumns(cells: RuleCells, profile?: ResolvedProfile): Column<Rule>[] {
  return [
    { heading: "Rule", width: "title", cell: (rule) => cells.name(rule, profile) },
    { heading: "Description", cell: (rule) => cells.text(rule.prose.description, profile) },
    { heading: "Rationale", cell: (rule) => cells.text(rule.rationale, profile) },
  ];
}

function referenceColumn(type: string): Column<Rule> {
  return { heading: nameOf(type), width: "ids", cell: (rule) => idList(referencesOf(rule, type)) };
}

function nameOf(type: string): string {
  return own(REFERENCE_TAGS, type) ?? type.toUpperCase();
}

function referencesOf({ references }: Rule, type: string): string[] {
  return inNaturalOrder(new Set(own(references, type)), String);
}

/** By their lowest reference. Rules that have none come last. */
function byReference(rules: readonly Rule[], type: string): Rule[] {
  return inNaturalOrder(rules, (rule) => referencesOf(rule, type)[0] ?? "\uffff");
}
