// A review as a comment on a pull request.
import { count } from "../../../base/diagnostics/format.ts";
import { codeBlock, codeSpan, inertMarkdown } from "../../../base/text/markdown.ts";
import type { Review } from "../result.ts";
import { abridge } from "./abridge.ts";
import type { Detail, Entry, Phrase, Section } from "./entry.ts";
import { outlineOf } from "./outline.ts";

/** The most characters that GitHub takes in a comment. */
const COMMENT_LIMIT = 65_536;
/** Leaves room for what a bot adds around the review. */
const DEFAULT_LIMIT = 60_000;
/** This many entries of each section get their details before the others get a line. */
const LEADING = 10;
const HEADLINE_WIDTH = 300;
const HOW_TO_SEE = "`content review --full` shows everything, and so does the HTML page.";

/** An entry is shown whole, or as its first line, or not at all. So no cut falls inside a block. */
interface Slot {
  readonly section: Section;
  readonly place: number;
  readonly brief: string;
  readonly whole: string;
  shown: string;
}

/** At most `limit` characters, unless that is too few for the headline and the note on what was cut. */
export function reviewMarkdown(review: Review, limit = DEFAULT_LIMIT): string {
  const outline = outlineOf(review);
  const { sections, cuts } = abridge(outline.sections);
  const slots = sections.flatMap((section) =>
    section.entries.map((entry, place): Slot => ({ section, place, ...formsOf(entry), shown: "" })),
  );
  const headline = [outline.title, outline.headline].map((text) =>
    inertMarkdown(text.slice(0, HEADLINE_WIDTH)),
  );
  const write = (): string =>
    [
      `## ${headline.join(": ")}\n\n`,
      ...slots.map(({ section, place, shown }) => (shown && place === 0 ? titleOf(section) : "") + shown),
      noteOn(slots, cuts),
    ]
      .join("")
      .replace(/\n+$/, "\n");

  const most = Math.min(limit, COMMENT_LIMIT);
  for (const slot of slots) slot.shown = slot.whole;
  if (write().length <= most) return write();
  for (const slot of slots) slot.shown = "";
  // The note is at its longest now, but for its sentence about details.
  fill(slots, most - write().length - withoutDetails(slots.length).length - 2);
  return write();
}

/** Hands out the room, the most important first. */
function fill(slots: readonly Slot[], room: number): void {
  let left = room;
  const show = (chosen: readonly Slot[], form: "brief" | "whole"): void => {
    for (const slot of chosen) {
      const isNew = slot.shown === "";
      // A section is cut only at its end, so that what is shown is its gravest part.
      if (isNew && slot.place > 0 && slots[slots.indexOf(slot) - 1]?.shown === "") continue;
      const title = isNew && slot.place === 0 ? titleOf(slot.section) : "";
      const cost = title.length + slot[form].length - slot.shown.length;
      if (cost <= 0 || cost > left) continue;
      slot.shown = slot[form];
      left -= cost;
    }
  };
  for (const isAlarm of [true, false]) {
    const all = slots.filter(({ section }) => (section.rank === "alarm") === isAlarm);
    const first = all.filter(({ place }) => place === 0);
    const leading = all.filter(({ place }) => place < LEADING);
    show(first, "brief");
    for (const chosen of [leading, all]) {
      show(chosen, "brief");
      show(chosen, "whole");
    }
  }
}

const titleOf = ({ title }: Section): string => `### ${title}\n\n`;

function withoutDetails(amount: number): string {
  return amount > 0 ? `Cut to fit a comment: the details of ${count(amount, "entry", "entries")}. ` : "";
}

function noteOn(slots: readonly Slot[], cuts: string): string {
  const missing = new Map<string, number>();
  for (const { section, shown } of slots)
    if (shown === "") missing.set(section.title, (missing.get(section.title) ?? 0) + 1);
  const amounts = [...missing].map(([title, amount]) => `${count(amount, "entry", "entries")} of “${title}”`);
  const note = [
    amounts.length > 0 ? `**Left out to fit a comment:** ${amounts.join(", ")}. ` : "",
    withoutDetails(slots.filter(({ shown, whole }) => shown !== "" && shown !== whole).length),
    cuts && `Cut: ${cuts}. `,
  ].join("");
  return note && `---\n\n${note}${HOW_TO_SEE}\n`;
}

function formsOf({ label, heading, scope = [], details }: Entry): Pick<Slot, "brief" | "whole"> {
  const first = `- ${label ? `**${label.text}** ` : ""}${inline(heading)}`;
  const brief = scope.length > 0 ? `${first}\\\n  ${inline(scope)}` : first;
  let whole = brief;
  let isInParagraph = true;
  for (const detail of details) {
    if (detail.text.length > 0) whole += `${isInParagraph ? "\\\n" : "\n\n"}  ${inline(detail.text)}`;
    const block = blockOf(detail);
    if (block) whole += `\n\n${block.replace(/^(?=[^\n])/gm, "  ")}`;
    isInParagraph = !block;
  }
  return { brief: `${brief}\n\n`, whole: `${whole}\n\n` };
}

function blockOf({ diff = [], verbatim = [], source }: Detail): string {
  if (verbatim.length > 0) return codeBlock(verbatim, "text");
  if (diff.length === 0) return "";
  const block = codeBlock(diff, "diff");
  return source === undefined ? block : `<details><summary>The edit</summary>\n\n${block}\n\n</details>`;
}

function inline(phrase: Phrase): string {
  return phrase
    .map((span) => {
      if (typeof span === "string") return inertMarkdown(span);
      return "code" in span ? codeSpan(span.code) : span.names.map(codeSpan).join(", ");
    })
    .join("")
    .trim();
}
