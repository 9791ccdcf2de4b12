// The rules, groups and variables of all a tree's benchmarks together.
import { posix } from "node:path";
import { type Block, blocksAt, blocksOf, unquote } from "../../syntax/edit/blocks.ts";
import { membersOf } from "../../syntax/edit/members.ts";
import { textToSearch } from "../files.ts";
import { filesOf, type SourceFile } from "../layers.ts";
import { productIds } from "../layout.ts";
import { oncePerTree } from "../once.ts";
import type { Reader } from "../reader.ts";
import { guideOf } from "./guide.ts";
import type { Outline, RuleFile } from "./outline.ts";
import { allProducts } from "./products.ts";

/** Where in the guide something stands. */
interface GuidePosition {
  /** The folder of the file that defines it. */
  readonly dir: string;
  /** The groups around it, outermost first. */
  readonly groups: readonly SourceFile[];
  /** The products whose guide holds it. */
  readonly productIds: readonly string[];
}

export type IndexedRule = RuleFile & GuidePosition;
export type IndexedItem = SourceFile & GuidePosition;

/** Two benchmarks may each have a rule with the same id. The same goes for groups and variables. */
export const allRules = oncePerTree((reader): IndexedRule[] => gather(reader, ({ rules }) => rules));
export const allGroups = oncePerTree((reader): IndexedItem[] =>
  gather(reader, ({ groups }) => groups.map(withoutMembers)),
);
export const allVariables = oncePerTree((reader): IndexedItem[] =>
  gather(reader, ({ variables }) => variables),
);

function gather<Item extends SourceFile>(
  reader: Reader,
  itemsIn: (members: Outline) => readonly Item[],
): (Item & GuidePosition)[] {
  const byFile = new Map<string, Item & GuidePosition>();
  for (const { outline, users } of allGuides(reader)) {
    const visit = (members: Outline, groups: readonly SourceFile[]): void => {
      for (const item of itemsIn(members)) {
        const productIds = [...(byFile.get(item.file)?.productIds ?? []), ...users];
        byFile.set(item.file, { ...item, dir: posix.dirname(item.file), groups, productIds });
      }
      for (const group of members.groups) visit(group, [...groups, withoutMembers(group)]);
    };
    visit(outline, []);
  }
  return [...byFile.values()];
}

function withoutMembers({ id, file, overrides }: SourceFile): SourceFile {
  return { id, file, overrides };
}

/** Each guide once, with the ids of the products that use it. */
function allGuides(reader: Reader): { outline: Outline; users: string[] }[] {
  const products = allProducts(reader);
  const stacks = products.map(({ guideDirs }) => guideDirs);
  // The default guide still counts when there is no product to name it, or one that cannot be read.
  if (products.length === 0 || products.length < productIds(reader, reader.layers).length)
    stacks.push(reader.layers.map(({ guide }) => guide));

  return [...new Map(stacks.map((dirs) => [dirs.join(), dirs]))].map(([key, dirs]) => ({
    outline: guideOf(reader, dirs).outline,
    users: products.filter(({ guideDirs }) => guideDirs.join() === key).map(({ id }) => id),
  }));
}

/**
 * A top-level key as it is written before Jinja, in the highest layer that has it. There is a block for each arm of
 * an `if`, so this sees all products at once. It cannot see a key that a macro writes.
 */
export function writtenBlocks(
  reader: Reader,
  source: Omit<SourceFile, "id">,
  key: string,
): { file: string; text: string; blocks: Block[] } | undefined {
  for (const file of filesOf(source).reverse()) {
    const text = textToSearch(reader, file);
    const blocks = text.includes(key) ? blocksAt(blocksOf(text), key) : [];
    if (blocks.length > 0) return { file, text, blocks };
  }
  return undefined;
}

/** The names of the variants that are written in a rule's files, for any product. */
export function variantNamesOf(reader: Reader, rule: SourceFile): string[] {
  const { text = "", blocks = [] } = writtenBlocks(reader, rule, "variants") ?? {};
  const names = blocks
    .flatMap((list) => membersOf(text, list))
    .flatMap((variant) => blocksAt(membersOf(text, variant), "id"))
    .map(({ value }) => unquote(value));
  return [...new Set(names)];
}

/** The products for which a rule has keys of the form `key@product`. */
export function productsNamedIn(reader: Reader, rule: SourceFile): Set<string> {
  return new Set(
    filesOf(rule).flatMap((file) => textToSearch(reader, file).match(/(?<=@)[\w-]+(?=:)/g) ?? []),
  );
}
