import { OPERATING_SYSTEM } from "../../compiler/resolve/theory.ts";
import {
  type Atom,
  atomsOf,
  type Expression,
  formatExpression,
  join,
  not,
} from "../../model/applicability/expression.ts";
import { expressionKey } from "../../model/applicability/normalize.ts";
import {
  findSystem,
  formatSystem,
  subjectOf,
  type System,
  type Theory,
  TooHardError,
} from "../../model/applicability/prover.ts";
import type { Stream } from "../stream/model.ts";
import type { ProductRelease } from "./product-release.ts";

export const EVERYWHERE: Expression = { kind: "and", operands: [] };

/** Distributions whose benchmark ids hold their `ID` from /etc/os-release. */
const DISTRIBUTIONS = ["almalinux", "debian", "fedora", "ol", "rhel", "ubuntu"];
const ARCHITECTURE = /(?<!not)_(aarch64|ppc64le|s390x|x86_64)$/;

/** What the prover must assume, as a data stream does not say how versions sort or which tests exclude each other. */
const THEORY: Theory = {
  schemeOf: () => ({ order: "rpm", epoch: "0" }),
  exclusiveGroupsOf: ({ name }) =>
    name === OPERATING_SYSTEM ? [name] : ARCHITECTURE.test(name) ? ["architecture"] : [],
};

export interface Narrowing {
  readonly breaking: boolean;
  /** The rest of a sentence that starts with the name of what was narrowed. */
  readonly text: string;
  /** A system that was lost, such as "no package[sudo]". Absent if the prover gave up. */
  readonly system?: string;
}

/** Answers questions about the systems that the old side was for. */
export class Systems {
  readonly #facts: readonly Expression[];

  constructor({ facts, stream }: ProductRelease) {
    this.#facts = facts ?? inferredFacts(stream);
  }

  /** True if some system meets both conditions, or if the prover cannot tell. */
  mayOverlap(a: Expression, b: Expression): boolean {
    try {
      return this.#find(a, b) !== undefined;
    } catch (cause) {
      if (cause instanceof TooHardError) return true;
      throw cause;
    }
  }

  /** Describes a system on which `before` holds and none of `after` does, if there is one. */
  loss(before: Expression, after: readonly Expression[]): Narrowing | undefined {
    const union = join("or", after);
    if (expressionKey(before) === expressionKey(union)) return undefined;
    const subjects = new Set([before, union].flatMap(atomsOf).map(subjectOf));
    const narrowing = (lost: System, breaking: boolean, reason = ""): Narrowing => {
      const system = formatSystem(new Map([...lost].filter(([subject]) => subjects.has(subject))));
      return { breaking, system, text: `no longer applies to a system with ${system}${reason}` };
    };
    try {
      const lost = this.#find(before, not(union));
      if (!lost) return undefined;
      // If variants divide the versions of a package, a system without that package does not count as a break.
      const known = new Set(atomsOf(before).map(formatExpression));
      const needed = atomsOf(union)
        .filter(
          (atom) => atom.name === "package" && atom.versions.length > 0 && !known.has(formatExpression(atom)),
        )
        .map((atom) => ({ ...atom, versions: [] }))
        .filter((presence) => !this.#find(union, not(presence)));
      const gap = needed.length > 0 ? this.#find(...needed, before, not(union)) : lost;
      if (gap) return narrowing(gap, true);
      return narrowing(lost, false, ", as each variant is for a version of that package");
    } catch (cause) {
      if (!(cause instanceof TooHardError)) throw cause;
      return { breaking: true, text: `may no longer apply where it did: ${cause.message}` };
    }
  }

  #find(...parts: Expression[]): System | undefined {
    return findSystem(join("and", [...parts, ...this.#facts]), THEORY);
  }
}

/** A benchmark that is named after a system, such as RHEL-9, is taken to run only on that system. */
function inferredFacts({ id, platforms }: Stream): Expression[] {
  const [, name = "", major] = /_benchmark_([a-z]+)(?:[-_]?(\d{1,2})(?!\d))?/.exec(id.toLowerCase()) ?? [];
  if (!DISTRIBUTIONS.includes(name)) return [];
  const system = (argument: string, ...versions: Atom["versions"]): Atom => ({
    kind: "atom",
    name: OPERATING_SYSTEM,
    argument,
    versions,
  });
  const release = major
    ? system(
        name,
        { comparison: ">=", version: `${major}.0` },
        { comparison: "<", version: String(Number(major) + 1) },
      )
    : system(name);
  // A benchmark with several platforms also runs on rebuilds, such as CentOS, which have another name.
  return [platforms.length > 1 ? join("or", [release, not(system(name))]) : release];
}
