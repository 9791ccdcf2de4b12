import { ContentError, error, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import type { Product, Rule } from "../../model/content.ts";
import type { SourceFile } from "../../tree/layers.ts";

export function hasInGuide({ guideDirs }: Product, path: string): boolean {
  return guideDirs.some((dir) => path.startsWith(`${dir}/`));
}

/** The rule as one product loaded it. If the product lacks it, the error says why. */
export function loadedRule({ session, sources }: Resolution, { id, file }: SourceFile): Rule {
  const rule = sources.rules.byId.get(id);
  if (rule) return rule;
  if (sources.rules.broken.has(id)) session.throwErrors();
  const { product } = sources;
  if (!hasInGuide(product, file)) {
    throw new UsageError(`the rule "${id}" is outside the guide of ${product.id}`, [
      `it is at ${file}, and ${product.id} reads ${product.guideDirs.join(", ")}`,
    ]);
  }
  const message = `the rule "${id}" is left out of ${product.id}: it or its group has "documentation_complete: false"`;
  throw new ContentError(error("unfinished", message, startOf(file)));
}
