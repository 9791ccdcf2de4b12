import * as v from "valibot";
import type { Fields } from "../base/data.ts";
import { ContentError } from "../base/diagnostics/diagnostic.ts";
import {
  instantiate,
  ownerContext,
  type TemplateCall,
  type TemplateUser,
} from "../compiler/load/template-instance.ts";
import { type Resolution, resolveTemplate } from "../compiler/resolve/product.ts";
import { foldersOfRule, type Product, type Rule } from "../model/content.ts";
import { type LiveVariant, type PlacedRule, sourceIdOf } from "../model/resolved.ts";
import { filesBelow, findYaml, pathIn } from "../tree/files.ts";
import { originOf, readData, validate } from "../tree/read/document.ts";
import { expand } from "../tree/read/expand.ts";
import { Reader } from "../tree/reader.ts";
import { expectationOf } from "./scenario.ts";

export const SHARED_DIR = "tests/shared";

export const testConfigSchema = v.strictObject({
  allow_templated_scenarios: v.optional(v.array(v.string())),
  deny_templated_scenarios: v.optional(v.array(v.string())),
});

/** A file after Jinja, or the mistake that kept it from rendering. */
export interface TestFile {
  readonly file: string;
  readonly text: string | ContentError;
}

/** The files of a `tests` folder, by their paths within it. */
export type TestFolder = ReadonlyMap<string, TestFile>;

/** Macros can tell by `SSG_TEST_SUITE_ENV` that they are rendered into a scenario. */
export function scenarioReader({
  session,
  sources: { product },
}: {
  session: Reader;
  sources: { product: Product };
}): Reader {
  const properties = { ...product.properties, SSG_TEST_SUITE_ENV: true };
  return new Reader({ ...session.scope, product: { ...product, properties } });
}

/** The helpers that every scenario finds in `$SHARED`. */
export function sharedFolder(reader: Reader): TestFolder {
  return new Map(reader.layers.flatMap(({ root }) => ownFiles(reader, pathIn(root, SHARED_DIR), {})));
}

export function testFolder(
  resolution: Resolution,
  reader: Reader,
  rule: PlacedRule,
  variant?: LiveVariant,
): Promise<TestFolder> {
  const owner = { id: sourceIdOf(rule), title: rule.title, cce: rule.cce, variant: variant?.name };
  const call = resolveTemplate(resolution, (variant?.rule ?? rule).template);
  return testFolderOf(reader, owner, rule, variant, call);
}

/**
 * The test files of a rule. A variant's file replaces the rule's of the same name, and that replaces the
 * template's.
 */
export async function testFolderOf(
  reader: Reader,
  owner: TemplateUser,
  rule: Rule,
  variant?: LiveVariant,
  call?: TemplateCall,
): Promise<TestFolder> {
  const context = ownerContext(reader, owner);
  const dirs: string[] = [];
  const folders = foldersOfRule(rule).reverse();
  if (!variant?.ownsTemplate) dirs.push(...folders.map((dir) => `${dir}/tests`));
  if (variant) dirs.push(...folders.map((dir) => `${dir}/variants/${variant.name}/tests`));
  const own = dirs.flatMap((dir) => ownFiles(reader, dir, context));

  if (!call) return new Map(own);
  const dir = `${call.definition.dir}/tests`;
  const names = namesBelow(reader, dir).filter(templateFilter(reader, dirs, context));
  if (names.length === 0) return new Map(own);
  const template = await instantiate(reader, call, owner, ["tests"]);
  const templated = names.map((name) =>
    renderTestFile(dir, name, (file) => template.expand("tests", file)?.text ?? ""),
  );
  return new Map([...templated, ...own]);
}

/** Which of the template's files the rule's `test_config.yml` lets it use. */
function templateFilter(reader: Reader, dirs: readonly string[], context: Fields): (name: string) => boolean {
  const file = dirs.map((dir) => findYaml(reader, dir, "test_config")).findLast(Boolean);
  if (!file) return () => true;
  const origin = originOf(file, context);
  const config = validate(reader, origin, readData(reader, origin) ?? {}, testConfigSchema);
  const { allow_templated_scenarios: allowed = [], deny_templated_scenarios: denied = [] } = config;
  // The scenarios that are allowed still need the template's helpers.
  return (name) =>
    !denied.includes(name) && (allowed.length === 0 || allowed.includes(name) || !expectationOf(name));
}

function ownFiles(reader: Reader, dir: string, context: Fields): [string, TestFile][] {
  return namesBelow(reader, dir).map((name) =>
    renderTestFile(dir, name, (file) => expand(reader, file, context).text),
  );
}

function renderTestFile(dir: string, name: string, render: (file: string) => string): [string, TestFile] {
  const file = `${dir}/${name}`;
  try {
    // Jinja drops a file's last line break.
    return [name, { file, text: `${render(file)}\n` }];
  } catch (cause) {
    if (!(cause instanceof ContentError)) throw cause;
    return [name, { file, text: cause }];
  }
}

function namesBelow(reader: Reader, dir: string): string[] {
  return filesBelow(reader, dir).map((file) => file.slice(dir.length + 1));
}
