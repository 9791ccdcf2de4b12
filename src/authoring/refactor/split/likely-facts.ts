/**
 * What is very likely true of a product's systems, judging by names and CPEs. Only the handing out of CCEs relies on it.
 * A build does not: a wrong guess here costs a CCE that can be added later, but there it would drop a check.
 */
import { OPERATING_SYSTEM } from "../../../compiler/resolve/theory.ts";
import { type Atom, atomsOf, type Expression, join, not } from "../../../model/applicability/expression.ts";
import { opposites } from "../../../model/applicability/opposites.ts";
import { findSystem } from "../../../model/applicability/prover.ts";
import type { CpeItem, Product } from "../../../model/content.ts";
import type { RuleInProduct } from "../../inspect/find-rule.ts";

/** `products` are all those of the tree. A guess that contradicts the product's facts is left out. */
export function likelyFacts(
  { product, platforms, knowledge }: RuleInProduct,
  products: readonly Product[],
): Expression[] {
  const { facts, theory, guessedFor } = knowledge;
  const declaresSystem = !guessedFor && facts.flatMap(atomsOf).some(({ name }) => name === OPERATING_SYSTEM);
  const guesses = [
    ...(declaresSystem ? [] : systemFacts(product, products, platforms.items.get(OPERATING_SYSTEM))),
    ...cpeFacts(product, products),
    ...opposites([...platforms.items.keys()]),
  ];
  return guesses.filter((guess) => findSystem(join("and", [guess, ...facts]), theory));
}

function atom(name: string, argument?: string, ...versions: Atom["versions"]): Atom {
  return { kind: "atom", name, argument, versions };
}

interface ParsedCpe {
  readonly id: string;
  readonly isSystem: boolean;
  /** Such as `redhat:enterprise_linux`. */
  readonly family: string;
  readonly major?: string;
}

function cpesOf({ cpes }: Product): ParsedCpe[] {
  return cpes.map(({ id, name }) => {
    const [, part, vendor, product, version = ""] = name.toLowerCase().split(":");
    return { id, isSystem: part === "/o", family: `${vendor}:${product}`, major: /^\d+/.exec(version)?.[0] };
  });
}

/** False for an application, which may run on any operating system. */
function isOperatingSystem(product: Product): boolean {
  return product.cpes.length > 0 && cpesOf(product).every(({ isSystem }) => isSystem);
}

/** The product is the operating system that it is named after. Rebuilds do not count, as they carry no CCEs. */
function systemFacts(product: Product, products: readonly Product[], item?: CpeItem): Expression[] {
  return Object.entries(item?.args ?? {}).flatMap(([system, { os_name: name }]) => {
    const isNamedAfterIt = ({ lineage, fullName }: Product): boolean =>
      lineage.at(-1)?.replace(/\d+$/, "") === system ||
      `${String(name)} `.startsWith(`${fullName.replace(/ [\d.]+$/, "")} `);
    if (isNamedAfterIt(product)) return atom(OPERATING_SYSTEM, system, ...releasesOf(product));

    // An edition, such as `enterprise_linux_coreos`, may call itself by the name of the system.
    const families = products.filter(isNamedAfterIt).flatMap(cpesOf);
    const isEdition = cpesOf(product).some((own) =>
      families.some(({ family }) => own.family.startsWith(family)),
    );
    return isOperatingSystem(product) && families.length > 0 && !isEdition
      ? not(atom(OPERATING_SYSTEM, system))
      : [];
  });
}

function releasesOf(product: Product): Atom["versions"] {
  const inId = /\D(\d{1,2})$/.exec(product.lineage.at(-1) ?? "")?.[1];
  const inCpes = cpesOf(product).map(({ major }) => major);
  const majors = (inCpes.length > 0 && inCpes.every(Boolean) ? inCpes : [inId]).map(Number);
  if (majors.some(Number.isNaN)) return [];
  return [
    { comparison: ">=", version: `${Math.min(...majors)}.0` },
    { comparison: "<", version: String(Math.max(...majors) + 1) },
  ];
}

/** A platform can name a product's CPE. One of the product's own holds, and that of another system does not. */
function cpeFacts(product: Product, products: readonly Product[]): Expression[] {
  if (!isOperatingSystem(product)) return [];
  const own = cpesOf(product);
  const foreign = products
    .flatMap(cpesOf)
    .filter(({ isSystem }) => isSystem)
    .filter(
      (other) =>
        !own.some(
          ({ id, family, major }) => id === other.id || (family === other.family && major === other.major),
        ),
    );
  return [
    join(
      "or",
      own.map(({ id }) => atom(id)),
    ),
    ...foreign.map(({ id }) => not(atom(id))),
  ];
}
