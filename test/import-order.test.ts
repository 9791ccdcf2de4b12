import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../src/base/package-root.ts";

const eslint = new ESLint({ cwd: PACKAGE_ROOT });

/** The rules that object if a file of src/ holds this code. */
async function objectionsTo(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `${PACKAGE_ROOT}/src/${file}` });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ["tree/new.ts", 'export * from "../model/ids.ts";', []],
  ["model/new.ts", 'export * from "../tree/files.ts";', ["imports/order"]],
  ["model/new.ts", 'export type { Files } from "../tree/files.ts";', ["imports/order"]],
  ["model/new.ts", 'await import("../tree/files.ts");', ["imports/order"]],
  ["delivery/kubernetes/new.ts", 'export * from "../pipeline/settings.ts";', ["imports/order"]],
  ["authoring/inspect/new.ts", 'export * from "../refactor/plan.ts";', ["imports/order"]],
  ["unlisted/new.ts", 'export * from "../base/data.ts";', ["imports/order"]],
  ["tree/files.ts", 'export type { Tree } from "./tree.ts";', ["imports/no-circle"]],
  ["tree/new.ts", 'process.stdout.write("");', ["no-restricted-properties"]],
])("src/%s with %s", async (file, code, rules) => expect(await objectionsTo(file, code)).toEqual(rules));
