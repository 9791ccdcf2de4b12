/** A spreadsheet may skip blanks before one of these signs, and some take the full-width forms too. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** RFC 4180. Every cell is quoted, and one that a spreadsheet would evaluate gets a leading apostrophe. */
export function writeCsv(rows: readonly (readonly (string | number)[])[]): string {
  return rows.map((row) => `${row.map((value) => cell(String(value))).join(",")}\r\n`).join("");
}

function cell(text: string): string {
  // Where the list separator is not the comma, a spreadsheet splits inside our quotes, so a cell can start there too.
  const inert = text.replace(/(?<=[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "'");
  return `"${FORMULA.test(inert) ? "'" : ""}${inert.replaceAll('"', '""')}"`;
}
