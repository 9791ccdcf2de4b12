import type { ComponentView, ControlView, RuleView } from "../../authoring/components/view.ts";
import { count } from "../../base/diagnostics/format.ts";
import { type Html, html, type HtmlContent } from "../../base/html/markup.ts";
import { searchBox } from "../../base/html/page.ts";
import { ruleList } from "./history-section.ts";

/** A longer list starts folded, so that the sections after it are easy to reach. */
const MAX_UNFOLDED_ROWS = 20;

export function rulesSection({ rules, absentRules, products }: ComponentView): HtmlContent {
  if (rules.length + absentRules.length === 0) return html`<p class="faint">It has no rules.</p>`;
  const withVariants = rules.filter(({ variants }) => variants.length > 0);
  const plain = rules.filter(({ variants }) => variants.length === 0);
  const absent = absentRules.map((id) => html`<li id="rule-${id}" data-item><code>${id}</code></li>`);
  return [
    searchBox("rules", "Search the rules"),
    fold(`${count(withVariants.length, "rule")} with variants`, withVariants.map(ruleRow), true),
    fold(
      count(plain.length, withVariants[0] ? "other rule" : "rule"),
      plain.map(ruleRow),
      plain.length <= MAX_UNFOLDED_ROWS,
    ),
    fold(`${count(absent.length, "rule")} not in ${products.join(" or ") || "any product"}`, absent, false),
  ];
}

export function controlsSection({ controls }: ComponentView, rulesOnPage: ReadonlySet<string>): HtmlContent {
  if (controls.length === 0) return html`<p class="faint">No control selects its rules.</p>`;
  const row = ({ policy, id, title, rules }: ControlView): Html =>
    html`<li data-item="${policy}">
      <strong>${id}</strong> ${title} <small>${ruleList(rules, rulesOnPage)}</small>
    </li>`;
  return [
    searchBox("controls", "Search the controls"),
    [...new Set(controls.map(({ policy }) => policy))].map((policy) => {
      const rows = controls.filter((control) => control.policy === policy).map(row);
      return fold(`${policy}: ${count(rows.length, "control")}`, rows, controls.length <= MAX_UNFOLDED_ROWS);
    }),
  ];
}

function fold(summary: string, rows: readonly Html[], open: boolean): HtmlContent {
  if (rows.length === 0) return undefined;
  return html`<details data-group ${open && html`open`}>
    <summary>${summary}</summary>
    <ul class="rows">
      ${rows}
    </ul>
  </details>`;
}

function ruleRow({ id, title, severity, platform, polymorphism, variants, selectedIn }: RuleView): Html {
  const variantRows = variants.map(
    ({ name, platform, products }) =>
      html`<li>
        <code>${name}</code>
        <span class="faint"
          >if <code>${platform}</code> · ${products.join(", ") || "none of these products"}</span
        >
      </li>`,
  );
  return html`<li id="rule-${id}" data-item>
    ${title} <span class="tag">${severity}</span>
    ${polymorphism && html`<span class="tag">${polymorphism}</span>`}
    <small>
      <code>${id}</code> ${platform && html`if <code>${platform}</code>`} ·
      ${selectedIn.length > 0 ? `selected in ${selectedIn.join(", ")}` : "in no profile"}
    </small>
    ${
      variants.length > 0 &&
      html`<ul class="variants">
        ${variantRows}
      </ul>`
    }
  </li>`;
}
