import { type Html, html, type HtmlContent, localLink } from "../../base/html/markup.ts";
import { compareVersions, isVersion } from "../../model/applicability/versions.ts";
import { drawSpans, type Span, SPAN_HEIGHT } from "./episode-spans.ts";
import { percent, spaced, type TimeAxis, timeAxis } from "./time-axis.ts";

/** A change in the picture. It links to the element of the page that has this id. */
export interface Dot {
  readonly id: string;
  readonly label: string;
}

export interface Timeline {
  /** `reactions` have the ids of the lanes' dots. */
  readonly declared: readonly (Dot & {
    readonly version: string;
    /** True when it has no reaction yet. */
    readonly unanswered: boolean;
    readonly reactions: readonly { readonly id: string; readonly inferred: boolean }[];
  })[];
  readonly episodes: readonly Span[];
  readonly lanes: readonly Lane[];
  /** Oldest first. */
  readonly releases: readonly { readonly tag: string; readonly date: string }[];
}

interface Lane {
  readonly relation: string;
  readonly name: string;
  readonly dots: readonly (Dot & { readonly date: string })[];
}

/** `x` is in percent of the width, so that the picture fits any screen. `y` is in pixels. */
interface Point {
  readonly x: number;
  readonly y: number;
}

type Placed<T> = T & Point;

const LANE_HEIGHT = 44;
const VERSION_LINE = 32;
const STACK_STEP = 15;
const MAX_LABEL = 14;

export function timelinePicture({ declared, episodes, lanes, releases }: Timeline): HtmlContent {
  if (declared.length === 0 && lanes.length === 0) return undefined;
  const versions = placeDeclared(declared);
  const top = versions.length > 0 ? Math.max(...versions.map(({ y }) => y)) + (lanes[0] ? 28 : 14) : 0;
  const lanesTop = top + episodes.length * SPAN_HEIGHT + (episodes.length > 0 ? 12 : 0);
  const middleOf = (lane: number): number => lanesTop + (lane + 0.5) * LANE_HEIGHT;
  const bottom = lanesTop + lanes.length * LANE_HEIGHT;
  const height = lanes.length > 0 ? bottom + (releases.length > 0 ? 52 : 24) : top;

  const dates = lanes.flatMap(({ dots }) => dots.map(({ date }) => date)).sort();
  const shownReleases = releases.filter(({ date }) => dates[0] !== undefined && date >= dates[0]);
  const axis = timeAxis([...dates, ...shownReleases.map(({ date }) => date)]);
  const placed = lanes.map((lane, index) => placeLane(lane, axis, middleOf(index)));
  const byId = new Map(placed.flat().map((dot) => [dot.id, dot]));
  const reactions = new Set(declared.flatMap((change) => change.reactions.map(({ id }) => id)));
  const curves = versions.flatMap((from) =>
    from.reactions.flatMap(({ id, inferred }) => {
      const to = byId.get(id);
      return to ? curve(from, to, inferred ? "inferred" : "") : [];
    }),
  );

  return html`<figure class="timeline panel">
    <svg width="100%" height="${height}" role="group" aria-label="Timeline">
      ${lanes.length > 0 && [drawTicks(axis, bottom), drawReleases(shownReleases, axis, top, bottom)]}
      <svg class="declared" height="${height}" viewBox="0 0 100 ${height}" preserveAspectRatio="none">
        ${curves}
      </svg>
      ${versions.length > 0 && drawDeclared(versions)} ${drawSpans(episodes, axis, top)}
      ${lanes.map(
        ({ relation, name, dots }, index) =>
          html`<g class="relation-${relation}">
            ${laneLine(middleOf(index), html`${name} <tspan>${dots.length}</tspan>`)}
            ${placed[index]
              ?.filter(({ id }) => !reactions.has(id))
              .map((dot) => drawDot(dot, byId.size > 150 ? 3.5 : 5.5))}
            ${placed[index]?.filter(({ id }) => reactions.has(id)).map((dot) => drawDot(dot, 6, "reaction"))}
          </g>`,
      )}
    </svg>
    <figcaption>
      ${versions.length > 0 && "Declared changes stand by version."}
      ${versions.some(({ unanswered }) => unanswered) && "A hollow one has no reaction yet."}
      ${episodes.length > 0 && "A bar is one of the most telling episodes, inferred, with a mark for each of its changes."}
      ${lanes.length > 0 && "Pull requests and commits stand by date."}
      ${curves.length > 0 && "A curve leads to a reaction; a dashed one is inferred."}
    </figcaption>
  </figure>`;
}

