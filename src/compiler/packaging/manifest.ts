import type { BuiltRule } from "../../model/benchmark.ts";
import { rulesIn, type ResolvedProfile } from "../../model/resolved.ts";
import type { OutputFile } from "../emit/output-file.ts";
import type { CompiledProduct } from "./compiled-product.ts";

/** A summary of the product, by which two releases are compared. It has the stream's rules, and all profiles. */
export function manifestOutputs({ resolution, benchmark }: CompiledProduct): OutputFile[] {
  const { id } = benchmark.product;
  const manifest = {
    product_name: id,
    rules: byId(rulesIn(benchmark), ruleEntry),
    profiles: byId(resolution.profiles, profileEntry),
  };
  return [{ path: `${id}/manifest-${id}.json`, chunks: [`${JSON.stringify(manifest)}\n`] }];
}

function byId<Item extends { readonly id: string }, Entry>(
  items: readonly Item[],
  entryOf: (item: Item) => Entry,
): Record<string, Entry> {
  const sorted = items.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  return Object.fromEntries(sorted.map((item) => [item.id, entryOf(item)]));
}

/** The format knows only these three kinds of content. */
function ruleEntry(rule: BuiltRule): Record<"content" | "platform_names", string[]> {
  const fixes = ["ansible", "bash"].filter((name) => rule.fixes.some(({ language }) => language === name));
  const platforms = [...rule.applicability, ...rule.inherited.flat()];
  return {
    content: rule.ovalExports ? [...fixes, "oval"] : fixes,
    platform_names: [...new Set(platforms.map(({ id }) => id))].sort(),
  };
}

function profileEntry({ rules, variables }: ResolvedProfile): Record<"rules" | "values", string[]> {
  return {
    rules: [...rules].sort(),
    values: [...variables].map(([id, selector]) => `${id}=${selector}`).sort(),
  };
}
