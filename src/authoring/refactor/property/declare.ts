/**
 * Writes the property. It gets a property file of its own, as upstream lets only one file set a property.
 * Its values are "true" and "false" as text: a tree's YAML has no booleans, and Jinja takes "false" as true.
 */
import { posix } from "node:path";
import { append } from "../../../base/multimap.ts";
import type { Product } from "../../../model/content.ts";
import { PINNED_PRODUCTS } from "../../../model/upstream/names.ts";
import { blocksOf } from "../../../syntax/edit/blocks.ts";
import { namesRead } from "../../../syntax/jinja/tag-code.ts";
import { tagsIn } from "../../../syntax/jinja/tags.ts";
import { propertyFiles } from "../../../tree/index.ts";
import type { Reader } from "../../../tree/reader.ts";
import type { Draft } from "../draft.ts";
import { productsPicked } from "./conditions.ts";
import type { ConditionGroup } from "./groups.ts";

export function testOf(name: string, holds: boolean): string {
  return `${name} ${holds ? "==" : "!="} "true"`;
}

/** The products for which a property is "true", if it is "false" for all others. */
export function productsHaving(name: string, products: readonly Product[]): string[] | undefined {
  if (!products.every(({ properties }) => properties[name] === "true" || properties[name] === "false"))
    return undefined;
  return products.filter(({ properties }) => properties[name] === "true").map(({ id }) => id);
}

/** The property's file in the top layer. Where the other files are numbered, as in `10-grub.yml`, it is too. */
export function propertyFileFor(reader: Reader, name: string): string {
  const siblings = propertyFiles(reader)
    .filter((file) => reader.scope.tree.isOwn(file))
    .map((file) => posix.basename(file));
  const plain = `${name.replaceAll("_", "-")}.yml`;
  const number = /^\d+-/.exec(siblings.at(-1) ?? "")?.[0] ?? "";
  const existing = siblings.find((sibling) => sibling.replace(/^\d+-/, "") === plain);
  return `${reader.layout.properties}/${existing ?? number + plain}`;
}

/**
 * The condition for the property file: the group's most common one, so that a later product gets what most of the
 * group would have given it. It may read only the keys of product files, which `bare` has, since other property files
 * may come later. If none does, the products are listed.
 */
export function definitionOf({ picked, conditions }: ConditionGroup, bare: readonly Product[]): string {
  const bySpelling = new Map<string, string[]>();
  for (const { expression } of conditions)
    append(bySpelling, expression.replace(/\s/g, "").replaceAll("'", '"'), expression);
  const written = [...bySpelling.values()]
    .sort((a, b) => b.length - a.length)
    .flatMap(([first]) => first ?? []);
  const listOf = (name: string): string => {
    const values = bare.filter(({ id }) => picked.includes(id)).map(({ properties }) => properties[name]);
    return `${name} in [${[...new Set(values)].map((value) => JSON.stringify(value)).join(", ")}]`;
  };
  const readsOnlyProductFiles = (test: string): boolean =>
    tagsIn(`{{{ ${test} }}}`)
      .flatMap(namesRead)
      .every(({ name }) => bare.some(({ properties }) => Object.hasOwn(properties, name)));
  const usable = [...written, listOf("product")].find(
    (test) => readsOnlyProductFiles(test) && String(productsPicked(test, bare)) === String(picked),
  );
  // A product that extends another has that one's `product`.
  return usable ?? listOf("product_id");
}

export function writePropertyFile(draft: Draft, file: string, name: string, definition: string): void {
  if (draft.exists(file)) draft.refuse(file, 0, `this file is needed for "${name}"`, ["choose another name"]);
  const lines = [
    "default:",
    `  # This is text, and Jinja takes "false" as true. Test it with: ${testOf(name, true)}`,
    `  ${name}: "false"`,
    "",
    `{{% if ${definition} %}}`,
    "overrides:",
    `  ${name}: "true"`,
    "{{% endif %}}",
  ];
  draft.write(file, `${lines.join("\n")}\n`);
}

/** Adds the property to upstream's lists of each product's properties, where a product has one. */
export function pinProperty(draft: Draft, name: string, { picked, others }: ConditionGroup): void {
  for (const id of [...picked, ...others]) {
    const file = `${PINNED_PRODUCTS}/${id}.yml`;
    if (!draft.exists(file)) continue;
    const text = draft.text(file);
    const blocks = blocksOf(text);
    if (blocks.some(({ key }) => key === name))
      draft.refuse(file, 0, `this file already lists "${name}", which ${id} does not have`);
    const next = blocks[blocks.findLastIndex(({ key }) => key < name) + 1];
    draft.insertLines(file, next?.start ?? text.length, [`${name}: '${picked.includes(id)}'`]);
  }
}
