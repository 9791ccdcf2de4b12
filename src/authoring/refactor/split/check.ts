import { isDeepStrictEqual } from "node:util";
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import type { Rule } from "../../../model/content.ts";
import type { Tree } from "../../../tree/tree.ts";
import { type FoundRule, type RuleInProduct, loadRuleInProducts } from "../../inspect/find-rule.ts";
import type { Draft } from "../draft.ts";
import { entryFor } from "./boundary.ts";
import type { VariantDeclaration } from "./write-variants.ts";

/** One variant, or a whole plain rule, and the halves that it becomes. */
export interface VariantSplit {
  /** Absent for a plain rule. */
  readonly from?: string;
  readonly old: Omit<VariantDeclaration, "cces">;
  readonly new: VariantDeclaration;
}

/** Loads the edited rule for every product. Refuses unless it has the planned variants, and is otherwise unchanged. */
export async function checkSplit(
  tree: Tree,
  draft: Draft,
  found: FoundRule,
  before: readonly RuleInProduct[],
  splits: readonly VariantSplit[],
): Promise<void> {
  const refusal = (reason: string): ContentError =>
    new ContentError(
      error("refused", `cannot split this rule safely: ${reason}`, startOf(found.file), [
        "nothing was written; declare the variants by hand",
      ]),
    );
  const after = await tree
    .withOverlay(draft.overlay(), (edited) => loadRuleInProducts(edited, found))
    .catch((cause: unknown) => {
      throw cause instanceof ContentError
        ? refusal(cause.diagnostics[0]?.message ?? "it would not load")
        : cause;
    });

  for (const { product, rule } of before) {
    const { rule: edited, placement } = after.find((inProduct) => inProduct.product.id === product.id) ?? {};
    const merged = edited?.polymorphism?.mode === "merged";
    const expected = snapshotsOf(rule).flatMap((snapshot) => {
      const split = splits.find(({ from }) => from === snapshot.name);
      if (!split) return snapshot;
      const cce = merged ? snapshot.cce : entryFor(split.new.cces, product.lineage);
      const halfOf = ({ name, platform, platformFor }: VariantSplit["old"]): VariantSnapshot => ({
        ...snapshot,
        name,
        platforms: [entryFor(platformFor, product.lineage) ?? platform],
      });
      // The old side gives up a CCE that moves to the new one, and then must not be built with it.
      const isOldBuilt = placement?.families[0]?.live.some(({ name }) => name === split.old.name);
      const keptCce = isOldBuilt
        ? undefined
        : edited?.polymorphism?.variants.find(({ name }) => name === split.old.name)?.rule.cce;
      return [
        { ...halfOf(split.old), cce: !merged && cce === snapshot.cce ? keptCce : snapshot.cce },
        { ...halfOf(split.new), cce },
      ];
    });
    if (!edited || !isDeepStrictEqual(snapshotsOf(edited), expected))
      throw refusal(`it would mean something else for ${product.id}`);
  }
}

/** A variant, or a rule without variants, in a form that can be compared. */
interface VariantSnapshot {
  readonly name?: string;
  readonly platforms: readonly string[];
  readonly cce?: string;
  /** All its other keys, as text. */
  readonly meaning: string;
}

function snapshotsOf(rule: Rule): VariantSnapshot[] {
  const variants = rule.polymorphism?.variants ?? [{ name: undefined, platforms: [], rule }];
  return variants.map(({ name, platforms, rule: own }) => ({
    name,
    platforms: platforms.map(({ text }) => text),
    cce: own.cce,
    meaning: JSON.stringify({ ...own, id: undefined, cce: undefined }, (key, value: unknown) =>
      key === "origin" ? undefined : value,
    ),
  }));
}
