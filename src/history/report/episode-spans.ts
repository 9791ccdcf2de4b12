// The part of the timeline that shows episodes: one labelled bar each.
import { html, type HtmlContent, localLink } from "../../base/html/markup.ts";
import { percent, type TimeAxis } from "./time-axis.ts";

export interface Span {
  /** The id of the element that it links to. */
  readonly id: string;
  /** Shown on hover. */
  readonly label: string;
  readonly topic: string;
  /** Of its changes, oldest first. */
  readonly dates: readonly string[];
}

export const SPAN_HEIGHT = 30;
const BAR_HEIGHT = 9;
/** In percent of the picture's width. */
const MIN_WIDTH = 0.6;
/** So much text fits half the width of a phone. */
const MAX_LABEL = 26;

export function drawSpans(spans: readonly Span[], axis: TimeAxis, top: number): HtmlContent {
  if (spans.length === 0) return undefined;
  const bars = spans.map(({ id, label, topic, dates }, row) => {
    const marks = [...new Set(dates)].map(axis.at);
    const [from = 0, to = from] = [marks[0], marks.at(-1)];
    const y = top + (row + 1) * SPAN_HEIGHT - BAR_HEIGHT;
    // A label grows away from the nearer edge, so that it stays in the picture.
    const [x, anchor] = from < 100 - to ? [from, "start"] : [to, "end"];
    const shown = topic.length > MAX_LABEL ? `…${topic.slice(1 - MAX_LABEL)}` : topic;
    const bar = html`<title>${label}</title>
      <rect
        x="${percent(from)}"
        y="${y}"
        width="${percent(Math.max(to - from, MIN_WIDTH))}"
        height="${BAR_HEIGHT}"
      />
      ${marks.map((at) => html`<line x1="${percent(at)}" x2="${percent(at)}" y1="${y}" y2="${y + BAR_HEIGHT}" />`)}
      <text x="${percent(x)}" y="${y - 4}" text-anchor="${anchor}">${shown}</text>`;
    return html`<g class="episode">${localLink({ id, skipped: true }, bar)}</g>`;
  });
  return html`<text class="name episodes" y="${top + SPAN_HEIGHT - 2}">Episodes</text> ${bars}`;
}
