/** The boundary of a split, which can lie elsewhere on some products, as vendors backport changes. */
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { formatExpression } from "../../../model/applicability/expression.ts";
import { isVersion } from "../../../model/applicability/versions.ts";
import type { Product } from "../../../model/content.ts";
import type { FoundRule } from "../../inspect/find-rule.ts";
import { type Sides, sidesOf } from "../sides.ts";

export interface Boundary {
  /** For the products that have none of their own. Only these sides give names, and a version for the changelog. */
  readonly sides: Sides;
  /** By product id. An entry also serves the products that extend that one. */
  readonly byProduct: ReadonlyMap<string, Sides>;
}

/** The entry for a product, or else for the nearest one that it extends. */
export function entryFor<T>(byProduct: ReadonlyMap<string, T>, lineage: readonly string[]): T | undefined {
  return lineage.map((id) => byProduct.get(id)).find((entry) => entry !== undefined);
}

export function sidesFor({ sides, byProduct }: Boundary, { lineage }: Pick<Product, "lineage">): Sides {
  return entryFor(byProduct, lineage) ?? sides;
}

/** Each of `atFor` is `PRODUCT[,PRODUCT]=BOUNDARY`, where a bare version takes the place of the one in `sides`. */
export function boundaryOf(sides: Sides, atFor: readonly string[], rule: FoundRule): Boundary {
  const byProduct = new Map<string, Sides>();
  const known = rule.summary.products.map(({ id }) => id);
  for (const text of atFor) {
    const [, ids, at] = /^\s*([\w.,\s-]+)=(?!=)\s*(.*\S)\s*$/.exec(text) ?? [];
    if (!ids || !at) {
      throw new UsageError(`--at-for: "${text}" does not name a product and its boundary`, [
        "write it as in --at-for rhel8=8.0p1-13",
      ]);
    }
    const own = sidesOf(isVersion(at) ? atVersion(sides, at) : at, undefined, "--at-for");
    for (const id of ids.split(",").map((each) => each.trim())) {
      if (!known.includes(id)) throw new UsageError(`--at-for: no product "${id}"`, didYouMean(id, known));
      if (!rule.products.some(({ lineage }) => lineage.includes(id)))
        throw new UsageError(`--at-for: ${id} does not have the rule "${rule.id}"`);
      if (byProduct.has(id)) throw new UsageError(`--at-for: ${id} is given twice`);
      byProduct.set(id, own);
    }
  }
  return { sides, byProduct };
}

function atVersion({ release, new: { expression } }: Sides, version: string): string {
  if (!release || expression.kind !== "atom") {
    throw new UsageError(
      `--at-for: --at is not one version, so there is none that "${version}" could replace`,
      ["give the product's whole boundary"],
    );
  }
  return formatExpression({
    ...expression,
    versions: expression.versions.map((test) => ({ ...test, version })),
  });
}

/**
 * One side as the value of a `platform` key in upstream's format, where only Jinja can tell products apart.
 * `products` are all those that have the rule.
 */
export function sideInJinja(boundary: Boundary, side: "old" | "new", products: readonly Product[]): string {
  const platformOf = (product: Product): string => sidesFor(boundary, product)[side].platform;
  const usual = boundary.sides[side].platform;
  const others = [...new Set(products.map(platformOf))].filter((platform) => platform !== usual);
  if (others.length === 0) return usual;

  // What comes before the version is written once.
  const start = /^[^<>]*[<>]=?/.exec(usual)?.[0] ?? "";
  const shared = others.every((platform) => platform.startsWith(start)) ? start : "";
  const literal = (platform: string): string => JSON.stringify(platform.slice(shared.length));
  const choices = others.map((platform) => {
    const chosen = products.filter((product) => platformOf(product) === platform);
    return `${literal(platform)} if ${conditionFor(chosen, products)} else `;
  });
  return `${shared}{{{ ${choices.join("")}${literal(usual)} }}}`;
}

/** A Jinja condition that holds for just the chosen products. A test of the packaging system also serves later ones. */
export function conditionFor(chosen: readonly Product[], products: readonly Product[]): string {
  const sharing = (property: string): boolean =>
    products.every(
      (product) =>
        chosen.includes(product) ===
        chosen.some(({ properties }) => properties[property] === product.properties[property]),
    );
  const valuesOf = (property: string): string[] => [
    ...new Set(chosen.map(({ properties }) => JSON.stringify(properties[property]))),
  ];
  const isSystem = chosen.length > 1 && chosen.every(({ properties }) => properties.pkg_system);
  // `product` is the same for a product and those that extend it.
  const property = [...(isSystem ? ["pkg_system"] : []), "product"].find(sharing) ?? "product_id";
  const values = valuesOf(property);
  return values.length === 1 ? `${property} == ${values[0]}` : `${property} in [${values.join(", ")}]`;
}
