import { type Atom, COMPARISONS, type Expression, join, type VersionTest } from "./expression.ts";

export class ExpressionError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

interface Token {
  readonly kind: "and" | "or" | "not" | "(" | ")" | "atom" | "end";
  readonly text: string;
  readonly offset: number;
}

const MAX_TOKENS = 1000;
const TOKEN = /[\w.-]+(?:\[[^\]\s]*\])?(?:\s*,?\s*[<>=!]=?(?<!!)\s*[^\s(),&|]*)*|&&|\|\||\S/g;
const ATOM = /^([\w.-]+)(?:\[([\w.+-]+)\])?([<>=!].*)?$/;
const VERSION = /^(?:\d+:)?\d[A-Za-z\d.+~^_]*(?:-[A-Za-z\d.+~^_]+)?$/;
const OPERATORS = new Map<string, Token["kind"]>([
  ...["and", "&", "&&"].map((text) => [text, "and"] as const),
  ...["or", "|", "||"].map((text) => [text, "or"] as const),
  ...["not", "!", "~"].map((text) => [text, "not"] as const),
  ["(", "("],
  [")", ")"],
]);

/** `not` binds tightest, then `and`, then `or`. */
export function parseExpression(source: string): Expression {
  const tokens = [...source.matchAll(TOKEN)].map(({ 0: text, index: offset }): Token => ({
    kind: OPERATORS.get(text.toLowerCase()) ?? "atom",
    text,
    offset,
  }));
  if (tokens.length > MAX_TOKENS) throw new ExpressionError(`it is longer than ${MAX_TOKENS} words`, 0);
  let position = 0;

  const peek = (): Token => tokens[position] ?? { kind: "end", text: "", offset: source.length };
  const accept = (kind: Token["kind"]): boolean => {
    if (peek().kind !== kind) return false;
    position += 1;
    return true;
  };
  const expected = (what: string): ExpressionError => {
    const { kind, text, offset } = peek();
    return new ExpressionError(`expected ${what}, found ${kind === "end" ? "the end" : `"${text}"`}`, offset);
  };
  const junction = (kind: "and" | "or", operand: () => Expression): Expression => {
    const operands = [operand()];
    while (accept(kind)) operands.push(operand());
    return join(kind, operands);
  };
  const disjunction = (): Expression => junction("or", () => junction("and", unary));
  const unary = (): Expression => {
    if (accept("not")) return { kind: "not", operand: unary() };
    if (accept("(")) {
      const inner = disjunction();
      if (!accept(")")) throw expected('")"');
      return inner;
    }
    const token = peek();
    if (!accept("atom")) throw expected("a platform");
    return parseAtom(token);
  };

  const expression = disjunction();
  if (peek().kind !== "end") throw expected('"and" or "or"');
  return expression;
}

function parseAtom({ text, offset }: Token): Atom {
  const [, name, argument, tests] = ATOM.exec(text.replace(/\s+/g, "")) ?? [];
  if (name === undefined) throw new ExpressionError(`"${text}" is not a platform`, offset);
  const versions = (tests?.split(",") ?? []).sort().map((test) => parseVersionTest(test, offset));
  return { kind: "atom", name, argument: argument?.toLowerCase(), versions };
}

function parseVersionTest(text: string, offset: number): VersionTest {
  const comparison = COMPARISONS.find((candidate) => text.startsWith(candidate));
  if (!comparison) throw new ExpressionError(`"${text}" needs one of ${COMPARISONS.join(" ")}`, offset);
  const version = text.slice(comparison.length);
  if (!VERSION.test(version)) throw new ExpressionError(`"${version}" is not a version`, offset);
  return { comparison, version };
}
