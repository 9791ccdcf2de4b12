/** Finds a test of a property, such as `"debian" in families`, that can replace a test of the product's name. */
import { isList } from "../../base/data.ts";
import { append } from "../../base/multimap.ts";
import type { Product } from "../../model/content.ts";
import { type ProductCondition, productsPicked } from "../refactor/property/conditions.ts";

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
 * True for a test that says why the condition's products belong together. Many properties pick the same products by
 * chance, so it must be of a family, or of a property whose value the guarded text spells out.
 */
export function isRelated(
  condition: ProductCondition,
  test: PropertyTest,
  products: readonly Product[],
): boolean {
  const { picked } = condition;
  // One product may be the only one of its kind today, and still be meant by name.
  if ((test.negated ? products.length - picked.length : picked.length) < 2) return false;
  return test.property === FAMILIES || (!test.negated && spellsOut(condition, test));
}

/** A plain word such as "legacy" turns up in any text. It counts as a command, or beside the property's topic. */
function spellsOut({ file, guarded = "" }: ProductCondition, { property, value }: PropertyTest): boolean {
  const wordsOf = (text: string): string[] => text.match(/[\w./:+-]+/g) ?? [];
  if (!wordsOf(guarded).includes(value) || /^(true|false|yes|no|[\d.]+)$/i.test(value)) return false;
  if (!/^[a-z]+$/i.test(value)) return true;
  const isScript = /\.sh$|\/bash\.template$/.test(file);
  if (isScript && guarded.split("\n").some((line) => line.trim().split(/\s/)[0] === value)) return true;
  const [topic = property] = property.split("_");
  return guarded
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .includes(topic);
}

/** The related test that can replace a whole condition. Jinja itself confirms it for every product. */
export function replacementFor(
  condition: ProductCondition,
  tests: readonly PropertyTest[],
  products: readonly Product[],
): PropertyTest | undefined {
  if (condition.guarded === undefined || condition.obstacle) return undefined;
  return tests.find(
    (test) =>
      isRelated(condition, test, products) &&
      !condition.mayHide(test.property) &&
      String(productsPicked(test.expression, products)) === String(condition.picked),
  );
}
