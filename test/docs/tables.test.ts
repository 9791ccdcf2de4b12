// The manual's tables that are made from records in the code. `npm run docs` rewrites them.
import { readFileSync } from "node:fs";
import { format } from "prettier";
import { expect, test } from "vitest";
import { PRODUCT_CHECKS, TREE_CHECKS } from "../../src/authoring/lint/checks.ts";
import { DIAGNOSTIC_CODES } from "../../src/base/diagnostics/codes.ts";
import { PACKAGE_ROOT } from "../../src/base/package-root.ts";
import { CODE_CHECKS, STREAM_CHECKS } from "../../src/compare/compat/checks.ts";
import { selectProduct } from "../../src/compare/compat/compare-releases.ts";
import { LAYER_CHECKS } from "../../src/compare/compat/layer/checks.ts";
import { TREE_CHECKS as COMPAT_TREE_CHECKS } from "../../src/compare/compat/tree-checks/checks.ts";
import { FORM_CHECKS } from "../../src/compare/diff/form/compare.ts";
import { installFolders } from "../../src/model/installed-layout.ts";
import { OUTPUT_KINDS } from "../../src/model/output-kinds.ts";

const checkRows = (checks, ...cells) => checks.map(({ id, purpose }) => [id, ...cells, purpose]);

/** For each page, its tables by the name in their markers: `<!-- name -->` and `<!-- /name -->`. */
const TABLES = {
  "diagnostics.md": { codes: [["Code", "Meaning"], ...Object.entries(DIAGNOSTIC_CODES)] },
  "checking.md": {
    "lint checks": [
      ["Check", "Scope", "Finds"],
      ...checkRows(TREE_CHECKS, "tree"),
      ...checkRows(PRODUCT_CHECKS, "product"),
    ],
  },
  "packaging.md": {
    kinds: [
      ["Kind", "Holds", "Default of", "Installed below the prefix in"],
      ...Object.entries(OUTPUT_KINDS).map(([kind, { holds, defaultOf }]) => [
        kind,
        holds,
        defaultOf.join(", "),
        `\`${installFolders("NAME")[kind]}\``,
      ]),
    ],
  },
  "releasing.md": {
    "stream checks": [["Check", "Finds"], ...checkRows([...STREAM_CHECKS, ...CODE_CHECKS])],
    "tree checks": [["Check", "Finds"], ...checkRows([selectProduct, ...COMPAT_TREE_CHECKS])],
    "layer checks": [["Check", "Finds"], ...checkRows(LAYER_CHECKS)],
    "form checks": [
      ["Check", "Reader", "Why it cares"],
      ...FORM_CHECKS.map(({ id, reader, purpose }) => [id, reader, purpose]),
    ],
  },
};

function markdownTable([head, ...rows]) {
  const lines = [head, head.map(() => "-"), ...rows.map(([id, ...cells]) => [`\`${id}\``, ...cells])];
  return lines
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

test.each(Object.entries(TABLES))(
  "the tables of %s are those of the code (npm run docs)",
  async (page, tables) => {
    const file = `${PACKAGE_ROOT}/docs/${page}`;
    let text = readFileSync(file, "utf8");
    for (const [name, rows] of Object.entries(tables)) {
      const marked = new RegExp(`(<!-- ${name} -->)[^]*(<!-- /${name} -->)`);
      expect(text).toMatch(marked);
      text = text.replace(marked, (_, open, close) => `${open}\n\n${markdownTable(rows)}\n\n${close}`);
    }
    await expect(await format(text, { parser: "markdown" })).toMatchFileSnapshot(file);
  },
);
