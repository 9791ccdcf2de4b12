import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import type { Atom } from "../../../model/applicability/expression.ts";
import { subjectOf } from "../../../model/applicability/prover.ts";
import type { Product } from "../../../model/content.ts";

export const ORDERS = ["dpkg", "rpm"] as const;

/** By packaging system or product id, as in an argument's `epoch` key. */
export type Epochs = Record<string, number>;

/** What the `--epoch` flags say about each of the packages that the boundary tests, by its subject. */
export function flaggedEpochs(
  flags: readonly string[],
  packages: readonly Atom[],
  products: readonly Product[],
): Map<string, Epochs> {
  const flagged = new Map<string, Epochs>();
  const names = packages.map(({ argument }) => argument);
  for (const flag of flags) {
    const [, name, rest = ""] = /^(?:([A-Za-z][^:=]*):)?(.*)$/s.exec(flag) ?? [];
    const [meant, other] = packages.filter(({ argument }) => name === undefined || argument === name);
    if (!meant)
      throw new UsageError(
        `--epoch: the boundary tests the version of no package${name ? ` "${name}"` : ""}`,
      );
    if (other) {
      throw new UsageError(`--epoch: the boundary tests the versions of ${names.join(" and ")}`, [
        `name one, as in --epoch ${meant.argument}:${rest}`,
      ]);
    }
    flagged.set(subjectOf(meant), { ...flagged.get(subjectOf(meant)), ...epochsIn(rest, ORDERS, products) });
  }
  return flagged;
}

/** Reads `WHERE[,WHERE]=NUMBER`, or a bare number, which is for the `usual` packaging systems. */
export function epochsIn(text: string, usual: readonly string[], products: readonly Product[]): Epochs {
  const [, where, number] = /^(?:([^=]+)=)?(\d{1,9})$/.exec(text.trim()) ?? [];
  if (number === undefined) {
    throw new UsageError(`"${text}" is not an epoch`, [
      "an epoch is the number before the colon in a version such as 1:9.2p1, and 0 if there is none",
      "give it as 1, dpkg=1 or rhel8,rhel9=32",
    ]);
  }
  const known = [...ORDERS, ...products.map(({ id }) => id)];
  const keys = where?.split(",").map((key) => key.trim()) ?? usual;
  const unknown = keys.find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new UsageError(
      `an epoch is for dpkg, rpm or a product, and "${unknown}" is none`,
      didYouMean(unknown, known),
    );
  return Object.fromEntries(keys.map((key) => [key, Number(number)]));
}
