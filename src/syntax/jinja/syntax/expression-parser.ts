import { Float, type Value } from "../python/values.ts";
import { TokenReader } from "./token-reader.ts";
import type {
  FilterOrTest,
  Arguments,
  BinaryOperator,
  Compare,
  ComparisonOperator,
  DictEntry,
  Expression,
} from "./tree.ts";

const PRECEDENCE = new Map<string, number>(
  Object.entries({ "+": 1, "-": 1, "~": 2, "*": 3, "/": 3, "//": 3, "%": 3, "**": 4 }),
);
const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const CONSTANTS = new Map<string, Value>(
  Object.entries({ true: true, True: true, false: false, False: false, none: null, None: null }),
);
const IMPLICIT_PARAMETERS = new Set(["varargs", "kwargs", "caller"]);
const AFTER_TEST = new Set(["else", "or", "and"]);

/** Jinja's expressions. `or`, `and` and `not` are nunjucks's; below them the precedence differs. */
export class ExpressionParser extends TokenReader {
  /** Every mention of `varargs`, `kwargs` or `caller` so far. */
  protected readonly implicitNames: string[] = [];

  parseBareExpression(): Expression {
    const expression = this.parseTuple();
    this.expect("end");
    return expression;
  }

  /** One expression, or several with commas and without parentheses. */
  protected parseTuple(conditional = true): Expression {
    const first = conditional ? this.parseExpression() : this.parseOr();
    if (!this.atOperator(",")) return first;
    const items = [first];
    while (this.skipOperator(",") && !this.peekToken().type.endsWith("end") && !this.atOperator(")")) {
      items.push(conditional ? this.parseExpression() : this.parseOr());
    }
    return { typename: "Tuple", colno: first.colno, items };
  }

  protected override parseInlineIf(): Expression {
    this.descend();
    let body = this.parseOr();
    while (this.skipSymbol("if")) {
      const cond = this.parseOr();
      const else_ = this.skipSymbol("else") ? this.parseInlineIf() : null;
      body = { typename: "InlineIf", colno: body.colno, cond, body, else_ };
    }
    this.ascend();
    return body;
  }

  protected override parseIn(): Expression {
    const first = this.#binary(1);
    const { colno } = this.peekToken();
    let rest: Compare["rest"] | undefined;
    for (let operator = this.#comparison(); operator; operator = this.#comparison()) {
      (rest ??= []).push({ operator, operand: this.#binary(1) });
    }
    return rest ? { typename: "Compare", colno, first, rest } : first;
  }

  #comparison(): ComparisonOperator | undefined {
    const { type, value } = this.peekToken();
    if (type === "operator" && COMPARISONS.has(value)) return this.nextToken().value as ComparisonOperator;
    if (type !== "symbol") return undefined;
    if (this.skipSymbol("in")) return "in";
    if (!this.skipSymbol("not")) return undefined;
    this.expectSymbol("in");
    return "not in";
  }

  /** In Jinja every binary operator groups to the left, even `**`. */
  #binary(weakest: number): Expression {
    let left = this.#filtered(this.#unary());
    for (;;) {
      const { type, value, colno } = this.peekToken();
      const precedence = type === "operator" ? (PRECEDENCE.get(value) ?? 0) : 0;
      if (precedence < weakest) return left;
      this.nextToken();
      const right = this.#binary(precedence + 1);
      left = { typename: "Binary", colno, operator: value as BinaryOperator, left, right };
    }
  }

  #unary(): Expression {
    const { type, value, colno } = this.peekToken();
    if (type !== "operator" || (value !== "-" && value !== "+")) return this.#postfix(this.#primary());
    this.nextToken();
    return { typename: value === "-" ? "Neg" : "Pos", colno, target: this.#unary() };
  }

