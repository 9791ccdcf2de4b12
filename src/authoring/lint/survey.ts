import { ContentError, hasErrors } from "../../base/diagnostics/diagnostic.ts";
import { Session } from "../../compiler/cache/session.ts";
import { flatten, outlineUnit } from "../../compiler/load/guide.ts";
import { catalogUnit, propertiesUnit } from "../../compiler/load/products.ts";
import type { Product } from "../../model/content.ts";
import { type Block, blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { pathIn } from "../../tree/files.ts";
import type { Tree } from "../../tree/tree.ts";
import type { SourceText } from "./check.ts";

/** A `rule.yml` before Jinja: it holds the keys of every product and every variant. */
export interface RuleText extends SourceText {
  readonly id: string;
  readonly guideDir: string;
  readonly blocks: readonly Block[];
}

/** What can be known of a whole tree without rendering it for each product. */
export interface Survey {
  readonly tree: Tree;
  /** Holds the mistakes met while reading the tree. */
  readonly session: Session;
  /** All of them, with their properties. */
  readonly products: readonly Product[];
  readonly rules: readonly RuleText[];
}

/** It throws if a product cannot be read, as nothing could then be said about all products. */
export async function surveyTree(tree: Tree): Promise<Survey> {
  const session = new Session({ tree });
  const products: Product[] = [];
  for (const product of (await session.run(catalogUnit, undefined))?.products ?? []) {
    const properties = await session.run(propertiesUnit, product);
    if (properties) products.push({ ...product, properties });
  }
  if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);

  const rules = new Map<string, RuleText>();
  for (const guideDir of new Set(products.flatMap(({ guideDirs }) => guideDirs))) {
    const outline = await session.run(outlineUnit, [guideDir]);
    for (const { id, file } of outline ? flatten(outline).rules : []) {
      const text = session.attempt(() => session.text(file)) ?? "";
      if (!rules.has(file)) rules.set(file, { id, file, guideDir, text, blocks: blocksOf(text) });
    }
  }
  return { tree, session, products, rules: [...rules.values()] };
}

export function productsWith({ products }: Survey, file: string): Product[] {
  return products.filter(({ guideDirs }) => guideDirs.some((dir) => file.startsWith(pathIn(dir, ""))));
}

/** The entries under a key of the rule, and under that key of each variant. */
export function entriesUnder({ blocks }: RuleText, key: string): { holder: Block; entry: Block }[] {
  return [...blocksAt(blocks, key), ...blocksAt(blocks, "variants", "-", key)].flatMap((holder) =>
    holder.children.map((entry) => ({ holder, entry })),
  );
}

/** The rule's id, and those that its variants would have. */
export function namesOf({ id, blocks }: RuleText): string[] {
  return [id, ...blocksAt(blocks, "variants", "-", "id").map(({ value }) => `${id}_${unquote(value)}`)];
}

/** Files at any depth, less scenarios, which are no part of a build. */
export function filesBelow(session: Session, dir: string): string[] {
  const { files, dirs } = session.attempt(() => session.list(dir)) ?? { files: [], dirs: [] };
  return [
    ...files.map((name) => pathIn(dir, name)),
    ...dirs.flatMap((name) => (name === "tests" ? [] : filesBelow(session, pathIn(dir, name)))),
  ];
}
