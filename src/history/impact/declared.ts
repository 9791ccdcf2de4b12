import { recordsOf } from "../../authoring/components/find.ts";
import type { Resolution } from "../../compiler/resolve/product.ts";
import { conditionsOf } from "../../compiler/resolve/variants.ts";
import { parseExpression } from "../../model/applicability/parse.ts";
import { isVersion } from "../../model/applicability/versions.ts";
import type { Component, DeclaredChange, Rule } from "../../model/content.ts";
import type { Reaction } from "../query/result.ts";
import type { VersionedPackages } from "./packages.ts";

export interface CrossedChange extends DeclaredChange {
  /** The rules that have a variant or a platform at the change's version. */
  readonly adapted: readonly string[];
  /** The rules that the record names and the product has, and that have none. */
  readonly unadapted: readonly string[];
  /** What the change index ties to it. */
  readonly reactions: readonly Reaction[];
}

/** The declared changes that lie between two versions, in the order in which the move meets them. */
export function crossedChanges(
  resolution: Resolution,
  component: Component,
  software: VersionedPackages,
  { from, to }: { readonly from: string; readonly to: string },
): Omit<CrossedChange, "reactions">[] {
  const records = recordsOf(component).filter(({ version }) => isVersion(version));
  const compare = (a: string, b: string): number =>
    Number(software.reaches(a, b)) - Number(software.reaches(b, a));
  const direction = software.reaches(to, from) ? 1 : -1;
  return records
    .filter(({ version }) => software.reaches(from, version) !== software.reaches(to, version))
    .sort((a, b) => direction * compare(a.version, b.version))
    .map((record) => {
      const hasBoundary = (rule: Rule): boolean =>
        boundariesOf(resolution, software, rule).some((version) => compare(version, record.version) === 0);
      const named = rulesNamed(resolution, record.rules);
      // A record that names no rule takes no credit for those that another change of its version explains.
      const explained = rulesNamed(
        resolution,
        records.filter(({ version }) => compare(version, record.version) === 0).flatMap(({ rules }) => rules),
      );
      const candidates =
        record.rules.length > 0
          ? named
          : rulesNamed(resolution, component.rules).filter((rule) => !explained.includes(rule));
      return {
        ...record,
        adapted: candidates.filter(hasBoundary).map(({ id }) => id),
        unadapted: named.filter((rule) => !hasBoundary(rule)).map(({ id }) => id),
      };
    });
}

/** A record may know a rule by a former id, or by that of a variant. */
function rulesNamed({ sources }: Resolution, names: readonly string[]): Rule[] {
  return [...sources.rules.byId.values()].filter(({ id, formerly = [], polymorphism }) =>
    [id, ...formerly, ...(polymorphism?.variants ?? []).map(({ rule }) => rule.id)].some((name) =>
      names.includes(name),
    ),
  );
}

/** Variants count even if they cannot apply to this product. */
function boundariesOf(
  { ruleNames }: Resolution,
  software: VersionedPackages,
  { id, polymorphism }: Rule,
): string[] {
  const written = (polymorphism?.variants ?? []).flatMap(({ platforms }) => platforms);
  return [
    ...ruleNames.rulesOf(id).flatMap(conditionsOf),
    ...written.map(({ text }) => parseExpression(text)),
  ].flatMap((expression) => software.boundariesIn(expression));
}
