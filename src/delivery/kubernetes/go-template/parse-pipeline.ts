import type { Bytes } from "./bytes.ts";
import { ActionError } from "./errors.ts";
import { FUNCTIONS } from "./functions.ts";
import { readCharacter, readNumber, readString } from "./literals.ts";
import type { Token } from "./scan.ts";
import { type Call, type Expression, MAX_DEPTH, type Pipeline } from "./syntax.ts";

/** Words that Go knows, and this code does not. */
const UNSUPPORTED = ["define", "template", "block", "call", "nil"];

/** The names that a template has used so far. Parsing a pipeline adds to both. */
export interface Names {
  /** The `$` variables that are in scope. */
  readonly variables: Set<Bytes>;
  readonly fields: Set<Bytes>;
}

/** Reads what is left of an action after its keywords. */
export function parsePipeline(tokens: readonly Token[], names: Names, isRange = false): Pipeline {
  const parser = new PipelineParser(tokens, names);
  const pipeline = parser.pipeline(0, isRange);
  parser.expectEnd();
  return pipeline;
}

class PipelineParser {
  readonly #tokens: readonly Token[];
  readonly #names: Names;
  #position = 0;

  constructor(tokens: readonly Token[], names: Names) {
    this.#tokens = tokens;
    this.#names = names;
  }

  pipeline(depth: number, isRange = false): Pipeline {
    if (depth > MAX_DEPTH) throw new ActionError(`parentheses are nested more than ${MAX_DEPTH} deep`);
    const variables = this.#variablesBeingSet(isRange);
    const assigns = variables.length > 0 && this.#next().text === "=";
    for (const name of variables) this.#names.variables.add(name);

    const first = this.#command(depth);
    const calls: Call[] = [];
    // Go allows a "|" with nothing after it.
    while (this.#skip("|") && !this.#isAtEnd()) {
      const command = this.#command(depth);
      if (command.kind !== "call") throw new ActionError('only a function can follow a "|"');
      calls.push(command);
    }
    return { kind: "pipeline", variables, assigns, first, calls };
  }

  expectEnd(): void {
    if (this.#peek()) throw new ActionError(`unexpected ${this.#next().text}`);
  }

  /** Reads the variables before a `:=` or `=`, if there is one. */
  #variablesBeingSet(isRange: boolean): Bytes[] {
    const offsets = isRange && this.#peek(1)?.text === "," ? [0, 2] : [0];
    const length = offsets.length * 2 - 1;
    const variables = offsets.flatMap((offset) => this.#peek(offset) ?? []);
    if (![":=", "="].includes(this.#peek(length)?.text ?? "")) return [];
    if (variables.some(({ kind }) => kind !== "variable")) return [];
    this.#position += length;
    return variables.map(({ text }) => text);
  }

  #command(depth: number): Expression {
    const head = this.#operand(depth);
    const operands: Expression[] = [];
    while (!this.#isAtEnd() && this.#peek()?.text !== "|") {
      if (!this.#peek()?.followsSpace) throw new ActionError(`unexpected ${this.#next().text}`);
      operands.push(this.#operand(depth));
    }
    if (head.kind === "call") return { ...head, operands };
    if (operands.length > 0) throw new ActionError("only a function takes arguments");
    return head;
  }

  #operand(depth: number): Expression {
    if (this.#peek()?.kind === "field") return this.#field({ kind: "dot" });
    const term = this.#term(depth);
    const next = this.#peek();
    const canHaveFields = term.kind === "variable" || term.kind === "pipeline";
    return canHaveFields && next?.kind === "field" && !next.followsSpace ? this.#field(term) : term;
  }

  /** There is no `.a.b`, as every variable is a string. */
  #field(owner: Expression): Expression {
    const name = this.#next().text.slice(1);
    this.#names.fields.add(name);
    return { kind: "field", owner, name };
  }

  #term(depth: number): Expression {
    const { kind, text } = this.#next();
    if (kind === "string") return { kind: "literal", value: readString(text) };
    if (kind === "character") return { kind: "literal", value: readCharacter(text) };
    if (kind === "number") return { kind: "literal", value: readNumber(text) };
    if (kind === "word") return expressionOfWord(text);
    if (kind === "variable") {
      if (!this.#names.variables.has(text)) throw new ActionError(`${text} is not declared`);
      return { kind, name: text };
    }
    if (text === ".") return { kind: "dot" };
    if (text !== "(") throw new ActionError(`unexpected ${text}`);
    const inner = this.pipeline(depth + 1);
    if (!this.#skip(")")) throw new ActionError('a "(" is never closed');
    return inner;
  }

  #isAtEnd(): boolean {
    return !this.#peek() || this.#peek()?.text === ")";
  }

  #peek(offset = 0): Token | undefined {
    return this.#tokens[this.#position + offset];
  }

  #next(): Token {
    const token = this.#tokens[this.#position++];
    if (!token) throw new ActionError("a value is missing");
    return token;
  }

  #skip(sign: string): boolean {
    const isNext = this.#peek()?.text === sign;
    if (isNext) this.#position++;
    return isNext;
  }
}

function expressionOfWord(word: Bytes): Expression {
  if (word === "true" || word === "false") return { kind: "literal", value: word === "true" };
  const callee = FUNCTIONS.get(word);
  if (callee) return { kind: "call", name: word, callee, operands: [] };
  if (UNSUPPORTED.includes(word)) throw new ActionError(`"${word}" is not supported`);
  throw new ActionError(`there is no function "${word}"`);
}
