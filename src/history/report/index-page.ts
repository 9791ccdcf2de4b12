import { count } from "../../base/diagnostics/format.ts";
import { type Html, html, localLink } from "../../base/html/markup.ts";
import { searchBox } from "../../base/html/page.ts";
import { isNews } from "../query/result.ts";
import { fileOf, reportPage } from "./frame.ts";
import type { ComponentReport, ReportContext } from "./model.ts";

const RECENT_YEARS = 2;
const MAX_TOPICS = 3;

export function indexPage(context: ReportContext, reports: readonly ComponentReport[]): string {
  return reportPage(context, "Component changes", {
    header: html`<h1>Component changes</h1>
      <p class="faint">
        What changed in ${count(reports.length, "component")}, and how the content reacted. Those that changed
        most in the last ${RECENT_YEARS} years of the history come first.
      </p>`,
    main: html`${searchBox("components", "Search by component, package, rule or topic")}
      <ul id="components" class="cards">
        ${busiestFirst(reports).map(card)}
      </ul>`,
  });
}

interface Activity extends ComponentReport {
  /** Of the changes to the component itself, oldest first. */
  readonly dates: readonly string[];
  /** How many of those are recent. */
  readonly recent: number;
}

function busiestFirst(reports: readonly ComponentReport[]): Activity[] {
  const dated = reports.map((report) => ({
    ...report,
    dates: report.changes
      .filter(isNews)
      .map(({ date }) => date)
      .sort(),
  }));
  const newest =
    dated
      .flatMap(({ dates }) => dates.slice(-1))
      .sort()
      .at(-1) ?? "";
  const since = newest.replace(/^\d+/, (year) => String(Number(year) - RECENT_YEARS));
  return dated
    .map((report) => ({ ...report, recent: report.dates.filter((date) => date > since).length }))
    .sort((a, b) => b.recent - a.recent || b.dates.length - a.dates.length);
}

function card({ view, episodes, dates, recent }: Activity): Html {
  const rules = [...view.rules.map(({ id }) => id), ...view.absentRules];
  const topics = episodes.map(({ topic }) => topic);
  return html`<li class="panel" data-item="${[...view.packages, ...rules, ...topics].join(" ")}">
    ${localLink({ file: fileOf(view.name) }, view.name)}
    ${view.changelog.length > 0 && html`<span class="tag declared">${view.changelog.length} declared</span>`}
    <small>${count(rules.length, "rule")} · ${count(view.controls.length, "control")}</small>
    ${dates.length > 0 && html`<small>${count(dates.length, "change")} of its own, ${recent} recent, last in ${dates.at(-1)?.slice(0, 7)}</small>`}
    ${topics.length > 0 && html`<small class="topics">${topics.slice(0, MAX_TOPICS).join(", ")}</small>`}
  </li>`;
}
