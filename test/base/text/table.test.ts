import { expect, test } from "vitest";
import { formatTable } from "../../../src/base/text/table.ts";

test("columns are aligned and indented, and a line ends with its last text", () => {
  const rows = [
    ["sshd", "120", "x"],
    ["a", "7", ""],
  ];
  expect(formatTable(rows, { header: ["NAME", "N"], columns: [{}, { align: "right" }], indent: 1 })).toEqual([
    " NAME    N",
    " sshd  120  x",
    " a       7",
  ]);
});

test("a cell past its column's limit pushes out its own row only", () => {
  const rows = [
    ["long cell", "1"],
    ["ab", "2"],
    ["a", "3"],
  ];
  expect(formatTable(rows, { columns: [{ maxWidth: 4 }] })).toEqual(["long cell  1", "ab  2", "a   3"]);
});

test("painting shifts no column", () => {
  const paint = (style, text) => `<${style}>${text}</>`;
  expect(
    formatTable(
      [
        ["a", "1"],
        ["", "2"],
      ],
      { header: ["HEAD", "N"], columns: [{ style: "dim" }], paint },
    ),
  ).toEqual(["<bold>HEAD</>  <bold>N</>", "<dim>a</>     1", "      2"]);
});

test("wide characters count twice, and combining accents not at all", () => {
  expect(
    formatTable([
      ["設定", "1"],
      ["e\u0301", "2"],
      ["abc", "3"],
    ]),
  ).toEqual(["設定  1", "e\u0301     2", "abc   3"]);
});

test("a cell stays on one line, and starts no escape sequence", () => {
  expect(formatTable([["a\n  b\x1b[2J", "c"]])).toEqual(["a b\ufffd[2J  c"]);
});
