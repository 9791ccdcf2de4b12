import {
  type Atom,
  atomsOf,
  type Expression,
  formatExpression,
  join,
  not,
} from "../applicability/expression.ts";
import { expressionKey } from "../applicability/normalize.ts";
import {
  findSystem,
  formatSystem,
  subjectOf,
  type System,
  type Theory,
  TooHardError,
} from "../applicability/prover.ts";
import { OPERATING_SYSTEM } from "../resolve/theory.ts";
import type { Side } from "./side.ts";

export const EVERYWHERE: Expression = { kind: "and", operands: [] };

const ARCHITECTURE = /(?<!not)_(aarch64|ppc64le|s390x|x86_64)$/;

/** A data stream spells out epochs, and does not say which facts exclude each other. */
const THEORY: Theory = {
  schemeOf: () => ({ order: "rpm", epoch: "0" }),
  exclusiveGroupsOf: ({ name }) =>
    name === OPERATING_SYSTEM ? [name] : ARCHITECTURE.test(name) ? ["architecture"] : [],
};

export interface Loss {
  readonly breaking: boolean;
  /** Follows the name of what was narrowed. */
  readonly text: string;
}

/** Answers questions about the systems that the old side was for. */
export class Systems {
  readonly #facts: readonly Expression[];

  constructor(before: Side, after: Side) {
    this.#facts = before.facts ?? inferredFacts(before, after);
  }

  /** True also if that is too hard to tell. */
  mayOverlap(a: Expression, b: Expression): boolean {
    try {
      return this.#find(a, b) !== undefined;
    } catch (cause) {
      if (cause instanceof TooHardError) return true;
      throw cause;
    }
  }

  /** Where `before` holds and none of `after` does. */
  loss(before: Expression, after: readonly Expression[]): Loss | undefined {
    const union = join("or", after);
    if (expressionKey(before) === expressionKey(union)) return undefined;
    const subjects = new Set([before, union].flatMap(atomsOf).map(subjectOf));
    const example = (system: System): string => {
      const relevant = new Map([...system].filter(([subject]) => subjects.has(subject)));
      return `no longer applies to a system with ${formatSystem(relevant)}`;
    };
    try {
      const lost = this.#find(before, not(union));
      if (!lost) return undefined;
      // Variants that divide the versions of a package are about that package: its absence is no gap.
      const known = new Set(atomsOf(before).map(formatExpression));
      const needed = atomsOf(union)
        .filter(
          (atom) => atom.name === "package" && atom.versions.length > 0 && !known.has(formatExpression(atom)),
        )
        .map((atom) => ({ ...atom, versions: [] }))
        .filter((presence) => !this.#find(union, not(presence)));
      const gap = needed.length > 0 ? this.#find(...needed, before, not(union)) : lost;
      if (gap) return { breaking: true, text: example(gap) };
      return { breaking: false, text: `${example(lost)}, as each variant is for a version of that package` };
    } catch (cause) {
      if (!(cause instanceof TooHardError)) throw cause;
      return { breaking: true, text: `may no longer apply where it did: ${cause.message}` };
    }
  }

  #find(...parts: Expression[]): System | undefined {
    return findSystem(join("and", [...parts, ...this.#facts]), THEORY);
  }
}

/** A benchmark called RHEL-9 is for no other operating system that its platforms test, and no other release. */
function inferredFacts(before: Side, after: Side): Expression[] {
  const [, own, major] = /_benchmark_([a-z]+)-?(\d{1,2})$/.exec(before.stream.id.toLowerCase()) ?? [];
  const tested = new Set(
    [before.stream, after.stream]
      .flatMap(({ groups, rules }) => [...groups.values(), ...rules.values()])
      .flatMap(({ platforms }) => platforms.flatMap(({ expression }) => atomsOf(expression)))
      .flatMap(({ name, argument }) => (name === OPERATING_SYSTEM && argument ? argument : [])),
  );
  if (!own || !tested.delete(own)) return [];
  const system = (argument: string, ...versions: Atom["versions"]): Atom => ({
    kind: "atom",
    name: OPERATING_SYSTEM,
    argument,
    versions,
  });
  const release = system(
    own,
    { comparison: ">=", version: `${major}.0` },
    { comparison: "<", version: String(Number(major) + 1) },
  );
  return [...[...tested].map((other) => not(system(other))), join("or", [release, not(system(own))])];
}
