import { count } from "../../base/diagnostics/format.ts";
import { type Html, html, type HtmlContent, joined, link, localLink } from "../../base/html/markup.ts";
import { searchBox } from "../../base/html/page.ts";
import { describeLayer } from "../layers/name.ts";
import { type Change, isNews, type Relation } from "../query/result.ts";

/** In the order of the timeline's lanes. */
export const RELATION_NAMES: Readonly<Record<Relation, string>> = {
  rule: "Rules",
  variable: "Variables",
  template: "Templates",
  property: "Properties",
  selection: "Selections",
  shared: "Shared code",
  sweep: "Sweeps",
};

const MAX_UNFOLDED_NAMES = 4;

/** Sweeps name hundreds of rules each, and links to them all would be most of the page. */
const MAX_LINKS = 12;

export const anchorOf = ({ commit }: Pick<Change, "commit">): string => `change-${commit.slice(0, 12)}`;

export const numberOf = ({ pr, commit }: Pick<Change, "pr" | "commit">): string =>
  pr === null ? commit.slice(0, 8) : `#${pr}`;

/** Names of rules, each a link if the page has that rule. */
export function ruleList(ids: readonly string[], rulesOnPage: ReadonlySet<string>): HtmlContent {
  if (ids.length > MAX_LINKS) return folded(count(ids.length, "rule"), html`<code>${ids.join(", ")}</code>`);
  return shortList(
    ids.map((id) => html`<code>${rulesOnPage.has(id) ? localLink({ id: `rule-${id}` }, id) : id}</code>`),
    "rule",
  );
}

function shortList(names: readonly Html[], noun: string): HtmlContent {
  return names.length <= MAX_UNFOLDED_NAMES
    ? joined(names)
    : folded(count(names.length, noun), joined(names));
}

/** The search still reads what is folded. */
function folded(summary: string, content: HtmlContent): Html {
  return html`<details>
    <summary>${summary}</summary>
    ${content}
  </details>`;
}

export function historySection(changes: readonly Change[], rulesOnPage: ReadonlySet<string>): Html {
  if (changes.length === 0) return html`<p class="faint">No commits to show.</p>`;
  const list = (some: readonly Change[]): Html =>
    html`<ol class="rows entries">
      ${some.map((change) => entry(change, rulesOnPage))}
    </ol>`;
  const news = changes.filter(isNews);
  const others = changes.filter((change) => !isNews(change));
  const years = [...new Set(news.map(({ date }) => date.slice(0, 4)))].sort().reverse();
  return html`${searchBox("history", "Search by title, number, rule, author or release")}
  ${years.map(
    (year) =>
      html`<div data-group>
        <h3>${year}</h3>
        ${list(news.filter(({ date }) => date.startsWith(year)))}
      </div>`,
  )}
  ${
    others.length > 0 &&
    html`<details data-group>
      <summary>
        ${count(others.length, "change")} to selections or shared code, or across the whole tree
      </summary>
      ${list(others)}
    </details>`
  }`;
}

function entry(change: Change, rulesOnPage: ReadonlySet<string>): Html {
  const { date, title, relation, release, authors, rules, via, commit } = change;
  return html`<li id="${anchorOf(change)}" data-item="${commit}">
    <time>${date}</time>
    <div>
      <bdi>${title}</bdi> <span class="faint">${link(change.link, numberOf(change))}</span>
      <small>
        <span class="tag relation-${relation}">${relation}</span>
        ${change.inferred && html`<span class="tag">inferred</span>`}${change.layers?.map((layer) => html` <span class="tag">in ${describeLayer(layer)}</span>`)}
        ${joined([release ?? "unreleased", ...(authors.length > 0 ? [authors.join(", ")] : [])], " · ")}
      </small>
      ${
        via.length > 0 &&
        html`<small
          >${shortList(
            via.map((name) => html`<code>${name}</code>`),
            "other part",
          )}</small
        >`
      }
      <small>${ruleList(rules, rulesOnPage)}</small>
    </div>
  </li>`;
}
