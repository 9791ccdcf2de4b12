import { ContentError, error, hasErrors, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import type { ResolvedProfile } from "../../model/resolved.ts";
import { writeInline } from "../../syntax/xml/write.ts";
import type { Resolution } from "../resolve/product.ts";

/**
 * The one profile of a thin data stream. It selects a rule, or all its variants, and leaves values at their defaults.
 * A former id stands for the rules that replaced it.
 */
export function thinProfile({ ruleNames, session, sources }: Resolution, name: string): ResolvedProfile {
  const currentIds = sources.renames?.rules(name) ?? [name];
  const rules = currentIds.flatMap((id) => ruleNames.rulesOf(id)).filter(({ usesCel }) => !usesCel);
  const [first] = rules;
  if (!first) {
    // A rule that failed to load is missing too, and then its own mistake is the one to show.
    if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);
    if (!currentIds.some((id) => ruleNames.isInTree(id)))
      throw new UsageError(`no rule "${name}"`, didYouMean(name, ruleNames.names()));
    const { id, file } = sources.product;
    throw new ContentError(
      error("unknown-rule", `the data stream of "${id}" cannot hold the rule "${name}"`, startOf(file), [
        "the rule is for other products, is marked incomplete, or is checked in CEL",
      ]),
    );
  }
  const text = writeInline(name);
  return {
    id: name,
    origin: first.origin,
    title: name,
    prose: { title: text, description: text, warnings: [] },
    selections: [name],
    hidden: false,
    usesCel: false,
    platforms: [],
    cpeNames: [],
    policyIds: [],
    rules: new Set(rules.map(({ id }) => id).sort()),
    variables: new Map(),
    refinements: new Map(),
  };
}
