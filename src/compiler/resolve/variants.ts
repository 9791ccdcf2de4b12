import {
  error,
  formatLocation,
  warning,
  type Diagnostic,
  type Location,
} from "../../base/diagnostics/diagnostic.ts";
import {
  atomsOf,
  formatExpression,
  join,
  not,
  type Expression,
} from "../../model/applicability/expression.ts";
import {
  findSystem,
  formatSystem,
  subjectOf,
  TooHardError,
  type System,
} from "../../model/applicability/prover.ts";
import { within, type Product, type Variant } from "../../model/content.ts";
import type { LiveVariant, PlacedRule, Platform } from "../../model/resolved.ts";
import { placeOf } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Platforms } from "./platforms.ts";
import type { Knowledge } from "./theory.ts";

export interface Proof {
  readonly live: readonly LiveVariant[];
  /** Whether one of them applies wherever the rule does. */
  readonly exhaustive: boolean;
}

export function anyOf(platforms: readonly Platform[]): Expression {
  return join(
    "or",
    platforms.map(({ expression }) => expression),
  );
}

/** All that must hold for a rule to apply: its own platforms and its groups'. */
export function conditionsOf({
  inherited,
  applicability,
}: Pick<PlacedRule, "inherited" | "applicability">): Expression[] {
  return [...inherited, applicability].filter(({ length }) => length > 0).map(anyOf);
}

/** Finds the variants that can apply to the product, and proves that no system gets two of them. */
export function proveVariants(
  reader: Reader,
  rule: PlacedRule,
  variants: readonly Variant[],
  platforms: Platforms,
  knowledge: Knowledge,
): Proof {
  const declared = variants.flatMap((variant) => {
    const alternatives = platforms.resolve(variant.platforms);
    return alternatives.length > 0 ? { ...variant, platform: platforms.of(anyOf(alternatives)) } : [];
  });
  try {
    return prove(reader, rule, declared, declared.length === variants.length, knowledge);
  } catch (cause) {
    if (!(cause instanceof TooHardError)) throw cause;
    const { location } = placeOf(reader, within(rule.origin, "variants"), "key");
    reader.report(
      error("limit", `cannot prove that these variants exclude each other: ${cause.message}`, location),
    );
    return { live: declared, exhaustive: false };
  }
}

function prove(
  reader: Reader,
  rule: PlacedRule,
  declared: readonly LiveVariant[],
  complete: boolean,
  { theory, facts, guessedFor }: Knowledge,
): Proof {
  const anywhere = (...parts: Expression[]): System | undefined =>
    findSystem(join("and", [...parts, ...conditionsOf(rule)]), theory);
  const onProduct = (...parts: Expression[]): System | undefined => anywhere(...parts, ...facts);
  const at = (variant: Variant): Location =>
    placeOf(reader, variant.platforms[0]?.origin ?? variant.origin).location;
  const subjects = new Set(
    [...declared.map(({ platform }) => platform.expression), ...conditionsOf(rule)]
      .flatMap(atomsOf)
      .map(subjectOf),
  );
  const example = (system: System): string =>
    formatSystem(new Map([...system].filter(([subject]) => subjects.has(subject))));

  const live = declared.filter((variant) => {
    const { expression } = variant.platform;
    if (onProduct(expression)) return true;
    if (anywhere(expression)) {
      if (guessedFor) reader.report(droppedByGuess(variant, at(variant), guessedFor, facts));
      return false;
    }
    const alone = findSystem(expression, theory);
    const reason = alone
      ? `on a system with ${example(alone)}, the platforms of the rule or its groups do not hold`
      : "no system matches its platform";
    reader.report(
      warning("dead-variant", `the variant "${variant.name}" can never apply`, at(variant), [reason]),
    );
    return false;
  });

  live.forEach((later, index) => {
    for (const earlier of live.slice(0, index)) {
      const both = onProduct(earlier.platform.expression, later.platform.expression);
      if (!both) continue;
      const message = `the variants "${earlier.name}" and "${later.name}" of "${rule.id}" overlap`;
      const notes = [
        `both apply to a system with ${example(both)}`,
        `"${earlier.name}" is at ${formatLocation(at(earlier))}`,
      ];
      reader.report(error("variant-overlap", message, at(later), notes));
    }
  });

  // Variants that all need some package are about that package: its absence is no gap.
  const none = live.map(({ platform }) => not(platform.expression));
  const needed = declared
    .flatMap(({ platform }) => atomsOf(platform.expression))
    .flatMap((atom) => (atom.versions.length > 0 ? { ...atom, versions: [] } : []))
    .filter((presence) =>
      declared.every(
        ({ platform }) => !findSystem(join("and", [platform.expression, not(presence)]), theory),
      ),
    );
  const gap = complete ? onProduct(...needed, ...none) : undefined;
  if (gap) {
    const { location } = placeOf(reader, within(rule.origin, "variants"), "key");
    const notes = [`none applies to a system with ${example(gap)}`];
    reader.report(
      warning("variant-gap", `the variants of "${rule.id}" leave some systems unchecked`, location, notes),
    );
  }
  return { live, exhaustive: !anywhere(...none) };
}

function droppedByGuess(
  variant: Variant,
  location: Location,
  product: Pick<Product, "id" | "file">,
  facts: readonly Expression[],
): Diagnostic {
  const message = `the variant "${variant.name}" is left out of "${product.id}", because of facts guessed from that id`;
  return warning("dead-variant", message, location, [
    `the guess is: ${formatExpression(join("and", facts))}`,
    `to confirm or correct it, declare "facts" in ${product.file}`,
  ]);
}
