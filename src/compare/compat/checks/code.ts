// Which checks and fixes were edited. They are compared as `content diff` compares them, but without what only follows
// from the rule's id, references or platform: that would name a rule whose code nobody touched.
import { isDeepStrictEqual } from "node:util";
import { expressionKey } from "../../../model/applicability/normalize.ts";
import { shortName } from "../../stream/document.ts";
import { withoutGuard, withoutRuleTags } from "../../stream/fix-additions.ts";
import type { Fix, Rule, Stream } from "../../stream/model.ts";
import { checkLines, fixLines, guardLines } from "../../stream/rule-code.ts";
import { type Check, type CheckFinding, quoted } from "../check.ts";
import type { ReleaseComparison } from "../comparison.ts";
import { whereApplies } from "../lineage.ts";
import { aboutRule, namesOf } from "./rules.ts";

export const checkChanged: Check = {
  id: "check-changed",
  purpose: "A rule's OVAL, SCE or OCIL check was edited, or how its checks are joined. Never breaks.",
  bump: "patch",
  *run(comparison) {
    for (const { rule, heirs } of usedHeirs(comparison)) {
      for (const system of rule.checks.keys()) {
        const edited = heirs.filter((heir) => heir.checks.has(system) && !isSameCheck(rule, heir, system));
        yield* edit(rule, edited, system, `${system} check`);
      }
      const rejoined = heirs.filter(
        ({ checks, checkLogic }) => checks.size > 0 && checkLogic !== rule.checkLogic,
      );
      if (rule.checks.size > 0) yield* edit(rule, rejoined, "complex-check", "logic that joins the checks");
    }
  },
};

export const fixChanged: Check = {
  id: "fix-changed",
  purpose: "A rule's fix in some language was edited. Never breaks.",
  bump: "patch",
  *run(comparison) {
    for (const { rule, heirs } of usedHeirs(comparison))
      for (const language of rule.fixes.keys()) {
        const edited = heirs.filter(
          (heir) => heir.fixes.has(language) && !isSameFix(comparison, rule, heir, language),
        );
        yield* edit(rule, edited, language, `${language} fix`);
      }
  },
};

/** With a tailoring, only the heirs that it runs. */
function usedHeirs({ rules, scans, tailored }: ReleaseComparison): { rule: Rule; heirs: Rule[] }[] {
  const isUsed = ({ id }: Rule): boolean => !tailored || scans.some(({ after }) => after.running.has(id));
  return rules.map(({ rule, heirs }) => ({ rule, heirs: heirs.filter(isUsed) }));
}

function* edit(rule: Rule, edited: readonly Rule[], detail: string, part: string): Iterable<CheckFinding> {
  if (edited.length === 0) return;
  const message = edited.every(({ id }) => id === rule.id)
    ? `the ${part} of "${rule.name}" changed`
    : `the ${part} of "${rule.name}" changed in ${quoted(namesOf(edited))}`;
  yield { ...aboutRule(rule, edited), breaking: false, detail, message };
}

function isSameCheck(rule: Rule, heir: Rule, system: string): boolean {
  const maskIds = idMask(rule, heir);
  const linesOf = ({ checks }: Rule): string[] => (checks.get(system) ?? []).flatMap(checkLines).map(maskIds);
  return isDeepStrictEqual(linesOf(rule), linesOf(heir));
}

function isSameFix({ before, after }: ReleaseComparison, rule: Rule, heir: Rule, language: string): boolean {
  // Most fixes have the same text, and need not be parsed.
  if (isDeepStrictEqual(rule.fixes.get(language), heir.fixes.get(language))) return true;
  // A guard that changes while the platform stays was edited, and makes the fix run on other systems.
  const isSamePlatform =
    expressionKey(whereApplies(before, rule)) === expressionKey(whereApplies(after, heir));
  const maskIds = idMask(rule, heir);
  const linesOf = (stream: Stream, owner: Rule): string[] =>
    (owner.fixes.get(language) ?? []).flatMap((fix) => {
      const own = withoutRuleTags(isSamePlatform ? fix : withoutGuard(fix, owner, stream), owner);
      const masked: Fix = { ...own, text: maskIds(own.text) };
      return [...guardLines(masked), ...fixLines(masked)];
    });
  return isDeepStrictEqual(linesOf(before, rule), linesOf(after, heir));
}

/** After a split or a rename, gives a function that writes the old and the new ids as one and the same word. */
function idMask(rule: Rule, heir: Rule): (text: string) => string {
  if (rule.id === heir.id) return (text) => text;
  const longestFirst = [rule, heir]
    .flatMap(({ name, clusterId }) => (clusterId ? [name, shortName(clusterId)] : name))
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[^\w-]/g, "\\$&"));
  const anyId = new RegExp(`(?<![A-Za-z0-9])(?:${longestFirst.join("|")})(?![A-Za-z0-9])`, "g");
  return (text) => text.replace(anyId, "RULE_ID");
}
