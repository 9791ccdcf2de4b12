import { formatLocation } from "../../../base/diagnostics/diagnostic.ts";
import { count } from "../../../base/diagnostics/format.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { shellWord } from "../../../base/shell.ts";
import { allBlocks } from "../../../syntax/edit/blocks.ts";
import { findConditions, locationOf } from "../../refactor/property/conditions.ts";
import {
  type ConditionGroup,
  describeProducts,
  dividesProducts,
  groupsOf,
} from "../../refactor/property/groups.ts";
import { keyLocation, type TreeLintCheck } from "../check.ts";
import { isRelated, type PropertyTest, propertyTestFinder } from "../property-tests.ts";

export const productCondition: TreeLintCheck = {
  id: "product-condition",
  purpose: "A Jinja condition tests the product's name, so each new product must be added to it by hand.",
  run({ session, products }) {
    const testsPicking = propertyTestFinder(products);
    return groupsOf(findConditions(session, products), products).flatMap((group) => {
      const { picked, conditions } = group;
      const related = testsPicking(picked).filter((test) =>
        conditions.every((condition) => isRelated(condition, test, products)),
      );
      const notes = adviceFor(group, related);
      return conditions.map((condition) => ({
        message: `a condition on the product's name picks ${describeProducts(group)}`,
        location: locationOf(condition),
        notes,
        subject: condition.expression.replace(/\s+/g, " "),
        group: describeProducts(group),
      }));
    });
  },
};

function adviceFor(group: ConditionGroup, related: readonly PropertyTest[]): string[] {
  if (!dividesProducts(group))
    return ["it always goes the same way; a name may be misspelt, or its product gone"];
  const { picked, others, conditions } = group;
  const place = shellWord(formatLocation(locationOf(conditions[0])));
  const extract = `to test a named property in ${count(conditions.length, "condition")}: content property extract NAME --at ${place}`;
  if (picked.length === 1 || others.length === 1)
    return ["if a later product could be like this one, test a property that says how it differs", extract];
  if (related.length === 0) return [extract];
  return [
    `the same products are picked by: ${related.map(({ expression }) => expression).join("; ")}`,
    extract,
  ];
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
