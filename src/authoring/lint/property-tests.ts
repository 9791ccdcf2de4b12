/** Finds a test of a property, such as `"debian" in families`, that can replace a test of the product's name. */
import { isList } from "../../base/data.ts";
import { append } from "../../base/multimap.ts";
import type { Product } from "../../model/content.ts";
import { type ProductCondition, productsPicked } from "./conditions.ts";

/** A test of one property. */
export interface PropertyTest {
  readonly expression: string;
  readonly property: string;
  readonly value: string;
  readonly negated: boolean;
}

/** The property whose whole purpose is to name sets of products. */
const FAMILIES = "families";
/** They say which product this is, not what it is like. */
const IDENTITY = new Set(["product", "product_dir", "full_name", "benchmark_id"]);

/** Gives the property tests that pick exactly a set of products, families first. */
export function propertyTestFinder(
  products: readonly Product[],
): (picked: readonly string[]) => PropertyTest[] {
  const byValue = new Map<string, { tests: PropertyTest[]; ids: string[] }>();
  for (const { id, properties } of products) {
    for (const [property, data] of Object.entries(properties)) {
      if (IDENTITY.has(property) || !/^[a-z_]\w*$/.test(property)) continue;
      for (const value of new Set(isList(data) ? data : [data])) {
        const plain = typeof value === "string" ? /^[\w ./:+-]+$/.test(value) : typeof value === "boolean";
        if (!plain) continue;
        const literal = JSON.stringify(value);
        const forms = isList(data)
          ? [`${literal} in ${property}`, `${literal} not in ${property}`]
          : [`${property} == ${literal}`, `${property} != ${literal}`];
        const tests = forms.map((expression, at) => ({
          expression,
          property,
          value: String(value),
          negated: at > 0,
        }));
        const key = forms.join();
        byValue.set(key, { tests, ids: [...(byValue.get(key)?.ids ?? []), id] });
      }
    }
  }
  const bySet = new Map<string, PropertyTest[]>();
  for (const { tests, ids } of byValue.values()) {
    if (ids.length === products.length) continue;
    for (const test of tests) {
      const key = String(products.map(({ id }) => id).filter((id) => ids.includes(id) !== test.negated));
      append(bySet, key, test);
    }
  }
  const rank = ({ property, negated }: PropertyTest): number =>
    (property === FAMILIES ? 0 : 2) + Number(negated);
  return (picked) => (bySet.get(String(picked)) ?? []).toSorted((a, b) => rank(a) - rank(b));
}

/**
 * The test that can replace a condition. Two properties often pick the same products by chance, so it must be
 * a family, or a property whose value the guarded text spells out. Jinja itself then confirms it for every product.
 */
export function replacementFor(
  condition: ProductCondition,
  tests: readonly PropertyTest[],
  products: readonly Product[],
): PropertyTest | undefined {
  const { guarded, picked } = condition;
  if (guarded === undefined) return undefined;
  const words = new Set(guarded.match(/[\w./:+-]+/g));
  const isLikelyIntended = ({ property, value, negated }: PropertyTest): boolean => {
    // One product may be the only one of its kind today, and still be meant by name.
    if ((negated ? products.length - picked.length : picked.length) < 2) return false;
    return (
      property === FAMILIES || (!negated && words.has(value) && !/^(true|false|yes|no|[\d.]+)$/i.test(value))
    );
  };
  return tests.find(
    (test) =>
      isLikelyIntended(test) &&
      condition.meansProperty(test.property) &&
      String(productsPicked(test.expression, products)) === String(picked),
  );
}
