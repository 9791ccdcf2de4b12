import { isFields, own } from "../../base/data.ts";
import { warning } from "../../base/diagnostics/diagnostic.ts";
import { epochFor, knownEpoch, mayHaveEpoch } from "../../model/applicability/epochs.ts";
import { type Atom, atomsOf, type Expression } from "../../model/applicability/expression.ts";
import { parseVersion, type VersionOrder } from "../../model/applicability/versions.ts";
import type { CpeItem, Product } from "../../model/content.ts";
import type { LiveVariant } from "../../model/resolved.ts";
import { placeOf } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import { versionSchemeOf } from "./theory.ts";

/** A package whose version a platform tests, and what is known of its epoch on one product. */
export interface TestedPackage {
  readonly atom: Atom;
  readonly item: CpeItem;
  /** As the product's package manager calls it. */
  readonly name: string;
  readonly order: VersionOrder;
  /** The epoch that the item's argument gives. */
  readonly declared?: string;
  /** The epoch that the package is known to have. */
  readonly known?: string;
}

export function testedPackages(
  expression: Expression,
  items: ReadonlyMap<string, CpeItem>,
  { properties, lineage }: Product,
): TestedPackage[] {
  const { pkg_system: system, platform_package_overrides: renamed } = properties;
  return atomsOf(expression).flatMap((atom) => {
    const item = items.get(atom.name);
    const argument = item?.args[atom.argument ?? ""];
    if (!item || argument?.pkgname === undefined || atom.versions.length === 0) return [];
    const pkgname = String(argument.pkgname);
    const name = String((isFields(renamed) ? own(renamed, pkgname) : undefined) ?? pkgname);
    const { order } = versionSchemeOf(argument, system);
    const declared = epochFor(argument.epoch, order, lineage);
    return { atom, item, name, order, declared, known: knownEpoch(name, order) };
  });
}

/** True if one of the tests has no epoch of its own, and the argument declares none either, so that 0 is assumed. */
export function assumesEpoch({ atom, declared }: TestedPackage): boolean {
  return declared === undefined && atom.versions.some(({ version }) => !parseVersion(version).epoch);
}

/** Warns of the variants that assume the epoch 0 for a package that is known to have another. */
export function checkEpochs(
  reader: Reader,
  variants: readonly LiveVariant[],
  items: ReadonlyMap<string, CpeItem>,
  product: Product,
): void {
  for (const { name: variant, platform, platforms, origin } of variants) {
    for (const tested of testedPackages(platform.expression, items, product).filter(assumesEpoch)) {
      const { name, order, known, item } = tested;
      if (!mayHaveEpoch(name, order)) continue;
      const fact = known
        ? `in ${order} it has the epoch ${known}`
        : `some ${order} distributions give it one`;
      const message = `the variant "${variant}" takes ${name} to have no epoch, but ${fact}`;
      reader.report(
        warning("variant-epoch", message, placeOf(reader, platforms[0]?.origin ?? origin).location, [
          "with an epoch, every installed version counts as later than the one that is tested",
          `declare "epoch: {${order}: ${known ?? "N"}}" beside its "pkgname" in ${item.origin.file}`,
        ]),
      );
    }
  }
}
