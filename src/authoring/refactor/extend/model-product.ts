/**
 * Chooses the one product whose files a rule's new product gets. Families differ in paths, tools and defaults, so a fix
 * from one and a scenario from another would contradict each other, as may the files of two releases.
 */
import { isList } from "../../../base/data.ts";
import type { Product } from "../../../model/content.ts";
import { stemOf } from "../../../tree/files.ts";
import type { Draft } from "../draft.ts";
import { covers, headersIn } from "./headers.ts";

/** The products that one header is for, or that a file is for by its name, as `bash/rhel9.sh`. */
export interface Audience {
  readonly file: string;
  readonly isScenario: boolean;
  readonly products: readonly Product[];
}

/** The audiences of a rule's files, but for those that hold every product. */
export function audiencesOf(
  draft: Draft,
  { implementations, scenarios }: Readonly<Record<"implementations" | "scenarios", readonly string[]>>,
  all: readonly Product[],
): Audience[] {
  return [...implementations, ...scenarios].flatMap((file) => {
    const isScenario = scenarios.includes(file);
    const headers = headersIn(file, draft.text(file)).filter(
      ({ names, isComputed }) => !isComputed && !names.includes("multi_platform_all"),
    );
    const lists = headers.map((header) => all.filter((product) => covers(header, product)));
    const named = isScenario ? [] : all.filter((product) => isNamedFor(file, product));
    return (named.length > 0 ? [named, ...lists] : lists).map((products) => ({ file, isScenario, products }));
  });
}

export function isNamedFor(file: string, { lineage }: Product): boolean {
  return lineage.some((id) => id.startsWith(stemOf(file)));
}

/** `rhel` for `rhel9`, and for a product that extends it. */
export function familyOf({ id, lineage }: Product): string {
  return (lineage.at(-1) ?? id).replace(/(?<=\D)\d+$/, "");
}

/** The nearest relative that a check or fix is for, or else the nearest. None, if the choice would be a guess. */
export function chooseModel(
  product: Product,
  all: readonly Product[],
  audiences: readonly Audience[],
): Product | undefined {
  const holds = ({ products }: Audience, { id }: Product): boolean => products.some((each) => each.id === id);
  const hasImplementation = (other: Product): boolean =>
    audiences.some((audience) => !audience.isScenario && holds(audience, other));
  const others = all.filter(({ id }) => id !== product.id);
  const relatives = relativesOf(product, others);
  // A product without relatives has no family to follow. If the files are for one family only, nothing can be mixed.
  const served = others.filter((other) => audiences.some((audience) => holds(audience, other)));
  const soleFamily = new Set(served.map(familyOf)).size === 1 ? served : [];

  // A file that is for the product but not for the other shows that the two differ.
  const candidates = (relatives.length > 0 ? relatives : soleFamily)
    .filter((other) => audiences.every((audience) => !holds(audience, product) || holds(audience, other)))
    .sort((a, b) => distance(product, a) - distance(product, b));
  return candidates.find(hasImplementation) ?? candidates[0];
}

/** Other releases of the product. If it has none, the products that share most of its `families` property. */
function relativesOf(product: Product, others: readonly Product[]): Product[] {
  const releases = others.filter((other) => familyOf(other) === familyOf(product));
  if (releases.length > 0) return releases;
  const shared = (other: Product): number =>
    declaredFamilies(other).filter((name) => declaredFamilies(product).includes(name)).length;
  const most = Math.max(1, ...others.map(shared));
  return others.filter((other) => shared(other) === most);
}

function declaredFamilies({ properties: { families = null } }: Product): string[] {
  return isList(families) ? families.map(String) : [];
}

/** The gap between two release numbers. Of an earlier and a later release that are as near, the earlier wins. */
function distance(product: Product, other: Product): number {
  const releaseOf = ({ id, lineage }: Product): number => Number(/\d*$/.exec(lineage.at(-1) ?? id)?.[0]);
  // The numbers of another family say nothing, so its latest release counts as the nearest.
  if (familyOf(other) !== familyOf(product)) return -releaseOf(other);
  const gap = releaseOf(product) - releaseOf(other);
  return gap >= 0 ? gap : 0.5 - gap;
}
