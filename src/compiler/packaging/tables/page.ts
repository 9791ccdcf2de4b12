import { html, type HtmlContent } from "../../../base/html/markup.ts";
import { page, searchBox } from "../../../base/html/page.ts";
import type { Benchmark } from "../../../model/benchmark.ts";

/** What one file shows. */
export interface Table {
  readonly title: string;
  /** What stands between the title and the search box. */
  readonly introduction: HtmlContent;
  readonly rowCount: number;
  readonly body: HtmlContent;
}

export interface Column<Row> {
  readonly heading: string;
  /** Without this, it shares the rest of the page equally with its like. */
  readonly width?: "ids" | "title";
  cell(row: Row): HtmlContent;
}

/** Each row is an item for the search box. */
export function grid<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
): Pick<Table, "rowCount" | "body"> {
  const headings = columns.map(
    ({ heading, width = "text" }) => html`<th scope="col" class="${width}">${heading}</th>`,
  );
  // prettier-ignore
  const lines = rows.map((row) => html`<tr data-item>${columns.map((column) => html`<td>${column.cell(row)}</td>\n`)}</tr>`);
  // prettier-ignore
  const body = html`<table class="grid">
    <thead><tr>${headings}</tr></thead>
    <tbody>${lines}</tbody>
  </table>`;
  return { rowCount: rows.length, body };
}

export function tablePage({ product, publisher, version }: Benchmark, table: Table): string {
  const body = html`<header>
      <p class="faint">${product.fullName}</p>
      <h1>${table.title}</h1>
      ${table.introduction}
    </header>
    ${table.rowCount > 0 && [searchBox("rows", "Search"), html`<main id="rows">${table.body}</main>`]}
    <footer>${publisher} ${version}</footer>`;
  return page({ title: `${table.title} · ${product.fullName}`, styles: ["guide.css", "tables.css"], body });
}
