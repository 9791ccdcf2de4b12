import { count } from "../../base/diagnostics/format.ts";
import { type Html, html, localLink } from "../../base/html/markup.ts";
import { searchBox } from "../../base/html/page.ts";
import { isNews } from "../query/result.ts";
import { fileOf, reportPage } from "./frame.ts";
import type { ComponentReport, ReportContext } from "./model.ts";

export function indexPage(context: ReportContext, reports: readonly ComponentReport[]): string {
  return reportPage(context, "Component changes", {
    header: html`<h1>Component changes</h1>
      <p class="faint">
        What changed in ${count(reports.length, "component")}, and how the content reacted.
      </p>`,
    main: html`${searchBox("components", "Search by component, package or rule")}
      <ul id="components" class="cards">
        ${reports.map(card)}
      </ul>`,
  });
}

function card({ view, changes }: ComponentReport): Html {
  const rules = [...view.rules.map(({ id }) => id), ...view.absentRules];
  const dates = changes
    .filter(isNews)
    .map(({ date }) => date)
    .sort();
  return html`<li class="panel" data-item="${[...view.packages, ...rules].join(" ")}">
    ${localLink({ file: fileOf(view.name) }, view.name)}
    ${view.changelog.length > 0 && html`<span class="tag declared">${view.changelog.length} declared</span>`}
    <small>${count(rules.length, "rule")} · ${count(view.controls.length, "control")}</small>
    ${dates.length > 0 && html`<small>${count(dates.length, "change")}, last in ${dates.at(-1)?.slice(0, 7)}</small>`}
  </li>`;
}
