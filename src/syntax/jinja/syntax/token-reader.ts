import nunjucks from "nunjucks/src/parser.js";
import { MAX_NESTING } from "../limits.ts";
import type { TemplateSource } from "../source.ts";
import type { Lexer, Token } from "./lexer.ts";

const DESCRIPTIONS: Partial<Record<Token["type"], string>> = {
  symbol: "a name",
  "block-end": '"%}}"',
  "variable-end": '"}}}"',
  end: "the end",
};

/** nunjucks's parser, with errors that say what was expected and point at what came instead. */
export class TokenReader extends nunjucks.Parser {
  protected readonly source: TemplateSource;
  #depth = 0;

  constructor(source: TemplateSource, lexer: Lexer) {
    super(lexer);
    this.source = source;
  }

  protected override fail(message: string, _lineno?: number, colno = this.peekToken().colno): never {
    // nunjucks starts its messages with the name of the method that failed.
    throw this.source.error(message.replace(/^parse\w+: /, ""), colno);
  }

  protected unexpected(expected: string, token = this.peekToken()): never {
    const found = token.type === "string" ? "a string" : token.value ? `"${token.value}"` : "the end";
    throw this.source.error(`expected ${expected}, found ${found}`, token.colno);
  }

  protected override expect(type: Token["type"]): Token {
    const token = this.nextToken();
    return token.type === type ? token : this.unexpected(DESCRIPTIONS[type] ?? type, token);
  }

  protected override advanceAfterBlockEnd(name?: string): void {
    if (name === undefined) this.expect("symbol");
    this.expect("block-end");
  }

  protected override skipValue(type: Token["type"], value: string): boolean {
    const token = this.peekToken();
    if (token.type !== type || token.value !== value) return false;
    this.nextToken();
    return true;
  }

  protected atOperator(operator: string): boolean {
    const token = this.peekToken();
    return token.type === "operator" && token.value === operator;
  }

  protected skipOperator(operator: string): boolean {
    return this.skipValue("operator", operator);
  }

  protected expectOperator(operator: string): void {
    if (!this.skipOperator(operator)) this.unexpected(`"${operator}"`);
  }

  protected expectSymbol(name: string): void {
    if (!this.skipSymbol(name)) this.unexpected(`"${name}"`);
  }

  /** Reads items up to and including `close`. A comma may follow the last one. */
  protected commaSeparated<Item>(close: string, parseItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.skipOperator(close)) {
      items.push(parseItem());
      if (!this.skipOperator(",") && !this.atOperator(close)) this.unexpected(`"," or "${close}"`);
    }
    return items;
  }

  protected descend(): void {
    if (++this.#depth > MAX_NESTING) this.fail(`nested more than ${MAX_NESTING} deep`);
  }

  protected ascend(): void {
    this.#depth--;
  }
}
