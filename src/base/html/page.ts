import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../package-root.ts";
import { type Html, html, type HtmlContent, rawTextElement } from "./markup.ts";

export interface Page {
  readonly title: string;
  /** Files in assets/ that add to page.css. */
  readonly styles?: readonly string[];
  readonly body: HtmlContent;
}

const assets = new Map<string, string>();

function asset(name: string): string {
  // A browser hashes the text after it has normalised the line ends.
  const text =
    assets.get(name) ?? readFileSync(`${PACKAGE_ROOT}/assets/${name}`, "utf8").replace(/\r\n?/g, "\n");
  assets.set(name, text);
  return text;
}

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** A whole document. Its policy allows its own style sheet and script and nothing else, not even `style=`. */
export function page({ title, styles = [], body }: Page): string {
  const style = ["page.css", ...styles].map(asset).join("\n");
  const script = asset("search.js");
  const policy = [
    "default-src 'none'",
    `style-src ${hashOf(style)}`,
    `script-src ${hashOf(script)}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  return `${html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${policy}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${rawTextElement("style", style)}
      </head>
      <body>
        ${body} ${rawTextElement("script", script)}
      </body>
    </html>`}\n`;
}

/** A menu beside a search box. */
export interface Facet {
  readonly label: string;
  readonly options: readonly string[];
}

/**
 * Filters the elements marked `data-item` inside the element whose id is `within`, by their text and that
 * attribute's value, and by their `data-facets`. An element marked `data-group` hides when all its items do.
 * Without scripts the box is hidden.
 */
export function searchBox(within: string, label: string, facets: readonly Facet[] = []): Html {
  const menus = facets.map(
    ({ label, options }) =>
      html`<select aria-label="${label}" autocomplete="off" ${options.length === 0 && html`hidden`}>
        <option value="">${label}: any</option>
        ${options.map((option, at) => html`<option value="${at}">${option}</option>`)}
      </select>`,
  );
  return html`<div class="search" role="search" data-within="${within}" hidden>
    <input type="search" placeholder="${label}" aria-label="${label}" autocomplete="off" />${menus}
    <output></output>
  </div>`;
}

/** An item's `data-facets`: for each of the box's facets in turn, the numbers of the options that the item has. */
export function facetValues(chosen: readonly (readonly [Facet, readonly string[]])[]): string {
  return chosen
    .map(([{ options }, values]) => values.map((value) => options.indexOf(value)).join(" "))
    .join(";");
}
