import { startOf, warning } from "../../base/diagnostics/diagnostic.ts";
import { foldersOfRule, type Policy, type Product, type Rule } from "../../model/content.ts";
import {
  firstUnreadFile,
  foldersInUse,
  straysAmongPolicies,
  straysInLanguages,
  straysOfProduct,
  type Stray,
  type StraySearch,
} from "../../tree/index/strays.ts";
import { productIds } from "../../tree/layout.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit, type Session, type Unit } from "../cache/session.ts";

/** Warns of each stray that no other file includes or links to. The minor ones are left to `lint`. */
export function reportStrays(reader: Reader, strays: readonly Stray[]): void {
  if (reader.scope.tree.options.warnsOfStrays === false) return;
  for (const stray of strays.filter(({ isMinor }) => !isMinor)) {
    const file = firstUnreadFile(reader, stray);
    if (file) reader.report(warning("unread-file", stray.message, startOf(file), stray.notes));
  }
}

export function straySearchFor(product: Product, inUse: StraySearch["inUse"]): StraySearch {
  const { lineage, guideDirs, profileDirs, cpeDirs } = product;
  return { lineage, guideDirs, profileDirs, cpeDirs, inUse };
}

// Finding and reporting are separate units, as the first depends only on listings, and the second on every file.
const straysUnit = defineUnit("strays", straysOfProduct);
const policyStraysUnit = defineUnit("policy-strays", (reader, partsDirs: readonly string[]) =>
  straysAmongPolicies(reader, reader.product("policyDirs"), partsDirs),
);
const languageStraysUnit = defineUnit("language-strays", (reader, ruleDirs: readonly string[]) => {
  const ids = productIds(reader, reader.layers);
  return ruleDirs.flatMap((dir) => straysInLanguages(reader, dir, ids));
});
const reportUnit = defineUnit("unread-files", (reader, strays: readonly Stray[]): true => {
  reportStrays(reader, strays);
  return true;
});

async function warnOf<Input>(
  session: Session,
  search: Unit<Input, readonly Stray[]>,
  input: Input,
): Promise<void> {
  if (session.scope.tree.options.warnsOfStrays === false) return;
  await session.run(reportUnit, (await session.run(search, input)) ?? []);
}

/** Warns of what nothing reads in a product's folders. A template's and a rule's own units add what they know. */
export async function checkUnreadFiles(
  session: Session,
  product: Product,
  all: readonly Product[],
): Promise<void> {
  const search = straySearchFor(product, foldersInUse(session.layers, all));
  await warnOf(session, straysUnit, search);
}

/** `policies` are all that the product has, with those that another replaces. */
export async function checkUnreadPolicyFiles(
  session: Session,
  policies: readonly Pick<Policy, "partsDir">[],
): Promise<void> {
  const partsDirs = policies.map(({ partsDir }) => partsDir);
  await warnOf(session, policyStraysUnit, partsDirs);
}

/** Warns of the misnamed checks and fixes of the rules that are rendered. */
export async function checkUnreadRuleFiles(
  session: Session,
  rules: readonly Pick<Rule, "dir" | "overlayDirs">[],
): Promise<void> {
  const dirs = [...new Set(rules.flatMap(foldersOfRule))];
  await warnOf(session, languageStraysUnit, dirs);
}
