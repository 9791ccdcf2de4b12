/** The two places for an epoch: beside the package's `pkgname`, for all rules, or in the boundary's own versions. */
import { type Fields, isFields } from "../../../base/data.ts";
import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import { type TestedPackage, testedPackages } from "../../../compiler/resolve/epochs.ts";
import { type Expression, formatExpression } from "../../../model/applicability/expression.ts";
import { subjectOf } from "../../../model/applicability/prover.ts";
import { formatVersion, parseVersion } from "../../../model/applicability/versions.ts";
import type { Product } from "../../../model/content.ts";
import { type Block, blocksAt, blocksOf, endOutsideConditions } from "../../../syntax/edit/blocks.ts";
import { replaceMember } from "../../../syntax/edit/collections.ts";
import { flowOf, membersOf } from "../../../syntax/edit/members.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { indented, insertLines, splice } from "../../../syntax/edit/text.ts";
import { hasTags } from "../../../syntax/jinja/tags.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { RuleInProduct } from "../../inspect/find-rule.ts";
import { Draft } from "../draft.ts";
import type { Side } from "../sides.ts";
import { sidesFor } from "./boundary.ts";
import { type Epochs, ORDERS } from "./epoch-flags.ts";
import type { Splitting } from "./splitting.ts";

/** A tested package on one product. */
export interface PackageInProduct extends TestedPackage {
  readonly product: Product;
}

/** The `epoch` key of the package's argument, as a mapping. */
export function declaredEpochs({ item, atom }: TestedPackage): Fields {
  const epoch = item.args[atom.argument ?? ""]?.epoch ?? {};
  return isFields(epoch) ? epoch : Object.fromEntries(ORDERS.map((order) => [order, epoch]));
}

export type LoadRule = (tree: Tree) => Promise<RuleInProduct[]>;
type EpochOf = (each: PackageInProduct) => string | undefined;

/** Adds to the argument's `epoch`. It does nothing, and gives nothing, unless every product then reads what was meant. */
export async function declareEpochs(
  splitting: Splitting,
  packages: readonly PackageInProduct[],
  added: Epochs,
  epochOf: EpochOf,
  load: LoadRule,
): Promise<Splitting | undefined> {
  const { tree, draft, inProducts } = splitting;
  const [first] = packages;
  const file = first && (first.item.origin.overrides?.at(-1) ?? first.item.origin.file);
  if (!file || !tree.isOwn(file)) return undefined;
  const { atom } = first;
  const epoch = { ...declaredEpochs(first), ...added };

  const text = draft.text(file);
  const entries = blocksAt(blocksOf(text), "args").flatMap((args) => membersOf(text, args));
  const edited = blocksAt(entries, atom.argument ?? "").reduceRight(
    (current, argument) => withEpoch(current, argument, `epoch: ${spell(epoch)}`),
    text,
  );
  const trial = new Draft(draft.root);
  trial.write(file, edited);
  const after = await tree.withOverlay(trial.overlay(), load).catch((cause: unknown) => {
    if (cause instanceof ContentError) return [];
    throw cause;
  });
  const reloaded = (id: string): RuleInProduct | undefined => after.find(({ product }) => product.id === id);
  const isAsMeant = (each: PackageInProduct): boolean => {
    const items = reloaded(each.product.id)?.platforms.items;
    const [now] = items ? testedPackages(each.atom, items, each.product) : [];
    return now?.name === each.name && now.declared === epochOf(each);
  };
  if (!packages.every(isAsMeant)) return undefined;

  draft.write(file, edited);
  draft.note(`${file} now declares the epoch of ${subjectOf(atom)}, for every rule that tests its version.`);
  // The sessions stay, as the edited tree is closed.
  const updated = inProducts.map((each) => ({
    ...(reloaded(each.product.id) ?? each),
    session: each.session,
  }));
  return { ...splitting, inProducts: updated };
}

function withEpoch(text: string, argument: Block, member: string): string {
  const members = membersOf(text, argument);
  const [written] = blocksAt(members, "epoch");
  if (written)
    return hasTags(text.slice(written.start, written.end)) ? text : replaceMember(text, written, member);
  const last = members.at(-1);
  if (!last) return text;
  if (flowOf(text, argument)) return splice(text, last.end, last.end, `, ${member}`);
  return insertLines(text, endOutsideConditions(text, argument), indented(last.indent, [member]));
}

/** Gives each product whose epoch is not 0 a boundary of its own, with the epoch in its versions. */
export function spellOutEpochs(
  splitting: Splitting,
  packages: readonly PackageInProduct[],
  epochOf: EpochOf,
): Splitting {
  const { boundary: before } = splitting;
  const boundary = { ...before, byProduct: new Map(before.byProduct) };
  for (const each of packages.toSorted((a, b) => a.product.lineage.length - b.product.lineage.length)) {
    const epoch = epochOf(each) ?? "0";
    const needsNone = epoch === "0" && (each.declared ?? "0") === "0";
    const spelt = (side: Side): Side => {
      const expression = withEpochIn(side.expression, subjectOf(each.atom), epoch);
      return needsNone ? side : { ...side, expression, platform: formatExpression(expression) };
    };
    const sides = sidesFor(before, each.product);
    const own = { ...sides, old: spelt(sides.old), new: spelt(sides.new) };
    if (own.new.platform !== sidesFor(boundary, each.product).new.platform)
      boundary.byProduct.set(each.product.id, own);
  }
  return { ...splitting, boundary };
}

function withEpochIn(expression: Expression, subject: string, epoch: string): Expression {
  if (expression.kind === "not")
    return { ...expression, operand: withEpochIn(expression.operand, subject, epoch) };
  if (expression.kind !== "atom")
    return { ...expression, operands: expression.operands.map((each) => withEpochIn(each, subject, epoch)) };
  if (subjectOf(expression) !== subject) return expression;
  const versions = expression.versions.map((test) => {
    const version = parseVersion(test.version);
    return { ...test, version: formatVersion({ ...version, epoch: version.epoch ?? epoch }) };
  });
  return { ...expression, versions };
}