  #primary(): Expression {
    const token = this.nextToken();
    const { type, value, colno } = token;
    if (type === "symbol") {
      const constant = CONSTANTS.get(value);
      if (constant !== undefined) return { typename: "Literal", colno, value: constant };
      if (IMPLICIT_PARAMETERS.has(value)) this.implicitNames.push(value);
      return { typename: "Symbol", colno, name: value };
    }
    if (type === "string") {
      let text = value;
      while (this.peekToken().type === "string") text += this.nextToken().value;
      return { typename: "Literal", colno, value: text };
    }
    if (type === "int") {
      if (!Number.isSafeInteger(Number(value))) this.fail("integer is too large", 0, colno);
      return { typename: "Literal", colno, value: Number(value) };
    }
    if (type === "float") return { typename: "Literal", colno, value: new Float(Number(value)) };
    if (value === "[") {
      return { typename: "Array", colno, items: this.commaSeparated("]", () => this.parseExpression()) };
    }
    if (value === "{")
      return { typename: "Dict", colno, entries: this.commaSeparated("}", () => this.#dictEntry()) };
    if (value !== "(") return this.unexpected("an expression", token);
    const group: Expression = this.atOperator(")")
      ? { typename: "Tuple", colno, items: [] }
      : this.parseTuple();
    this.expectOperator(")");
    return group;
  }

  #dictEntry(): DictEntry {
    const key = this.parseExpression();
    this.expectOperator(":");
    return { key, value: this.parseExpression() };
  }

  #postfix(target: Expression): Expression {
    for (;;) {
      const { type, value, colno } = this.peekToken();
      if (type !== "operator") return target;
      if (value === "(") {
        target = { typename: "FunCall", colno: target.colno, callee: target, args: this.#arguments() };
      } else if (value === "[") {
        target = this.#subscript(target);
      } else if (value === ".") {
        this.nextToken();
        target =
          this.peekToken().type === "int"
            ? { typename: "Item", colno, target, key: this.#primary() }
            : { typename: "Attribute", colno: target.colno, target, name: this.expect("symbol").value };
      } else {
        return target;
      }
    }
  }

  #subscript(target: Expression): Expression {
    const { colno } = this.nextToken();
    const key = this.atOperator(":") ? null : this.parseTuple();
    const bounds = [key];
    while (bounds.length < 3 && this.skipOperator(":")) {
      bounds.push(this.atOperator(":") || this.atOperator("]") ? null : this.parseExpression());
    }
    this.expectOperator("]");
    return key && bounds.length === 1
      ? { typename: "Item", colno, target, key }
      : { typename: "Slice", colno, target, bounds };
  }

  #filtered(target: Expression): Expression {
    for (;;) {
      const { colno } = target;
      if (this.skipOperator("|")) {
        target = { typename: "Filter", colno, target, applied: this.parseFilter() };
      } else if (this.skipSymbol("is")) {
        const negated = this.skipSymbol("not");
        target = { typename: "Is", colno, target, applied: this.#test() };
        if (negated) target = { typename: "Not", colno, target };
      } else {
        return target;
      }
    }
  }

  protected parseFilter(): FilterOrTest {
    const { value: name, colno } = this.expect("symbol");
    return { colno, name, args: this.#arguments() };
  }

  /** A test may take one argument without parentheses: `n is divisibleby 3`. */
  #test(): FilterOrTest {
    const { value: name, colno } = this.expect("symbol");
    const { type, value } = this.peekToken();
    const bare =
      type === "operator"
        ? value === "[" || value === "{"
        : type === "symbol"
          ? !AFTER_TEST.has(value)
          : !type.endsWith("end");
    const args = bare ? { positional: [this.#postfix(this.#primary())], keywords: [] } : this.#arguments();
    return { colno, name, args };
  }

  #arguments(): Arguments {
    const args: Arguments = { positional: [], keywords: [] };
    if (this.skipOperator("(")) this.commaSeparated(")", () => this.#argument(args));
    return args;
  }

  #argument(args: Arguments): void {
    if (!args.spread && this.skipOperator("*")) {
      args.spread = this.parseExpression();
      return;
    }
    if (!args.spreadKeywords && this.skipOperator("**")) {
      args.spreadKeywords = this.parseExpression();
      return;
    }
    const { colno } = this.peekToken();
    const value = this.parseExpression();
    if (value.typename === "Symbol" && this.skipOperator("=")) {
      if (args.keywords.some(({ name }) => name === value.name)) {
        this.fail(`argument "${value.name}" is given twice`, 0, colno);
      }
      args.keywords.push({ name: value.name, value: this.parseExpression() });
    } else if (args.keywords.length > 0 || args.spread || args.spreadKeywords) {
      this.fail("positional arguments must come first", 0, colno);
    } else {
      args.positional.push(value);
    }
  }
}
