import { ContentError, type Diagnostic, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { type Resolution, resolveProduct } from "../../../compiler/resolve/product.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import { Tree } from "../../../tree/tree.ts";
import { loadedRule } from "../../inspect/guide.ts";
import type { RuleReport } from "../../inspect/report.ts";
import { emittedRules, inspectRule } from "../../inspect/rule.ts";
import type { Draft } from "../draft.ts";

function errorsOf({ session }: Resolution): Diagnostic[] {
  return session.diagnostics.filter(({ severity }) => severity === "error");
}

/** A product that is broken already cannot show whether an edit is sound. */
export function requireSound(resolution: Resolution): Resolution {
  resolution.session.throwErrors();
  return resolution;
}

/** Builds one rule from the edited tree, in memory. It throws if that fails, or if `profile` does not select it. */
export function outcomeOf(
  tree: Tree,
  draft: Draft,
  product: string,
  source: SourceFile,
  profile?: string,
): Promise<RuleReport> {
  return tree.withOverlay(draft.overlay(), async (edited) => {
    const resolution = await resolveProduct(edited, product);
    const rules = new Set(emittedRules(resolution, source.id).map(({ id }) => id));
    const profiles = resolution.profiles
      .slice(0, 1)
      .map((any) => ({ ...any, rules, usesCel: false, hidden: true }));
    await renderBenchmark({ ...resolution, profiles }, { sce: true });
    const note = `${product} would have this error after the change, so nothing was written`;
    const errors = errorsOf(resolution).map((found) => ({ ...found, notes: [...found.notes, note] }));
    if (errors.length > 0) throw new ContentError(...errors);

    const selector = resolution.profiles.find(({ id }) => id === profile);
    if (selector && ![...rules].every((id) => selector.rules.has(id))) {
      const message = `the profile "${selector.id}" would still not select "${source.id}"`;
      const notes = selector.filter ? ['its "filter_rules" may drop the rule'] : [];
      throw new ContentError(error("refused", message, startOf(selector.origin.file), notes));
    }
    return inspectRule(resolution, loadedRule(resolution, source));
  });
}
