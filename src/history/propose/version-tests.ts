// Finds where a component's rules compare versions. The files are read as text, so every product's arm counts.
import { type Comparison, formatExpression, type VersionTest } from "../../model/applicability/expression.ts";
import { ExpressionError, parseExpression } from "../../model/applicability/parse.ts";
import { isVersion } from "../../model/applicability/versions.ts";
import type { Component } from "../../model/content.ts";

/** A place where a rule treats the systems on two sides of a version differently. */
export interface Boundary {
  /** The first version of the component on the newer side. If that is not known, a platform expression for that side. */
  readonly version: string;
  /** The side on which the test holds. */
  readonly side: "older" | "newer";
  /** The test as it is written. */
  readonly test: string;
  readonly line: number;
}

const PLATFORM_TEST = /[\w-]+\[[\w.+-]+\](?: *,? *(?:[<>]=?|[=!]=) *\d[\w.:+~^-]*)+/g;
const OVAL_VERSION = /<[\w:]*evr\b([^>]*)>\s*([^<\s]+)\s*</g;
const OVAL_PACKAGE = /<[\w:]*name>\s*([^<\s]+)\s*</g;
const COMMENT = /\{\{#[^]*?#\}\}|<!--[^]*?-->|(?:^|[ \t])#.*/gm;

const OVAL_COMPARISONS: Readonly<Partial<Record<string, Comparison>>> = {
  "less than": "<",
  "less than or equal": "<=",
  "greater than": ">",
  "greater than or equal": ">=",
};

/** For each comparison, the one that holds on the newer side of the same boundary. */
const NEWER_SIDE: Readonly<Record<Comparison, Comparison>> = {
  "<": ">=",
  ">=": ">=",
  "<=": ">",
  ">": ">",
  "!=": "==",
  "==": "==",
};

export function boundariesIn(source: string, component: Pick<Component, "name" | "packages">): Boundary[] {
  const text = source.replace(COMMENT, (comment) => comment.replace(/[^\n]/g, " "));
  const lineAt = (offset: number): number => text.slice(0, offset).split("\n").length;
  const isOwn = (name = ""): boolean => name === component.name || component.packages.includes(name);

  const inPlatforms = [...text.matchAll(PLATFORM_TEST)].flatMap(({ 0: test, index }) => {
    const atom = parsed(test);
    // Another package's version says nothing about this component. A system's version may stand for the component's.
    if (atom?.kind !== "atom" || (atom.name === "package" && !isOwn(atom.argument))) return [];
    return atom.versions.map((each) => ({
      ...boundaryOf(atom.name, atom.argument, each),
      test,
      line: lineAt(index),
    }));
  });

  // A state does not name its package, so it counts only in a file whose packages are all the component's.
  const packages = Array.from(text.matchAll(OVAL_PACKAGE), ([, name]) => name);
  if (packages.length === 0 || !packages.every(isOwn)) return inPlatforms;
  const inOval = [...text.matchAll(OVAL_VERSION)].flatMap(
    ({ 1: attributes = "", 2: written = "", index }) => {
      const comparison = OVAL_COMPARISONS[/operation="([^"]*)"/.exec(attributes)?.[1] ?? ""];
      const version = written.replace(/^0:/, "");
      if (!comparison || !isVersion(version)) return [];
      const test = `${packages[0]} ${comparison} ${written}`;
      return { ...boundaryOf("package", packages[0], { comparison, version }), test, line: lineAt(index) };
    },
  );
  return [...inPlatforms, ...inOval];
}

function boundaryOf(
  name: string,
  argument: string | undefined,
  { comparison, version }: VersionTest,
): Pick<Boundary, "version" | "side"> {
  const newer = { comparison: NEWER_SIDE[comparison], version };
  // After "<=8.1" comes some version that the test does not name, so only the expression is certain.
  const isFirstVersion = name === "package" && newer.comparison === ">=";
  return {
    version: isFirstVersion ? version : formatExpression({ kind: "atom", name, argument, versions: [newer] }),
    side: comparison === newer.comparison ? "newer" : "older",
  };
}

function parsed(test: string): ReturnType<typeof parseExpression> | undefined {
  try {
    return parseExpression(test.replace(/[.:-]+$/, ""));
  } catch (cause) {
    if (cause instanceof ExpressionError) return undefined;
    throw cause;
  }
}
