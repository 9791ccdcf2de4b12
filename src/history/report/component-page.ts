import { type Html, html, type HtmlContent, joined, localLink } from "../../base/html/markup.ts";
import { spanOf } from "../episodes/text.ts";
import type { Declared } from "../query/result.ts";
import { controlsSection, rulesSection } from "./contents.ts";
import { episodeAnchor, episodesSection } from "./episodes-section.ts";
import { INDEX_FILE, reportPage } from "./frame.ts";
import { anchorOf, historySection, numberOf, RELATION_NAMES, ruleList } from "./history-section.ts";
import type { ComponentReport, ReportContext } from "./model.ts";
import { type Timeline, timelinePicture } from "./timeline.ts";

/** The picture draws the most telling episodes, and the list below it has them all. */
const MAX_SPANS = 10;

export function componentPage(context: ReportContext, report: ComponentReport): string {
  const { view, episodes, changes } = report;
  const rulesOnPage = new Set([...view.rules.map(({ id }) => id), ...view.absentRules]);
  const sections = [
    { id: "episodes", title: "Episodes", size: episodes.length, body: episodesSection(episodes) },
    {
      id: "declared",
      title: "Declared changes",
      size: view.changelog.length,
      body: declaredSection(context, report, rulesOnPage),
    },
    { id: "rules", title: "Rules", size: rulesOnPage.size, body: rulesSection(view) },
    {
      id: "controls",
      title: "Controls",
      size: view.controls.length,
      body: controlsSection(view, rulesOnPage),
    },
    { id: "history", title: "History", size: changes.length, body: historySection(changes, rulesOnPage) },
  ];
  const packages = joined(view.packages.map((name) => html`<code>${name}</code>`));
  return reportPage(context, `Changes to ${view.name}`, {
    header: html`<nav>${localLink({ file: INDEX_FILE }, "← All components")}</nav>
      <h1>${view.name}</h1>
      ${view.packages.length > 0 && html`<p class="faint">Packages: ${packages}</p>`}
      <nav>
        ${sections.map(({ id, title, size }) => localLink({ id }, html`${title} <span class="tag">${size}</span>`))}
      </nav>`,
    main: [
      timelinePicture(timelineOf(context, report)),
      sections.map(
        ({ id, title, body }) =>
          html`<section id="${id}">
            <h2>${title}</h2>
            ${body}
          </section>`,
      ),
    ],
  });
}

function timelineOf(
  { releases, complete }: ReportContext,
  { episodes, declared, changes }: ComponentReport,
): Timeline {
  return {
    releases,
    episodes: episodes.slice(0, MAX_SPANS).map((episode, index) => ({
      id: episodeAnchor(index),
      label: `${episode.topic} ${episode.trend}, ${spanOf(episode)} (inferred)`,
      topic: episode.topic,
      dates: episode.changes.map(({ date }) => date).sort(),
    })),
    declared: declared.flatMap(({ version, summary, reactions }, index) =>
      version === null
        ? []
        : {
            id: `declared-${index}`,
            label: `${version}: ${summary}`,
            version,
            unanswered: complete && reactions.length === 0,
            reactions: reactions.map((change) => ({ id: anchorOf(change), inferred: change.inferred })),
          },
    ),
    lanes: Object.entries(RELATION_NAMES)
      .map(([relation, name]) => ({
        relation,
        name,
        dots: changes
          .filter((change) => change.relation === relation)
          .map((change) => ({
            id: anchorOf(change),
            label: `${change.date} ${numberOf(change)} ${change.title}`,
            date: change.date,
          })),
      }))
      .filter(({ dots }) => dots.length > 0),
  };
}

function declaredSection(
  { complete }: ReportContext,
  { view, declared }: ComponentReport,
  rulesOnPage: ReadonlySet<string>,
): HtmlContent {
  if (view.changelog.length === 0)
    return html`<p class="faint">
      None yet. <code>content changes propose</code> drafts some, and <code>content changes record</code> adds
      one to <code>${view.file}</code>.
    </p>`;
  const entry = ({ id, version, kind, summary, rules, reactions }: Declared, index: number): Html =>
    html`<li id="declared-${index}">
      <strong>${version}</strong>
      <div>
        ${summary}
        <small
          >${kind && html`<span class="tag declared">${kind}</span>`} ${ruleList(rules, rulesOnPage)}</small
        >
        ${reactions.map(
          (change) =>
            html`<small
              >↳ ${change.date} ${localLink({ id: anchorOf(change) }, [numberOf(change), " ", change.title])}
              (${change.inferred && "inferred: "}${change.evidence})</small
            >`,
        )}
        ${complete && id && reactions.length === 0 && html`<small class="warning">No reaction yet</small>`}
      </div>
    </li>`;
  return html`<ul class="rows entries">
    ${declared.map(entry)}
  </ul>`;
}
