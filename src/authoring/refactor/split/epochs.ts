/**
 * Settles the epoch of each package whose version a boundary tests. For each product it is, in this order: what
 * `--epoch` or the tree says, what the package is known to have, or what the user answers. Failing all these, the
 * tests assume 0 and the plan has a warning.
 */
import type { Data } from "../../../base/data.ts";
import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { append } from "../../../base/multimap.ts";
import { assumesEpoch, testedPackages } from "../../../compiler/resolve/epochs.ts";
import { epochFor } from "../../../model/applicability/epochs.ts";
import { subjectOf } from "../../../model/applicability/prover.ts";
import { parseVersion, type VersionOrder } from "../../../model/applicability/versions.ts";
import { sidesFor } from "./boundary.ts";
import { type Epochs, epochsIn, flaggedEpochs, ORDERS } from "./epoch-flags.ts";
import type { Splitting } from "./splitting.ts";
import {
  declaredEpochs,
  declareEpochs,
  type LoadRule,
  type PackageInProduct,
  spellOutEpochs,
} from "./write-epochs.ts";

export interface EpochQuestion {
  readonly package: string;
  readonly system: VersionOrder;
  readonly products: readonly string[];
  /** A command that shows the version, with its epoch, on one of their systems. */
  readonly command: string;
}

export interface EpochOptions {
  /** Each is `[PACKAGE:][WHERE=]NUMBER`, where WHERE lists packaging systems and products. */
  readonly epoch?: readonly string[];
  /** Answers with a number, with words like those of `epoch`, or with nothing if it is not known. */
  readonly askEpoch?: (question: EpochQuestion) => Promise<string>;
}

export async function settleEpochs(
  start: Splitting,
  options: EpochOptions,
  result: "variants" | "copies",
  load: LoadRule,
): Promise<Splitting> {
  const { tree, draft, found } = start;
  const bySubject = new Map<string, PackageInProduct[]>();
  for (const { product, platforms } of start.inProducts) {
    for (const tested of testedPackages(
      sidesFor(start.boundary, product).new.expression,
      platforms.items,
      product,
    ))
      append(bySubject, subjectOf(tested.atom), { ...tested, product });
  }
  const atoms = [...bySubject.values()].flatMap(([first]) => first?.atom ?? []);
  const flagged = flaggedEpochs(options.epoch ?? [], atoms, found.summary.products);

  let splitting = start;
  for (const [subject, packages] of bySubject) {
    const added = { ...flagged.get(subject) };
    checkAgainstDeclared(packages, added);
    const epochOf = (each: PackageInProduct): string | undefined =>
      epochFor({ ...declaredEpochs(each), ...added }, each.order, each.product.lineage);
    const unsettled = (): PackageInProduct[] =>
      packages.filter((each) => assumesEpoch(each) && epochOf(each) === undefined);

    Object.assign(added, knownEpochs(start, unsettled(), packages));
    const unknown = (): EpochQuestion[] => questionsAbout(unsettled().filter(({ known }) => !known));
    for (const question of unknown()) {
      const words = (await options.askEpoch?.(question))?.match(/\S+/g) ?? [];
      for (const word of words)
        Object.assign(added, epochsIn(word, [question.system], found.summary.products));
    }
    for (const { package: name, system, products, command } of unknown()) {
      draft.warn(
        `Nothing says which epoch ${name} has on ${products.join(", ")}. Unless it is 0, every version there counts as later than the boundary. ` +
          `"${command}" shows it; give it as --epoch ${system}=N, or as "epoch" in ${packages[0]?.item.origin.file}.`,
      );
    }
    warnOfWrongEpochs(start, packages, epochOf);

    // Upstream's own build, for which copies are made, does not read an argument's `epoch`.
    const isForUpstream = result === "copies" && tree.layout.constants !== undefined;
    const isNew = packages.some((each) => epochOf(each) !== each.declared);
    if (!isNew && !isForUpstream) continue;
    const declared = isForUpstream
      ? undefined
      : await declareEpochs(splitting, packages, added, epochOf, load);
    splitting = declared ?? spellOutEpochs(splitting, packages, epochOf);
  }
  return splitting;
}

/** Other rules rely on a declared epoch, so a split does not change it. */
function checkAgainstDeclared(packages: readonly PackageInProduct[], added: Epochs): void {
  for (const each of packages) {
    const declared = declaredEpochs(each);
    const requireSame = (where: string, before?: Data, after?: Data): void => {
      if (before === undefined || after === undefined || Number(before) === Number(after)) return;
      throw new UsageError(
        `--epoch: ${each.item.origin.file} gives ${subjectOf(each.atom)} the epoch ${String(before)} for ${where}`,
        ["if that is wrong, correct it there"],
      );
    };
    const { id, lineage } = each.product;
    for (const key of [...lineage, each.order]) requireSame(key, declared[key], added[key]);
    // A new entry for a product would also override what is declared for its packaging system.
    requireSame(id, each.declared, epochFor({ ...declared, ...added }, each.order, lineage));
  }
}

/** An argument can stand for another package on each product, so a packaging system may have no one epoch for it. */
function knownEpochs(
  { draft }: Splitting,
  unsettled: readonly PackageInProduct[],
  all: readonly PackageInProduct[],
): Epochs {
  const epochs: Epochs = {};
  for (const { name, order, product, known = "0" } of unsettled) {
    if (known === "0") continue;
    const isForAll = all.every((other) => other.order !== order || other.known === known);
    epochs[isForAll ? order : product.id] = Number(known);
    draft.note(`Debian and Ubuntu give ${name} the epoch ${known}, so the boundary has it there.`);
  }
  return epochs;
}

function questionsAbout(packages: readonly PackageInProduct[]): EpochQuestion[] {
  return ORDERS.flatMap((system) => {
    const alike = packages.filter(({ order }) => order === system);
    const name = alike[0]?.name;
    if (name === undefined) return [];
    const command = system === "rpm" ? `rpm -q --qf %{EPOCHNUM} ${name}` : `dpkg-query -W ${name}`;
    return { package: name, system, command, products: [...new Set(alike.map(({ product }) => product.id))] };
  });
}

/** An epoch in `--at` holds for every product, and one from `--epoch` or the tree may be a slip. */
function warnOfWrongEpochs(
  { draft, boundary }: Splitting,
  packages: readonly PackageInProduct[],
  epochOf: (each: PackageInProduct) => string | undefined,
): void {
  const usesAt = ({ product }: PackageInProduct): boolean => sidesFor(boundary, product) === boundary.sides;
  const spansSystems = new Set(packages.filter(usesAt).map(({ order }) => order)).size > 1;
  const productsByDoubt = new Map<string, string[]>();
  for (const each of packages) {
    for (const { version } of each.atom.versions) {
      const written = parseVersion(version).epoch;
      const used = written ?? epochOf(each);
      const real = written === undefined ? each.known : (epochOf(each) ?? each.known);
      const isWrong = used !== undefined && real !== undefined && Number(used) !== Number(real);
      const isDoubtful = written !== undefined && real === undefined && spansSystems && usesAt(each);
      if (!isWrong && !isDoubtful) continue;
      const fact = isWrong ? `its epoch is ${real}, so all systems are on one side` : "it may have another";
      append(productsByDoubt, `${each.name} the epoch ${used}, but ${fact}`, each.product.id);
    }
  }
  for (const [doubt, products] of productsByDoubt) {
    draft.warn(
      `On ${[...new Set(products)].join(", ")} the boundary gives ${doubt}. Write the version without an epoch, and give each packaging system its own with --epoch.`,
    );
  }
}
