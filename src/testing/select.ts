import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { thinProfile } from "../compiler/render/thin-profile.ts";
import type { Resolution } from "../compiler/resolve/product.ts";
import { shortId } from "../model/ids.ts";
import { type PlacedRule, sourceIdOf } from "../model/resolved.ts";

/** The rules that ids and globs name, or all. The id of a split rule names each of its variants. */
export function selectRules(resolution: Resolution, patterns: readonly string[]): PlacedRule[] {
  const all = [...resolution.ruleNames.byId.values()].filter(({ usesCel }) => !usesCel);
  const ids = new Set(
    patterns.flatMap((given) => {
      const pattern = shortId("rule", given);
      if (!/[*?]/.test(pattern)) return [...thinProfile(resolution, pattern).rules];
      const matching = all.filter((rule) => matches(pattern, rule.id) || matches(pattern, sourceIdOf(rule)));
      if (matching.length === 0)
        throw new UsageError(`no rule of "${resolution.sources.product.id}" matches "${pattern}"`);
      return matching.map(({ id }) => id);
    }),
  );
  return all.filter(({ id }) => patterns.length === 0 || ids.has(id)).sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function matches(glob: string, name: string): boolean {
  const pattern = glob.replace(/\W/g, (mark) => ({ "*": ".*", "?": "." })[mark] ?? `\\${mark}`);
  return new RegExp(`^${pattern}$`).test(name);
}
