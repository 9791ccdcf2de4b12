import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { OPERATING_SYSTEM } from "../../compiler/resolve/theory.ts";
import {
  type Atom,
  atomsOf,
  type Comparison,
  type Expression,
  expressionId,
  formatExpression,
  not,
  type VersionTest,
  versionTestId,
} from "../../model/applicability/expression.ts";
import { ExpressionError, parseExpression } from "../../model/applicability/parse.ts";
import type { CpeItem } from "../../model/content.ts";
import { ID_PATTERN } from "../../model/ids.ts";

/** The systems on one side of the boundary that `rule split --at` names. */
export interface Side {
  readonly name: string;
  readonly expression: Expression;
  /** The expression as source text. */
  readonly platform: string;
}

/** The two sides of a boundary. No system is on both. */
export interface Sides {
  readonly old: Side;
  readonly new: Side;
  /** What is compared and with which version, if the boundary is one version. */
  readonly release?: { readonly atom: Atom; readonly version: string };
}

const VERSION_BOUNDARIES = [
  { below: "<", above: ">=", oldWord: "before", newWord: "since" },
  { below: "<=", above: ">", oldWord: "until", newWord: "after" },
] as const;

/** At a version, the old side is the earlier one whichever way the test points. Otherwise `at` is the new side. */
export function sidesOf(at: string, names?: string, flag = "--at"): Sides {
  const boundary = parseBoundary(at, flag);
  const [test, more] = boundary.kind === "atom" ? boundary.versions : [];
  const form = VERSION_BOUNDARIES.find(
    ({ below, above }) => test?.comparison === below || test?.comparison === above,
  );
  if (boundary.kind !== "atom" || !test || more || !form) {
    const stem = (side: Expression): string => expressionId(side).replace(/\W/g, "_");
    const [old, current] = names === undefined ? [stem(not(boundary)), stem(boundary)] : parseNames(names);
    return { old: sideOf(old, not(boundary)), new: sideOf(current, boundary) };
  }

  const compared = (comparison: Comparison): Atom => ({ ...boundary, versions: [{ ...test, comparison }] });
  const named = (word: string): string => `${word}_${spell(test)}`;
  const [old, current] = names === undefined ? [named(form.oldWord), named(form.newWord)] : parseNames(names);
  // "Before release 9 of this system" would be false on every other system, which would then lose the rule.
  const earlier = boundary.name === OPERATING_SYSTEM ? not(compared(form.above)) : compared(form.below);
  return {
    old: sideOf(old, earlier),
    new: sideOf(current, compared(form.above)),
    release: { atom: { ...boundary, versions: [] }, version: test.version },
  };
}

/** Refuses a boundary that names what is not among a product's platforms. */
export function checkSides(sides: Sides, items: ReadonlyMap<string, CpeItem>, flag = "--at"): void {
  for (const { name, argument, versions } of atomsOf(sides.new.expression)) {
    const item = items.get(name);
    if (!item) throw new UsageError(`${flag}: no platform "${name}"`, didYouMean(name, items.keys()));
    const known = Object.keys(item.args);
    if (argument === undefined && known.length > 0)
      throw new UsageError(`${flag}: "${name}" needs an argument, as in ${name}[${known[0]}]`);
    if (argument !== undefined && !known.includes(argument)) {
      throw new UsageError(`${flag}: "${name}" has no argument "${argument}"`, [
        ...didYouMean(argument, known),
        `its arguments are declared in ${item.origin.file}`,
      ]);
    }
    if (versions.length > 0 && !item.versioned)
      throw new UsageError(`${flag}: "${name}" has no version to compare`);
  }
}

function sideOf(name: string, expression: Expression): Side {
  return { name, expression, platform: formatExpression(expression) };
}

function spell({ version }: VersionTest): string {
  return versionTestId({ comparison: "==", version }).replace(/^eq_/, "");
}

function parseBoundary(at: string, flag: string): Expression {
  try {
    return parseExpression(at);
  } catch (cause) {
    if (!(cause instanceof ExpressionError)) throw cause;
    throw new UsageError(`${flag}: ${cause.message}`, [
      "a boundary looks like 'package[openssh-server]>=8.7'; the quotes keep it from the shell",
    ]);
  }
}

function parseNames(names: string): [string, string] {
  const [old, current, ...more] = names.split(",").map((name) => name.trim());
  if (!old || !current || more.length > 0 || old === current)
    throw new UsageError("--names takes two different names, as in --names old,new");
  const invalid = [old, current].find((name) => !ID_PATTERN.test(name) || /^\./.test(name));
  if (invalid) throw new UsageError(`--names: "${invalid}" cannot be part of an id`);
  return [old, current];
}
