import { type Atom, atomsOf, type Expression, formatExpression } from "./expression.ts";
import { formatVersion, parseVersion, satisfies, type Version, type VersionScheme } from "./versions.ts";

/** What is known about atoms besides their names. */
export interface Theory {
  schemeOf(atom: Atom): VersionScheme;
  /** Of the subjects in one group, such as the architectures, at most one is present. */
  exclusiveGroupsOf(atom: Atom): readonly string[];
}

/** For each subject, such as `package[sudo]`: absent, present, or present in a version. */
export type System = ReadonlyMap<string, boolean | string>;

export class TooHardError extends Error {}

const MAX_STEPS = 50_000;

/** An atom without its version tests, such as `package[sudo]`. */
export function subjectOf(atom: Atom): string {
  return formatExpression({ ...atom, versions: [] });
}

/** Whether the expression is true on the system. Undefined if that depends on a subject that the system leaves open. */
export function holds(expression: Expression, system: System, theory: Theory): boolean | undefined {
  if (expression.kind === "atom") {
    const state = system.get(subjectOf(expression));
    if (typeof state !== "string") return state;
    return expression.versions.every((test) => satisfies(state, test, theory.schemeOf(expression)));
  }
  if (expression.kind === "not") {
    const inner = holds(expression.operand, system, theory);
    return inner === undefined ? undefined : !inner;
  }
  // One true operand decides an `or`, and one false operand an `and`.
  const decisive = expression.kind === "or";
  const values = expression.operands.map((operand) => holds(operand, system, theory));
  return values.includes(decisive) ? decisive : values.includes(undefined) ? undefined : !decisive;
}

/**
 * A system on which the expression holds, or undefined if there is none. It mentions only subjects that it had
 * to decide. The search is complete: versions matter only by where they fall among those that are tested.
 */
export function findSystem(expression: Expression, theory: Theory): System | undefined {
  const atomsBySubject = new Map<string, Atom[]>();
  for (const atom of atomsOf(expression))
    atomsBySubject.set(subjectOf(atom), [...(atomsBySubject.get(subjectOf(atom)) ?? []), atom]);
  const states = new Map(
    [...atomsBySubject].map(([subject, atoms]) => [subject, distinctStates(atoms, theory)]),
  );
  const system = new Map<string, boolean | string>();
  let steps = 0;

  const firstUndecidedAtom = (part: Expression): Atom | undefined => {
    if (holds(part, system, theory) !== undefined) return undefined;
    if (part.kind === "atom") return part;
    for (const operand of part.kind === "not" ? [part.operand] : part.operands) {
      const atom = firstUndecidedAtom(operand);
      if (atom) return atom;
    }
    return undefined;
  };
  /** `occupied` has the exclusive groups of which a subject is present already. */
  const search = (occupied: readonly string[]): boolean => {
    if (++steps > MAX_STEPS) throw new TooHardError(`no answer after ${MAX_STEPS} steps`);
    const atom = firstUndecidedAtom(expression);
    if (!atom) return holds(expression, system, theory) === true;
    const subject = subjectOf(atom);
    const groups = theory.exclusiveGroupsOf(atom);
    const present = groups.some((group) => occupied.includes(group)) ? [] : (states.get(subject) ?? []);
    for (const state of [...present, false]) {
      system.set(subject, state);
      if (search(state === false ? occupied : [...occupied, ...groups])) return true;
    }
    system.delete(subject);
    return false;
  };
  return search([]) ? system : undefined;
}

export function formatSystem(system: System): string {
  const phrases = [...system].map(([subject, state]) =>
    state === false ? `no ${subject}` : state === true ? subject : `${subject} ${state}`,
  );
  return phrases.join(", ") || "any system";
}

/**
 * The versions of a subject that are worth trying: one for each combination of results of its tests. `true` if
 * it has no tests.
 */
function distinctStates(atoms: readonly Atom[], theory: Theory): (true | string)[] {
  const tests = atoms.flatMap(({ versions }) => versions);
  if (!atoms[0] || tests.length === 0) return [true];
  const scheme = theory.schemeOf(atoms[0]);
  const bounds = tests.map(({ version }) => parseVersion(version));
  const release = bounds.some((bound) => bound.release !== undefined) ? "1" : undefined;

  // Versions that a person would think of come first, so that examples look real.
  const nearby = (vary: (text: string) => string[]): Version[] =>
    bounds.flatMap((bound) => [
      ...(bound.release === undefined
        ? []
        : vary(bound.release).map((text) => ({ ...bound, release: text }))),
      ...vary(bound.upstream).map((text) => ({ ...bound, upstream: text, release })),
    ]);
  const candidates = [
    ...nearby((text) => [text]),
    ...nearby((text) => [changeLastNumber(text, -1), changeLastNumber(text, 1), `${text}.1`]),
    ...nearby((text) => [
      `${text}~`,
      scheme.order === "rpm" ? `${text}^` : `${text}${/\d$/.test(text) ? "" : "0"}A`,
    ]),
  ];
  const byAnswers = new Map<string, string>();
  for (const version of candidates.map(formatVersion)) {
    const answers = tests.map((test) => Number(satisfies(version, test, scheme))).join("");
    if (!byAnswers.has(answers)) byAnswers.set(answers, version);
  }
  return [...byAnswers.values()];
}

/** The version with its last number changed; going down from zero borrows from the number before. */
function changeLastNumber(version: string, by: 1 | -1): string {
  const trimmed = by < 0 ? version.replace(/(\.0+)+$/, "") : version;
  return trimmed.replace(/\d+(?=\D*$)/, (digits) =>
    String(BigInt(digits) + BigInt(/^0+$/.test(digits) ? Math.max(by, 0) : by)),
  );
}
