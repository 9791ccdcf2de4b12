import { isDeepStrictEqual } from "node:util";
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import type { Rule } from "../../../model/content.ts";
import { Tree } from "../../../tree/tree.ts";
import { type FoundRule, type RuleInProduct, viewRule } from "../../inspect/find-rule.ts";
import type { Draft } from "../draft.ts";
import type { Declaration } from "./text.ts";

/** One variant, or a whole plain rule, and the halves that it becomes. */
export interface Cut {
  /** Absent for a plain rule. */
  readonly from?: string;
  readonly old: Omit<Declaration, "cces">;
  readonly new: Declaration;
}

/** Reads the edited rule for every product, and refuses unless it says what it said, in the planned variants. */
export async function checkSplit(
  tree: Tree,
  draft: Draft,
  found: FoundRule,
  before: readonly RuleInProduct[],
  cuts: readonly Cut[],
): Promise<void> {
  const refusal = (reason: string): ContentError =>
    new ContentError(
      error("refused", `cannot split this rule safely: ${reason}`, startOf(found.file), [
        "nothing was written; declare the variants by hand",
      ]),
    );
  const after = await tree
    .withOverlay(draft.overlay(), (edited) => viewRule(edited, found))
    .catch((cause: unknown) => {
      throw cause instanceof ContentError
        ? refusal(cause.diagnostics[0]?.message ?? "it would not load")
        : cause;
    });

  for (const { product, rule } of before) {
    const edited = after.find((view) => view.product.id === product.id)?.rule;
    const merged = edited?.polymorphism?.mode === "merged";
    const expected = waysOf(rule).flatMap((way) => {
      const cut = cuts.find(({ from }) => from === way.name);
      if (!cut) return way;
      const cce = merged ? way.cce : cut.new.cces.get(product.id);
      return [
        { ...way, name: cut.old.name, platforms: [cut.old.platform] },
        { ...way, name: cut.new.name, platforms: [cut.new.platform], cce },
      ];
    });
    if (!edited || !isDeepStrictEqual(waysOf(edited), expected))
      throw refusal(`it would mean something else for ${product.id}`);
  }
}

interface Way {
  readonly name?: string;
  readonly platforms: readonly string[];
  readonly cce?: string;
  readonly meaning: string;
}

function waysOf(rule: Rule): Way[] {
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
