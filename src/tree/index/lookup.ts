// Finding the rule that a user named on the command line.
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { foldersOfRule } from "../../model/content.ts";
import type { Reader } from "../reader.ts";
import { successorsIn } from "./former-ids.ts";
import { allRules, type IndexedRule, variantNamesOf } from "./items.ts";

/** The rule with this exact id or folder. Commands that edit a rule use this, so that they never edit another. */
export function ruleNamed(reader: Reader, name: string): IndexedRule {
  const rules = allRules(reader);
  const folder = name.replace(/\/$/, "");
  const matches = rules.filter((rule) => rule.id === name || foldersOfRule(rule).includes(folder));
  const [match, duplicate] = matches;
  if (duplicate) {
    const folders = matches.map(({ dir }) => dir).join(", ");
    throw new UsageError(`several rules are called "${name}"`, [`name one by its folder: ${folders}`]);
  }
  if (match) return match;

  const successors = successorsIn(reader)
    .renames.rules(name)
    .filter((id) => id !== name);
  const notes =
    successors.length > 0
      ? [`it became ${successors.map((id) => `"${id}"`).join(" and ")}`]
      : didYouMean(
          name,
          rules.map(({ id }) => id),
        );
  throw new UsageError(`no rule "${name}"`, notes);
}

/** As `ruleNamed`, but the id of a variant stands for its rule, and a former id for the one rule that replaced it. */
export function currentRuleNamed(reader: Reader, name: string): IndexedRule {
  const rules = allRules(reader);
  if (rules.some(({ id }) => id === name)) return ruleNamed(reader, name);

  const owner = rules.find(
    (rule) =>
      name.startsWith(`${rule.id}_`) && variantNamesOf(reader, rule).includes(name.slice(rule.id.length + 1)),
  );
  if (owner) return owner;
  const [successor = name, second] = successorsIn(reader).renames.rules(name);
  return ruleNamed(reader, second === undefined ? successor : name);
}
