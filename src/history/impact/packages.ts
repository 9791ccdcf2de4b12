import type { Resolution } from "../../compiler/resolve/product.ts";
import { packageAtoms, theoryOf, versionSchemeOf } from "../../compiler/resolve/theory.ts";
import { atomsOf, type Expression } from "../../model/applicability/expression.ts";
import { holds, subjectOf, type Theory } from "../../model/applicability/prover.ts";
import { satisfies, type VersionScheme } from "../../model/applicability/versions.ts";

/** The packages whose version changes. They all have the same version, which a product's platforms may test. */
export class VersionedPackages {
  readonly theory: Theory;
  readonly #subjects = new Set<string>();
  readonly #scheme: VersionScheme;

  constructor({ cpeItems, sources: { product } }: Resolution, packages: readonly string[]) {
    this.theory = theoryOf(cpeItems, product);
    const atoms = packageAtoms(cpeItems, packages);
    for (const atom of atoms) this.#subjects.add(subjectOf(atom));
    this.#scheme = atoms[0]
      ? this.theory.schemeOf(atoms[0])
      : versionSchemeOf({ pkgname: "" }, product.properties.pkg_system);
  }

  /** Whether `version` is `since` or later. Both 8.7p1 and 8.7-3 reach 8.7. */
  reaches(version: string, since: string): boolean {
    return satisfies(version, { comparison: ">=", version: since }, this.#scheme);
  }

  /** The versions with which an expression compares these packages. */
  boundariesIn(expression: Expression): string[] {
    return atomsOf(expression)
      .filter((atom) => this.#subjects.has(subjectOf(atom)))
      .flatMap(({ versions }) => versions.map(({ version }) => version));
  }

  /** The expression with each test of these packages' version decided for the given version. */
  at(version: string, expression: Expression): Expression {
    if (expression.kind === "not") return { kind: "not", operand: this.at(version, expression.operand) };
    if (expression.kind !== "atom")
      return { ...expression, operands: expression.operands.map((operand) => this.at(version, operand)) };
    const subject = subjectOf(expression);
    if (!this.#subjects.has(subject) || expression.versions.length === 0) return expression;
    // Whether the package is there stays open: a system may have the client and not the server.
    const matches = holds(expression, new Map([[subject, version]]), this.theory);
    return matches ? { ...expression, versions: [] } : NEVER;
  }
}

const NEVER: Expression = { kind: "or", operands: [] };
