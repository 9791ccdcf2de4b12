// The core of a review: what differs between two streams of one product, by the measure of `content diff`, and what of
// that breaks, by the checks of `content compat`.
import { append } from "../../base/multimap.ts";
import { runChecks } from "../compat/check.ts";
import { CODE_CHECKS, STREAM_CHECKS } from "../compat/checks.ts";
import { ruleRemoved, ruleReplaced } from "../compat/checks/rules.ts";
import { comparisonOf } from "../compat/comparison.ts";
import type { CompatFinding } from "../compat/finding.ts";
import type { ProductRelease } from "../compat/product-release.ts";
import { compareStreams, type Difference } from "../diff/compare.ts";
import { shortName } from "../stream/document.ts";
import type { Stream } from "../stream/model.ts";
import { inOldNamespace, namespaceChangeOf } from "../stream/namespace.ts";
import { selectedRules } from "../stream/settings.ts";
import type { FieldChange, ItemChange, ProductReview, RuleChange } from "./result.ts";

export type ItemChanges = Pick<ProductReview, "rules" | "profiles" | "variables" | "groups" | "benchmark">;

export const NO_CHANGES: ItemChanges = { rules: [], profiles: [], variables: [], groups: [], benchmark: [] };

export function isUnchanged({ rules, profiles, variables, groups, benchmark }: ItemChanges): boolean {
  return [rules, profiles, variables, groups, benchmark].every(({ length }) => length === 0);
}

export function findingsBetween(before: ProductRelease, after: ProductRelease): CompatFinding[] {
  const comparison = comparisonOf(before, after);
  const findings = runChecks(STREAM_CHECKS, comparison);
  // Under one id, the diff of a rule says more than these checks do.
  const replaced = comparison.rules.filter(({ rule, heirs }) => heirs.some(({ id }) => id !== rule.id));
  return [...findings, ...runChecks(CODE_CHECKS, { ...comparison, rules: replaced })];
}

/** Ties each rule that was renamed or split to those that continue it. */
export function withLineage(changes: ItemChanges, findings: readonly CompatFinding[]): ItemChanges {
  const replacements = findings.filter(({ check }) => check === ruleReplaced.id || check === ruleRemoved.id);
  const edits = findings.filter(({ check }) => CODE_CHECKS.some(({ id }) => id === check));
  const rules = changes.rules.map((rule): RuleChange => {
    const successors = replacements.find(({ subject }) => subject === rule.id)?.successors;
    if (rule.state === "removed") return successors ? { ...rule, successors } : rule;
    const id = replacements.find(
      (found) => found.check === ruleReplaced.id && found.successors?.includes(rule.id),
    )?.subject;
    if (rule.state !== "added" || id === undefined) return rule;
    const edited = edits.flatMap(
      ({ subject, rules: names, detail }) => (subject === id && names?.includes(rule.id) && detail) || [],
    );
    return { ...rule, predecessor: { id, edited } };
  });
  return { ...changes, rules };
}

/** The other side of a product that is added or removed. */
export function withoutItems(stream: Stream): Stream {
  return { ...stream, profiles: new Map(), groups: new Map(), rules: new Map(), values: new Map() };
}

/** The items have no causes yet. */
export function changesBetween(before: Stream, head: Stream): ItemChanges {
  // Under one namespace the items pair up. That all their ids have changed is one finding.
  const moved = namespaceChangeOf(before, head);
  const after = moved ? inOldNamespace(head, moved) : head;
  const { differences } = compareStreams(before, after);
  const [ran, runs] = [rulesOfProfiles(before), rulesOfProfiles(after)];
  const titles = new Map(
    [...before.rules.values(), ...after.rules.values()].map(({ name, title }) => [name, title]),
  );
  const lacking = (some: ReadonlySet<string> = new Set(), others?: ReadonlySet<string>): string[] =>
    [...some].filter((name) => !others?.has(name)).sort();
  return {
    rules: itemsOf("Rule", differences).map((rule) => ({
      ...rule,
      title: titles.get(rule.id) ?? "",
      profiles: [...(rule.state === "removed" ? ran : runs)]
        .flatMap(([id, rules]) => (rules.has(rule.id) ? id : []))
        .sort(),
    })),
    profiles: itemsOf("Profile", differences).map((profile) => ({
      ...profile,
      added: lacking(runs.get(profile.id), ran.get(profile.id)),
      removed: lacking(ran.get(profile.id), runs.get(profile.id)),
    })),
    variables: itemsOf("Value", differences),
    groups: itemsOf("Group", differences),
    benchmark: differences.some(({ field }) => field.startsWith("Benchmark."))
      ? benchmarkChanges(before, after)
      : [],
  };
}

function rulesOfProfiles(stream: Stream): Map<string, Set<string>> {
  return new Map(
    [...stream.profiles.values()].map((profile) => [
      profile.name,
      new Set([...selectedRules(stream, profile)].map(shortName)),
    ]),
  );
}

function fieldChangeOf({ field, state, lines }: Difference): FieldChange {
  return { field: field.slice(field.indexOf(".") + 1), state, lines };
}

function itemsOf(kind: string, differences: readonly Difference[]): ItemChange[] {
  const byId = new Map<string, Difference[]>();
  for (const each of differences) if (each.field.startsWith(`${kind}.`)) append(byId, each.subject, each);
  return [...byId]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([id, all]) => {
      const whole = all.find((each) => each.whole);
      const changes = all.map(fieldChangeOf);
      return {
        id,
        state: whole?.state ?? "changed",
        fields: changes.map(({ field }) => field),
        differences: whole ? [] : changes,
        causes: [],
      };
    });
}

/** A rule that comes or goes changes the order of all rules, which is no news. So only the rules of both sides count. */
function benchmarkChanges(before: Stream, after: Stream): FieldChange[] {
  const withRulesOf = (stream: Stream, other: Stream): Stream => ({
    ...withoutItems(stream),
    rules: new Map([...stream.rules].filter(([id]) => other.rules.has(id))),
  });
  return compareStreams(withRulesOf(before, after), withRulesOf(after, before))
    .differences.filter(({ field }) => field.startsWith("Benchmark."))
    .map(fieldChangeOf);
}
