import { locationIn } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { allBlocks } from "../../../syntax/edit/blocks.ts";
import { keyLocation, type TreeLintCheck } from "../check.ts";
import { findConditions } from "../conditions.ts";
import { type PropertyTest, propertyTestFinder } from "../property-tests.ts";

export const productCondition: TreeLintCheck = {
  id: "product-condition",
  purpose: "A Jinja condition tests the product's name, so each new product must be added to it by hand.",
  run(survey) {
    const ids = survey.products.map(({ id }) => id);
    const testsPicking = propertyTestFinder(survey.products);
    return findConditions(survey).map(({ file, text, start, expression, picked }) => {
      const others = ids.filter((id) => !picked.includes(id));
      const group = describeSet(picked, others);
      return {
        message: `a condition on the product's name picks ${group}`,
        location: locationIn(file, text, start, expression.length),
        notes: [adviceFor(picked, others, testsPicking(picked))],
        subject: expression.replace(/\s+/g, " "),
        group,
      };
    });
  },
};

function adviceFor(
  picked: readonly string[],
  others: readonly string[],
  tests: readonly PropertyTest[],
): string {
  if (picked.length === 0 || others.length === 0)
    return "it always goes the same way; a name may be misspelt, or its product gone";
  // Whatever is unique to one product picks it, and says nothing about this condition.
  if (picked.length === 1 || (others.length === 1 && tests.every(({ negated }) => negated)))
    return "if a later product could be like this one, test a property that says how it differs";
  return tests.length > 0
    ? `the same products are picked by: ${tests
        .slice(0, 3)
        .map(({ expression }) => expression)
        .join("; ")}`
    : "no property picks the same products; declare one that says what they have in common";
}

function describeSet(picked: readonly string[], others: readonly string[]): string {
  if (picked.length === 0) return "no product";
  if (others.length === 0) return "every product";
  return others.length < picked.length / 2 ? `all but ${others.join(", ")}` : picked.join(", ");
}

export const unknownProduct: TreeLintCheck = {
  id: "unknown-product",
  purpose: "A rule's `key@product` names no product of the tree, so no build uses it.",
  run({ rules, products }) {
    const ids = products.map(({ id }) => id);
    return rules
      .flatMap(({ texts }) => texts)
      .flatMap((source) =>
        allBlocks(source.blocks).flatMap((block) => {
          const product = /^[\w-]+@([\w.-]+)$/.exec(block.key)?.[1];
          if (product === undefined || ids.includes(product)) return [];
          return {
            message: `no product "${product}"`,
            location: keyLocation(source, block),
            notes: didYouMean(product, ids),
            subject: block.key,
          };
        }),
      );
  },
};
