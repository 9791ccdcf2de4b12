import type { Data, Fields } from "../../base/data.ts";
import { epochFor } from "../../model/applicability/epochs.ts";
import { not, type Atom, type Expression } from "../../model/applicability/expression.ts";
import type { Theory } from "../../model/applicability/prover.ts";
import type { VersionScheme } from "../../model/applicability/versions.ts";
import type { CpeItem, Product } from "../../model/content.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";
import type { Platforms } from "./platforms.ts";

/** The source format's name for the item that tests the operating system. A system has only one. */
export const OPERATING_SYSTEM = "os_linux";

/** What the prover may take for granted about a product. */
export interface Knowledge {
  readonly theory: Theory;
  /** They hold on every system of the product. */
  readonly facts: readonly Expression[];
  /** Present if the product declares no facts, so that they are guessed from its id. */
  readonly guessedFor?: Pick<Product, "id" | "file">;
}

export function knowledgeOf(reader: Reader, sources: Sources, platforms: Platforms): Knowledge {
  const declared = platforms.resolve(sources.product.facts).map(({ expression }) => expression);
  const systems = Object.keys(platforms.items.get(OPERATING_SYSTEM)?.args ?? {});
  return {
    theory: theoryOf(platforms.items, sources.product),
    facts: declared.length > 0 ? declared : impliedFacts(sources.product, sources.summary.products, systems),
    guessedFor: declared.length > 0 ? undefined : sources.product,
  };
}

export function theoryOf(
  items: ReadonlyMap<string, CpeItem>,
  { properties, lineage }: Pick<Product, "properties" | "lineage">,
): Theory {
  return {
    schemeOf: ({ name, argument = "" }) =>
      versionSchemeOf(items.get(name)?.args[argument] ?? {}, properties.pkg_system, lineage),
    exclusiveGroupsOf: ({ name }) => [
      ...(items.get(name)?.exclusive ?? []),
      ...(name === OPERATING_SYSTEM ? [name] : []),
    ],
  };
}

/** An argument of a CPE item is a package if it has a `pkgname`. Its `epoch` may differ by packaging system and product. */
export function versionSchemeOf(
  { pkgname, epoch }: Fields,
  packageSystem: Data | undefined,
  lineage: readonly string[] = [],
): VersionScheme {
  const order = pkgname !== undefined && packageSystem === "dpkg" ? "dpkg" : "rpm";
  return { order, epoch: epochFor(epoch, order, lineage) ?? "0" };
}

/**
 * The facts of a product that declares none, guessed from its id. rhel9 is none of the other known systems, and no other
 * release of RHEL, though it may be a rebuild with a name of its own. A product whose id names no known system is at
 * least none of those that have another package format.
 */
function impliedFacts(
  product: Product,
  products: readonly Product[],
  systems: readonly string[],
): Expression[] {
  const parts = ({ lineage }: Product): string[] =>
    /^([a-z]+)(\d{0,2})$/.exec(lineage.at(-1) ?? "")?.slice(1) ?? [];
  const systemOf = (candidate: Product): string | undefined =>
    systems.find((system) => system === parts(candidate)[0]);
  const atom = (argument: string, ...versions: Atom["versions"]): Atom => ({
    kind: "atom",
    name: OPERATING_SYSTEM,
    argument,
    versions,
  });

  const own = systemOf(product);
  const foreign = products
    .filter(({ properties }) => properties.pkg_system !== product.properties.pkg_system)
    .map(systemOf);
  const ruledOut = systems
    .filter((system) => (own ? system !== own : foreign.includes(system)))
    .map((system) => not(atom(system)));
  const major = parts(product)[1];
  if (!own || !major) return ruledOut;
  const release = atom(
    own,
    { comparison: ">=", version: `${major}.0` },
    { comparison: "<", version: String(Number(major) + 1) },
  );
  return [...ruledOut, { kind: "or", operands: [release, not(atom(own))] }];
}

/** The atoms by which platforms ask whether any of the packages is installed. */
export function packageAtoms(items: ReadonlyMap<string, CpeItem>, packages: readonly string[]): Atom[] {
  return [...items.values()]
    .filter(({ versioned }) => versioned)
    .flatMap(({ id: name, args }) =>
      Object.entries(args)
        .filter(([argument, { pkgname }]) =>
          packages.some((each) => pkgname !== undefined && (each === argument || each === pkgname)),
        )
        .map(([argument]): Atom => ({ kind: "atom", name, argument, versions: [] })),
    );
}
