import type { Atom, Expression } from "./expression.ts";

/** The languages in which a fix can test whether it applies. */
export type ConditionLanguage = "bash" | "ansible";

/** What must hold for a fix to run. An empty text stands for a platform that the language cannot test. */
export interface Guard {
  /** Upstream's old releases put no brackets around a rule's only Bash condition, which needs none. */
  readonly leavesLoneBare?: boolean;
  /** For each enclosing group that has platforms, their conditions: one of each list must hold. */
  readonly inherited: readonly (readonly string[])[];
  /** The conditions of the rule's own platforms: one must hold. */
  readonly own: readonly string[];
}

interface Operators {
  readonly not: string;
  readonly and: string;
  readonly or: string;
  /** Whether `operand` would change its meaning as the operand at `index` of such a junction. */
  needsBrackets(operand: string, junction: "and" | "or", index: number): boolean;
}

const OPERATORS: Readonly<Record<ConditionLanguage, Operators>> = {
  bash: {
    not: "!",
    and: "&&",
    or: "||",
    // "&&" and "||" have the same precedence and group to the left, so the first operand is always safe.
    needsBrackets(operand, junction, index) {
      return (
        index > 0 && (isSequence(operand) || topLevelOf(operand).includes(junction === "and" ? "||" : "&&"))
      );
    },
  },
  ansible: {
    not: "not",
    and: "and",
    or: "or",
    needsBrackets: (operand, junction) =>
      (junction === "and" ? /\b(or|if)\b/ : /\bif\b/).test(topLevelOf(operand)),
  },
};

const CLOSERS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}", '"': '"', "'": "'" }));

/** The text with what is quoted or bracketed blanked out. If brackets do not balance, all of the text. */
function topLevelOf(text: string): string {
  const closers: string[] = [];
  let outer = "";
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    const awaited = closers.at(-1);
    if (!awaited) outer += CLOSERS.has(character) || character === "\\" ? " " : character;
    if (character === awaited) closers.pop();
    else if (awaited === "'") continue;
    else if (character === "\\") at++;
    // Between double quotes, only a command substitution opens anything.
    else if (awaited === '"' && !(character === "(" && text[at - 1] === "$")) continue;
    else if (CLOSERS.has(character)) closers.push(CLOSERS.get(character) ?? "");
    else if (")]}".includes(character)) return text;
  }
  return closers.length === 0 ? outer : text;
}

function isSequence(commands: string): boolean {
  return /[;\n]/.test(topLevelOf(commands));
}

function joinConditions(
  language: ConditionLanguage,
  kind: "and" | "or",
  operands: readonly string[],
): string {
  const operators = OPERATORS[language];
  return operands
    .map((operand, index) =>
      operands.length > 1 && operators.needsBrackets(operand, kind, index) ? `( ${operand} )` : operand,
    )
    .join(` ${operators[kind]} `);
}

/** As upstream does, an atom that has no condition in the language is left out. */
export function conditionOf(
  expression: Expression,
  language: ConditionLanguage,
  conditionOfAtom: (atom: Atom) => string,
): string {
  if (expression.kind === "atom") return conditionOfAtom(expression).trim();
  if (expression.kind === "not") {
    const operand = conditionOf(expression.operand, language, conditionOfAtom);
    return operand && `${OPERATORS[language].not} ( ${operand} )`;
  }
  const operands = expression.operands.map((operand) => conditionOf(operand, language, conditionOfAtom));
  const joined = joinConditions(language, expression.kind, operands.filter(Boolean));
  return joined && `( ${joined} )`;
}

const nonEmptySorted = (conditions: readonly string[]): string[] => conditions.filter(Boolean).sort();

function inheritedConditions({ inherited }: Guard, language: ConditionLanguage): string[] {
  return [
    ...new Set(
      nonEmptySorted(
        inherited.map((alternatives) => joinConditions(language, "or", nonEmptySorted(alternatives))),
      ),
    ),
  ];
}

/** One Bash command list, or an empty text when the fix always runs. */
export function bashGuard(guard: Guard): string {
  const inherited = joinConditions("bash", "and", inheritedConditions(guard, "bash"));
  const alternatives = nonEmptySorted(guard.own);
  const isBare = guard.leavesLoneBare && alternatives.length === 1;
  const own = alternatives
    .map((condition) =>
      (!isBare && /&&|\|\|/.test(condition)) || isSequence(condition) ? `( ${condition} )` : condition,
    )
    .join(" || ");
  return inherited && own ? `${inherited} && { ${own}; }` : inherited || own;
}

/** The items of an Ansible `when` list. */
export function ansibleGuard(guard: Guard): string[] {
  return [
    ...inheritedConditions(guard, "ansible"),
    joinConditions("ansible", "or", nonEmptySorted(guard.own)),
  ].filter(Boolean);
}