/** Versions are evenly spaced, since they have no dates. The changes of one version are stacked. */
function placeDeclared(declared: Timeline["declared"]): Placed<Timeline["declared"][number]>[] {
  const versions = [...new Set(declared.map(({ version }) => version))].sort(byVersion);
  return versions.flatMap((version, column) =>
    declared
      .filter((change) => change.version === version)
      .map((change, row) => ({
        ...change,
        x: ((column + 0.5) / versions.length) * 100,
        y: VERSION_LINE + row * STACK_STEP,
      })),
  );
}

/** Platform expressions have no order, so they follow the plain versions as they were written. */
function byVersion(a: string, b: string): number {
  return isVersion(a) && isVersion(b)
    ? compareVersions("rpm", a, b)
    : Number(isVersion(b)) - Number(isVersion(a));
}

/** A dot takes the track nearest the middle that is free, or else the one that has been free longest. */
function placeLane({ dots }: Lane, axis: TimeAxis, middle: number): Placed<Dot>[] {
  const tracks = [0, -6, 6, -12, 12].map((offset) => ({ y: middle + offset, last: -Infinity }));
  return dots
    .map((dot) => ({ ...dot, x: axis.at(dot.date) }))
    .sort((a, b) => a.x - b.x)
    .map((dot) => {
      const track =
        tracks.find(({ last }) => dot.x - last > 0.8) ?? tracks.reduce((a, b) => (b.last < a.last ? b : a));
      track.last = dot.x;
      return { ...dot, y: track.y };
    });
}

/** The lists below the picture hold the same entries, so the keyboard can skip the dots. */
function drawDot({ id, label, x, y }: Placed<Dot>, radius: number, kind = ""): Html {
  const circle = html`<circle cx="${percent(x)}" cy="${y}" r="${radius}"><title>${label}</title></circle>`;
  return html`<g class="${kind}">${localLink({ id, skipped: true }, circle)}</g>`;
}

function curve(from: Point, to: Point, kind: string): Html {
  const [start, end, bend] = [from.x.toFixed(2), to.x.toFixed(2), (from.y + to.y) / 2];
  return html`<path
    class="${kind}"
    d="M${start} ${from.y}C${start} ${bend} ${end} ${bend} ${end} ${to.y}"
  />`;
}

function laneLine(y: number, name: HtmlContent): Html {
  return html`<line x2="100%" y1="${y}" y2="${y}" /><text class="name" y="${y + 4}">${name}</text>`;
}

function drawDeclared(changes: readonly Placed<Timeline["declared"][number]>[]): Html {
  const versions = changes
    .filter(({ y }) => y === VERSION_LINE)
    .map(({ version, x }) => ({
      label: version.length > MAX_LABEL ? `${version.slice(0, MAX_LABEL - 1)}…` : version,
      x,
    }));
  return html`<g class="declared">
    ${laneLine(VERSION_LINE, "Declared")} ${labels(versions, VERSION_LINE - 14, "version").text}
    ${changes.map((change) => drawDot(change, 6, change.unanswered ? "open" : ""))}
  </g>`;
}

function drawTicks({ ticks }: TimeAxis, bottom: number): Html {
  const { text, shown } = labels(ticks, bottom + 20);
  return html`<line x2="100%" y1="${bottom}" y2="${bottom}" />
    ${shown.map(({ x }) => verticalLine(x, bottom, bottom + 6))} ${text}`;
}

function drawReleases(
  releases: Timeline["releases"],
  axis: TimeAxis,
  top: number,
  bottom: number,
): HtmlContent {
  if (releases.length === 0) return undefined;
  const placed = releases.map(({ tag, date }) => ({ label: tag, x: axis.at(date) }));
  const { text, shown } = labels(placed, bottom + 44);
  return html`<text class="name releases" y="${bottom + 44}">Releases</text> ${text}
    ${placed.map((release) => [
      verticalLine(release.x, shown.includes(release) ? top : bottom - 5, bottom, "release"),
      shown.includes(release) && verticalLine(release.x, bottom + 25, bottom + 32, "named wide"),
    ])}`;
}

function verticalLine(x: number, from: number, to: number, kind = ""): Html {
  return html`<line class="${kind}" x1="${percent(x)}" x2="${percent(x)}" y1="${from}" y2="${to}" />`;
}

/** As many labels as fit a picture 600 pixels wide. Those that would collide at 260 show only on wide screens. */
function labels<T extends { readonly label: string; readonly x: number }>(
  all: readonly T[],
  y: number,
  kind = "",
): { text: HtmlContent; shown: T[] } {
  const pixels = Math.max(0, ...all.map(({ label }) => label.length)) * 7.5 + 10;
  const shown = spaced(all, pixels / 6);
  const onPhones = spaced(shown, pixels / 2.6);
  const text = shown.map((item) => {
    const classes = onPhones.includes(item) ? kind : `${kind} wide`;
    return html`<text class="${classes}" x="${percent(item.x)}" y="${y}" text-anchor="middle"
      >${item.label}</text
    >`;
  });
  return { text, shown };
}
