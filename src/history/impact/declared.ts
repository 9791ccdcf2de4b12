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
  /** The product's rules that the record names, and that have no such variant or platform. */
  readonly unadapted: readonly string[];
  /** The changes in the history that reacted to it. */
  readonly reactions: readonly Reaction[];
}

/** The declared changes that lie between two versions, in the order from `from` to `to`. */
export function crossedChanges(
  resolution: Resolution,
  component: Component,
  packages: VersionedPackages,
  { from, to }: { readonly from: string; readonly to: string },
): Omit<CrossedChange, "reactions">[] {
  const records = recordsOf(component).filter(({ version }) => isVersion(version));
  const compare = (a: string, b: string): number =>
    Number(packages.reaches(a, b)) - Number(packages.reaches(b, a));
  const direction = packages.reaches(to, from) ? 1 : -1;
  return records
    .filter(({ version }) => packages.reaches(from, version) !== packages.reaches(to, version))
    .sort((a, b) => direction * compare(a.version, b.version))
    .map((record) => {
      const hasBoundary = (rule: Rule): boolean =>
        boundariesOf(resolution, packages, rule).some((version) => compare(version, record.version) === 0);
      const named = rulesNamed(resolution, record.rules);
      // A record that names no rule may concern any of the component's, except those that another of its version names.
      const namedAtVersion = rulesNamed(
        resolution,
        records.filter(({ version }) => compare(version, record.version) === 0).flatMap(({ rules }) => rules),
      );
      const candidates =
        record.rules.length > 0
          ? named
          : rulesNamed(resolution, component.rules).filter((rule) => !namedAtVersion.includes(rule));
      return {
        ...record,
        adapted: candidates.filter(hasBoundary).map(({ id }) => id),
        unadapted: named.filter((rule) => !hasBoundary(rule)).map(({ id }) => id),
      };
    });
}

/** A record may name a rule by a former id, or by a variant's id. */
function rulesNamed({ sources }: Resolution, names: readonly string[]): Rule[] {
  return [...sources.rules.byId.values()].filter(({ id, formerly = [], polymorphism }) =>
    [id, ...formerly, ...(polymorphism?.variants ?? []).map(({ rule }) => rule.id)].some((name) =>
      names.includes(name),
    ),
  );
}

/** The versions that a rule's platforms compare with. Variants count even if they cannot apply to this product. */
function boundariesOf(
  { ruleNames }: Resolution,
  packages: VersionedPackages,
  { id, polymorphism }: Rule,
): string[] {
  const written = (polymorphism?.variants ?? []).flatMap(({ platforms }) => platforms);
  return [
    ...ruleNames.rulesOf(id).flatMap(conditionsOf),
    ...written.map(({ text }) => parseExpression(text)),
  ].flatMap((expression) => packages.boundariesIn(expression));
}
