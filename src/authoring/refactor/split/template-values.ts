import { type Data, entriesOf, type Fields, isList, isMapping } from "../../../base/data.ts";
import { append } from "../../../base/multimap.ts";
import type { Product } from "../../../model/content.ts";
import { conditionFor } from "./boundary.ts";

/** What a template's file can read on one product. */
export interface TemplateValues {
  readonly product: Product;
  readonly values: Fields;
}

/** Jinja statements that set the values which a template's text names, so that it renders alike outside the template. */
export function valuesAsJinja(text: string, inProducts: readonly TemplateValues[], ruleId: string): string[] {
  const words = new Set(text.match(/\w+/g));
  const products = inProducts.map(({ product }) => product);
  const names = new Set(inProducts.flatMap(({ values }) => Object.keys(values)));
  return [...names]
    .filter((name) => words.has(name))
    .flatMap((name) => {
      const byValue = new Map<string | undefined, Product[]>();
      for (const { product, values } of inProducts) {
        const value = values[name];
        // A rule's own files name it by `rule_id`, which follows a rename.
        append(
          byValue,
          value === undefined ? undefined : value === ruleId ? "rule_id" : literalOf(value),
          product,
        );
      }
      const arms = [...byValue].sort(([, a], [, b]) => a.length - b.length);
      const set = (value?: string): string[] =>
        value === undefined ? [] : [`{{% set ${name} = ${value} -%}}`];
      if (arms.length === 1) return set(arms[0]?.[0]);
      const opening = (index: number, chosen: readonly Product[]): string =>
        index === arms.length - 1
          ? "else"
          : `${index === 0 ? "if" : "elif"} ${conditionFor(chosen, products)}`;
      return [
        ...arms.flatMap(([value, chosen], index) => [`{{% ${opening(index, chosen)} -%}}`, ...set(value)]),
        "{{% endif -%}}",
      ];
    });
}

function literalOf(value: Data): string {
  if (isList(value)) return `[${value.map(literalOf).join(", ")}]`;
  if (isMapping(value))
    return `{ ${entriesOf(value)
      .map(([key, inner]) => `${literalOf(key)}: ${literalOf(inner)}`)
      .join(", ")} }`;
  return value === null ? "none" : JSON.stringify(value);
}
