import { ContentError, error, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import type { Product, Rule } from "../../model/content.ts";
import type { SourceFile } from "../../tree/layers.ts";

export function named<T extends { readonly id: string }>(kind: string, id: string, known: readonly T[]): T {
  const found = known.find((each) => each.id === id);
  if (found) return found;
  const ids = known.map((each) => each.id);
  const listing = ids.length > 0 && ids.length <= 40 ? [`there are: ${ids.join(", ")}`] : [];
  throw new UsageError(`no ${kind} "${id}"`, [...didYouMean(id, ids), ...listing]);
}

export function hasInGuide({ guideDirs }: Product, path: string): boolean {
  return guideDirs.some((dir) => path.startsWith(`${dir}/`));
}

/** The rule as one product reads it, or the reason why it cannot. */
export function loadedRule({ session, sources }: Resolution, { id, file }: SourceFile): Rule {
  const rule = sources.rules.byId.get(id);
  if (rule) return rule;
  if (sources.rules.broken.has(id))
    throw new ContentError(...session.diagnostics.filter(({ severity }) => severity === "error"));
  const { product } = sources;
  if (!hasInGuide(product, file)) {
    throw new UsageError(`the rule "${id}" is outside the guide of ${product.id}`, [
      `it is at ${file}, and ${product.id} reads ${product.guideDirs.join(", ")}`,
    ]);
  }
  const message = `the rule "${id}" is left out of ${product.id}: it or its group has "documentation_complete: false"`;
  throw new ContentError(error("unfinished", message, startOf(file)));
}
