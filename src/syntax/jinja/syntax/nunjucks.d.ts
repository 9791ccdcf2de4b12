/** The part of nunjucks's parser that our grammar inherits or overrides. */
declare module "nunjucks/src/parser.js" {
  type Token = import("./lexer.ts").Token;
  type Expression = import("./tree.ts").Expression;
  type Statement = import("./tree.ts").Statement;
  type Body = import("./tree.ts").Body;

  export class Parser {
    constructor(tokens: { nextToken(): Token });
    protected breakOnBlocks: string[] | null;

    protected nextToken(): Token;
    protected peekToken(): Token;
    protected skip(type: Token["type"]): boolean;
    protected skipValue(type: Token["type"], value: string): boolean;
    protected skipSymbol(name: string): boolean;
    protected expect(type: Token["type"]): Token;
    protected fail(message: string, lineno?: number, colno?: number): never;
    protected advanceAfterBlockEnd(name?: string): void;

    protected parseExpression(): Expression;
    protected parseInlineIf(): Expression;
    protected parseOr(): Expression;
    protected parseIn(): Expression;

    protected parse(): Body;
    protected parseUntilBlocks(...names: string[]): Body;
    protected parseIf(): Statement;
    protected parseExtends(): Statement;
    protected parseWithContext(): boolean | null;
  }

  // Node cannot see the names that this CommonJS module exports, so they are reached through its default.
  const nunjucks: { Parser: typeof Parser };
  export default nunjucks;
}
