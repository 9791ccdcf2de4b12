import { posix } from "node:path";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { foldersOfRule, type Rule, type Variable } from "../../model/content.ts";
import { filesBelow, textToSearch } from "../../tree/files.ts";

/** The rule, and the rule as each of its variants has it. */
export function ruleAndVariants(rule: Rule): Rule[] {
  return [rule, ...(rule.polymorphism?.variants ?? []).map((variant) => variant.rule)];
}

/** The variables that a rule names in its prose, its template's parameters, or its own checks and fixes. */
export function variablesNamedBy({ session, sources }: Resolution, rule: Rule): Variable[] {
  const texts = foldersOfRule(rule)
    .flatMap((dir) =>
      filesBelow(session, dir, ["tests", "policy"]).filter((file) => posix.dirname(file) !== dir),
    )
    .map((file) => textToSearch(session, file));
  const names = [
    ...ruleAndVariants(rule).flatMap(({ variables, template }) => [
      ...variables,
      ...Object.values(template?.vars ?? {}),
    ]),
    ...texts.flatMap((text) => text.match(/\w+/g) ?? []),
  ];
  return [...new Set(names)]
    .filter((name) => typeof name === "string")
    .flatMap((name) => sources.variables.byId.get(name) ?? []);
}
