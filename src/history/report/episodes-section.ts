import { count } from "../../base/diagnostics/format.ts";
import { type Html, html, localLink } from "../../base/html/markup.ts";
import { spanOf } from "../episodes/text.ts";
import type { Episode } from "../query/result.ts";
import { anchorOf, numberOf } from "./history-section.ts";

export const episodeAnchor = (index: number): string => `episode-${index}`;

export function episodesSection(episodes: readonly Episode[]): Html {
  if (episodes.length === 0) return html`<p class="faint">No topic stands out in its history.</p>`;
  const entry = (episode: Episode, index: number): Html =>
    html`<li id="${episodeAnchor(index)}">
      <details>
        <summary>
          <code>${episode.topic}</code> ${episode.trend}, ${spanOf(episode)}
          <span class="faint">· ${count(episode.changes.length, "change")}</span>
        </summary>
        ${episode.related.length > 0 && html`<small>Edited with it: <code>${episode.related.join(", ")}</code></small>`}
        ${episode.changes.map(
          (change) =>
            html`<small
              >${change.date} ${localLink({ id: anchorOf(change) }, numberOf(change))}
              <bdi>${change.title}</bdi></small
            >`,
        )}
      </details>
    </li>`;
  return html`<p class="faint">
      They are inferred from the edited text and the messages. The most telling comes first.
    </p>
    <ul class="rows">
      ${episodes.map(entry)}
    </ul>`;
}
