// A review as one page that needs no other file. Nothing is cut: what the other views cut is behind a `<details>`.
import { count } from "../../../base/diagnostics/format.ts";
import { type Html, html, type HtmlContent, localLink } from "../../../base/html/markup.ts";
import { type Facet, facetValues, page, searchBox } from "../../../base/html/page.ts";
import type { Review } from "../result.ts";
import { editedRanges, sizeOf } from "./diff-lines.ts";
import type { Detail, Entry, Phrase, Section, Span } from "./entry.ts";
import { distinct } from "./folding.ts";
import { outlineOf } from "./outline.ts";

/** Longer lists and diffs start closed, as do the entries of a section after the first so many. */
const OPEN_NAMES = 20;
const OPEN_LINES = 30;
const OPEN_ENTRIES = 25;

const FILTERS = { products: "Product", profiles: "Profile", kinds: "Kind of change" } as const;
type Filter = Facet & { readonly key: keyof typeof FILTERS };

export function reviewPage(review: Review): string {
  const { title, headline, sections } = outlineOf(review);
  const leaves = sections.flatMap(({ entries }) => entries.flatMap((entry) => entry.members ?? [entry]));
  const filters = (["products", "profiles", "kinds"] as const).map((key) => ({
    key,
    label: FILTERS[key],
    options: distinct(leaves.flatMap((entry) => entry[key] ?? [])).sort(),
  }));
  const links = sections.map((section) => localLink({ id: idOf(section) }, section.title));
  const body = html`<header>
      <h1>${title}</h1>
      <p class="headline ${review.ok ? "" : "bad"}">${headline}</p>
      ${sections.length > 0 && [html`<nav aria-label="Sections">${links}</nav>`, searchBox("review", "Filter by any text", filters)]}
    </header>
    <main id="review">${sections.map((section) => sectionHtml(section, filters))}</main>`;
  return page({ title, styles: ["review.css"], body });
}

const idOf = ({ title }: Section): string => title.toLowerCase().replaceAll(" ", "-");

function sectionHtml(section: Section, filters: readonly Filter[]): Html {
  const { title, rank, entries } = section;
  const isOpen = (at: number): boolean => rank === "alarm" || (rank !== "appendix" && at < OPEN_ENTRIES);
  return html`<section id="${idOf(section)}" data-group>
    <h2>${title}</h2>
    ${entries.map((entry, at) => entryHtml(entry, filters, isOpen(at)))}
  </section>`;
}

function entryHtml(entry: Entry, filters: readonly Filter[], isOpen: boolean): Html {
  const { label, heading, scope = [], details, members, file } = entry;
  const tag = label && html`<span class="tag ${label.tone}">${label.text}</span> `;
  // A summary cannot hold a list that opens, so these are written out.
  const head = html`${tag}<span class="heading">${heading.map(spanHtml)}</span>
    ${scope.length > 0 && html`<span class="scope">${scope.map(spanHtml)}</span>`}`;
  const folded =
    members &&
    html`<details class="members" data-group>
      <summary>Each of the ${count(members.length, "entry", "entries")}</summary>
      ${members.map((member) => entryHtml(withoutSharedEdits(member, entry), filters, false))}
    </details>`;
  const content =
    details.length === 0
      ? html`<div class="head">${head}</div>`
      : html`<details ${isOpen && html`open`}>
          <summary class="head">${head}</summary>
          <div class="body" ${file !== undefined && html`id="edit:${file}"`}>${details.map(detailHtml)}</div>
        </details>`;
  if (members) return html`<div class="entry" data-group>${content}${folded}</div>`;
  const values = facetValues(filters.map((filter) => [filter, entry[filter.key] ?? []]));
  return html`<div class="entry" data-item data-facets="${values}">${content}</div>`;
}

/** The sweep shows them once, and each member links to them. */
function withoutSharedEdits(member: Entry, sweep: Entry): Entry {
  const shared = new Set(sweep.details.flatMap(({ source }) => source ?? []));
  const details = member.details.map((detail) =>
    detail.source !== undefined && shared.has(detail.source) ? { text: detail.text } : detail,
  );
  return { ...member, details };
}

function detailHtml({ text, diff = [], verbatim = [], isWhole, source }: Detail): HtmlContent {
  const caption = text.length > 0 && html`<div class="line">${phraseHtml(text)}</div>`;
  if (diff.length === 0) return [caption, verbatim.length > 0 && html`<pre>${verbatim.join("\n")}</pre>`];
  if (!isWhole && (diff.length <= OPEN_LINES || text.length === 0)) return [caption, diffHtml(diff)];
  // The caption of a source edit is a link, which does not belong in a summary.
  const hasLink = source !== undefined;
  return html`${hasLink && caption}
    <details class="line">
      <summary>${!hasLink && text.map(spanHtml)} <span class="faint">${sizeOf(diff)}</span></summary>
      ${diffHtml(diff)}
    </details>`;
}

function phraseHtml(phrase: Phrase): HtmlContent {
  return phrase.map((span) => {
    if (typeof span === "string" || "code" in span || span.names.length <= 2 * OPEN_NAMES)
      return spanHtml(span);
    const [first, rest] = [span.names.slice(0, OPEN_NAMES), span.names.slice(OPEN_NAMES)];
    return html`${spanHtml({ names: first })}
      <details class="more">
        <summary>and ${count(rest.length, "more", "more")}</summary>
        ${spanHtml({ names: rest })}
      </details>`;
  });
}

function spanHtml(span: Span): HtmlContent {
  if (typeof span === "string") return span;
  if ("names" in span) return html`<code>${span.names.join(", ")}</code>`;
  const code = html`<code>${span.code}</code>`;
  return span.file === undefined ? code : localLink({ id: `edit:${span.file}` }, code);
}

function diffHtml(lines: readonly string[]): Html {
  const ranges = editedRanges(lines);
  const rows = lines.map((line, at) => {
    const range = ranges[at];
    const text =
      range && range.end > range.start && range.end - range.start < line.length / 2
        ? [
            line.slice(0, range.start),
            html`<mark>${line.slice(range.start, range.end)}</mark>`,
            line.slice(range.end),
          ]
        : line;
    if (line.startsWith("-")) return html`<del>${text}</del>`;
    return line.startsWith("+") ? html`<ins>${text}</ins>` : `${line}\n`;
  });
  return html`<pre class="diff">${rows}</pre>`;
}
