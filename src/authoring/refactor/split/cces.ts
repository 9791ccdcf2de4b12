/** Decides, product by product, which CCE the new side of a split gets. */
import type { Expression } from "../../../model/applicability/expression.ts";
import { type Block, unquote } from "../../../syntax/edit/blocks.ts";
import { removeMember } from "../../../syntax/edit/collections.ts";
import { allMembers, documentOf, membersOf } from "../../../syntax/edit/members.ts";
import type { RuleInProduct } from "../../inspect/find-rule.ts";
import type { TakeCce } from "../cce-pools.ts";
import type { Draft } from "../draft.ts";
import { sidesFor } from "./boundary.ts";
import { likelyFacts } from "./likely-facts.ts";
import { canApply } from "./platforms.ts";
import type { Splitting } from "./splitting.ts";

/** The rule or variant that is cut in two, as one product has it. */
export interface PartInProduct {
  readonly inProduct: RuleInProduct;
  /** That of the variant. None for a whole rule. */
  readonly platform: readonly Expression[];
  readonly cce?: string;
}

/**
 * Gives the new side's CCE for a product. Where only the old side can apply there is none. Where only the new side can,
 * it is the existing one, which is then taken out of `file`. Otherwise it comes from the pool.
 */
export function newSideCces(
  { draft, found, boundary }: Splitting,
  parts: readonly PartInProduct[],
  takeCce: TakeCce,
  file: string,
  result: "variants" | "copies",
): TakeCce {
  const holders = parts.flatMap(({ inProduct, platform, cce }) => {
    if (!cce) return [];
    const sides = sidesFor(boundary, inProduct.product);
    const likely = likelyFacts(inProduct, found.summary.products);
    const [old, current] = [sides.old, sides.new].map(({ expression }) =>
      canApply(inProduct, expression, ...platform, ...likely),
    );
    // Only a variant is left out of the data stream where it cannot apply. A copy never is.
    const isOldBuilt = result === "copies" || canApply(inProduct, sides.old.expression, ...platform);
    return { product: inProduct.product, cce, hasNew: current, hasOnlyNew: current && !old, isOldBuilt };
  });
  const without = holders.filter(({ hasNew }) => !hasNew).map(({ product }) => product.id);
  if (without.length > 0)
    draft.note(`No new CCE for ${without.join(", ")}: the new side cannot apply there.`);

  const moved = new Set<string>();
  return (product) => {
    const holder = holders.find((each) => each.product.id === product.id);
    if (!holder?.hasNew) return undefined;
    const { cce, hasOnlyNew, isOldBuilt } = holder;
    if (!hasOnlyNew) return takeCce(product);
    const isNeeded = holders.some((other) => other.cce === cce && !other.hasOnlyNew);
    if (!isNeeded && removeCce(draft, file, cce)) moved.add(cce);
    if (!moved.has(cce) && isOldBuilt) {
      draft.note(
        `Only the new side applies to ${product.id}, but ${cce} cannot be taken from the old side alone.`,
      );
      return takeCce(product);
    }
    draft.note(`Only the new side applies to ${product.id}, so it keeps ${cce}.`);
    return cce;
  };
}

/** False if the file does not spell the CCE in exactly one place. */
function removeCce(draft: Draft, file: string, cce: string): boolean {
  const text = draft.text(file);
  const isIt = ({ value }: Block): boolean => unquote(value) === cce;
  const mappings = allMembers(text, documentOf(text)).filter(({ key }) => key === "identifiers");
  const [place, another] = mappings.flatMap((mapping) =>
    membersOf(text, mapping)
      .filter(isIt)
      .map((entry) => ({ mapping, entry })),
  );
  if (!place || another) return false;
  const { mapping, entry } = place;
  const isLast =
    membersOf(text, mapping).length === 1 && entry.conditions.length === mapping.conditions.length;
  draft.write(file, removeMember(text, isLast ? mapping : entry));
  return true;
}
