import { html, type Html, type HtmlContent } from "../../../base/html/markup.ts";

/**
 * Pieces of HTML that many pages have. Encoding is most of the cost of a guide, so each piece is encoded once, and a
 * page holds only a mark in its place. A mark is a number between two NULs, which `html` lets into no other text.
 */
export class EncodedParts {
  readonly #parts: Buffer[] = [];

  /** Gives the mark that stands for the content. */
  add(content: HtmlContent): Html {
    this.#parts.push(Buffer.from(html`${content}`.toString()));
    // prettier-ignore
    return html`\0${this.#parts.length - 1}\0`;
  }

  /** The chunks of a page, with each part in place of its mark. */
  encode(page: string): (string | Buffer)[] {
    return page.split("\0").flatMap((text, index): (string | Buffer)[] => {
      const isMark = index % 2 === 1;
      const piece = isMark ? this.#parts[Number(text)] : text;
      return piece ? [piece] : [];
    });
  }
}
