import { html, type HtmlContent } from "../../base/html/markup.ts";
import { page } from "../../base/html/page.ts";
import type { ReportContext } from "./model.ts";

export const INDEX_FILE = "index.html";

/** Every page of a report holds this, which is how a later run knows the files that it may replace. */
export const SIGNATURE = html`Made by <code>content changes report</code>`;

/** Each name gives a different, safe file name, also on a file system that ignores case. */
export function fileOf(component: string): string {
  return `component-${component.replace(/[^a-z0-9_.-]/gu, (other) => `~${other.codePointAt(0)?.toString(16)}~`)}.html`;
}

/** The frame of every page. It repeats the notices about missing history, as a page's readers did not see the run. */
export function reportPage(
  { notices, complete, products, onlyProduct }: ReportContext,
  title: string,
  { header, main }: { header: HtmlContent; main: HtmlContent },
): string {
  return page({
    title,
    styles: ["changes.css"],
    body: html`<header>${header}</header>
      <main>${!complete && notices.map((notice) => html`<p class="warning">${notice}</p>`)} ${main}</main>
      <footer>
        ${SIGNATURE}. ${products.length > 0 && `Rules and controls are those of ${products.join(", ")}.`}
        ${onlyProduct && "Changes to other products' files alone are left out."}
      </footer>`,
  });
}
