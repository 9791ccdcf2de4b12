import { posix } from "node:path";
import type { BuildInMemory } from "../../compiler/build/in-memory.ts";
import { namesOf } from "../../compiler/load/product-names.ts";
import type { ProductNames } from "../../model/content.ts";
import { foldersOfRule } from "../../model/content.ts";
import { rulesIn } from "../../model/resolved.ts";
import type { CompatFinding } from "../compat/finding.ts";
import type { ItemChanges } from "./changes.ts";
import type { ProductReview } from "./result.ts";

/** What became of one product. It is plain data, which threads pass on and the cache keeps. */
export interface ProductOutcome extends Pick<ProductReview, "id" | "state" | "failure"> {
  /** Of the head, if that has the product. Absent if it failed. */
  readonly outline?: ProductOutline;
  readonly changes: ItemChanges;
  readonly findings: readonly CompatFinding[];
  /** The names of those that differ. */
  readonly editedProperties?: readonly string[];
}

/** Where a product's own files and the scenarios of its rules are. */
export interface ProductOutline {
  readonly names: ProductNames;
  readonly fullName: string;
  readonly folders: readonly string[];
  readonly rules: readonly RuleOutline[];
}

export interface RuleOutline {
  readonly id: string;
  /** Its own folders and its template's. Scenarios are in `tests` below each. */
  readonly folders: readonly string[];
}

export function outlineOf({ benchmark, resolution }: BuildInMemory): ProductOutline {
  const { product } = benchmark;
  const rules = rulesIn(benchmark).map((rule): RuleOutline => {
    const variants = rule.variant ? [rule.variant] : (rule.family?.live ?? []);
    const own = foldersOfRule(rule);
    const uses = variants.length > 0 ? variants.map((variant) => variant.rule.template) : [rule.template];
    const folders = [
      ...(variants.length > 0 && variants.every(({ ownsTemplate }) => ownsTemplate) ? [] : own),
      ...variants.flatMap(({ name }) => own.map((dir) => `${dir}/variants/${name}`)),
      ...uses.flatMap((use) => (use && resolution.sources.templates.byId.get(use.name)?.dir) ?? []),
    ];
    return { id: rule.id, folders };
  });
  return {
    names: namesOf(product),
    fullName: product.fullName,
    folders: product.files.map(posix.dirname),
    rules,
  };
}
