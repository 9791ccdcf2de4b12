import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { renderBenchmark } from "../../compiler/render/benchmark.ts";
import { type Resolution, resolveProduct } from "../../compiler/resolve/product.ts";
import type { SourceFile } from "../../tree/layers.ts";
import type { Tree } from "../../tree/tree.ts";
import { loadedRule } from "../inspect/loaded-rule.ts";
import type { RuleReport } from "../inspect/report.ts";
import { emittedRules, inspectRule } from "../inspect/rule.ts";
import type { Draft } from "./draft.ts";

/** Builds one rule from the edited tree, in memory. It throws if that fails, or if `profile` does not select it. */
export function buildEditedRule(
  tree: Tree,
  draft: Draft,
  product: string,
  source: SourceFile,
  profile?: string,
): Promise<RuleReport> {
  return tree.withOverlay(draft.overlay(), async (edited) => {
    const resolution = await resolveProduct(edited, product);
    const rules = new Set(emittedRules(resolution, source.id).map(({ id }) => id));
    // Only selected rules are rendered, so the product gets one profile that selects just this rule.
    const profiles = resolution.profiles
      .slice(0, 1)
      .map((any) => ({ ...any, rules, usesCel: false, hidden: true }));
    await renderBenchmark({ ...resolution, profiles }, { sce: true });
    throwErrorsOfEdit(resolution);

    const selecting = resolution.profiles.find(({ id }) => id === profile);
    if (selecting && ![...rules].every((id) => selecting.rules.has(id))) {
      const message = `the profile "${selecting.id}" would still not select "${source.id}"`;
      const notes = selecting.filter ? ['its "filter_rules" may drop the rule'] : [];
      throw new ContentError(error("refused", message, startOf(selecting.origin.file), notes));
    }
    return inspectRule(resolution, loadedRule(resolution, source));
  });
}

/** `resolution` is of the edited tree. */
export function throwErrorsOfEdit({ session, sources }: Resolution): void {
  const note = `${sources.product.id} would have this error after the change, so nothing was written`;
  const errors = session.diagnostics
    .filter(({ severity }) => severity === "error")
    .map((found) => ({ ...found, notes: [...found.notes, note] }));
  if (errors.length > 0) throw new ContentError(...errors);
}
