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

/**
 * Filters the elements marked `data-item` inside the element whose id is `within`, by their text and that
 * attribute's value. An element marked `data-group` hides when all its items do. Without scripts the box is hidden.
 */
export function searchBox(within: string, label: string): Html {
  return html`<div class="search" role="search" data-within="${within}" hidden>
    <input type="search" placeholder="${label}" aria-label="${label}" autocomplete="off" />
    <output></output>
  </div>`;
}
