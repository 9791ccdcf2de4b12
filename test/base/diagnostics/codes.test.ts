import ts from "typescript";
import { expect, test } from "vitest";
import { DIAGNOSTIC_CODES } from "../../../src/base/diagnostics/codes.ts";
import { PACKAGE_ROOT } from "../../../src/base/package-root.ts";

const CODES = Object.keys(DIAGNOSTIC_CODES);

const isCode = (type) =>
  type?.isUnion() && CODES.every((code) => type.types.some(({ value }) => value === code));

/** The codes that src/ gives where a code is expected. A search of the text would count any "yaml" or "version". */
function codesInUse() {
  const { config } = ts.readConfigFile(`${PACKAGE_ROOT}/tsconfig.json`, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, PACKAGE_ROOT);
  const sources = ts.sys.readDirectory(`${PACKAGE_ROOT}/src`).filter((file) => fileNames.includes(file));
  const program = ts.createProgram(sources, options);
  const checker = program.getTypeChecker();
  const used = new Set();

  const visit = (node) => {
    const mayBeCode =
      (ts.isStringLiteral(node) && CODES.includes(node.text)) ||
      (ts.isTemplateExpression(node) && /^[a-z-]+-$/.test(node.head.text)) ||
      (ts.isIdentifier(node) && node.text === "code");
    if (mayBeCode && isCode(checker.getContextualType(node))) {
      const given = checker.getTypeAtLocation(node);
      // A function that only passes on a code of any kind uses none of them.
      if (!isCode(given)) for (const { value } of given.isUnion() ? given.types : [given]) used.add(value);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of sources) visit(program.getSourceFile(file));
  return used;
}

test("every listed code is used", () => {
  const used = codesInUse();
  expect(CODES.filter((code) => !used.has(code))).toEqual([]);
});

test("the codes are in alphabetical order", () => {
  expect(CODES).toEqual(CODES.toSorted());
});
