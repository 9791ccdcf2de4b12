import type { Execute } from "./compile/scope.ts";
import { compileBody } from "./compile/statements.ts";
import { TemplateError } from "./errors.ts";
import { TemplateSource } from "./source.ts";
import { parseTemplate } from "./syntax/parser.ts";
import { hasTags } from "./tags.ts";

/**
 * A file to render, for any product. Its compiled code is kept only from the second use on: a build of one product
 * renders most files once, and their code takes several times the memory of their text.
 */
export class Template {
  readonly source: TemplateSource;
  /** Whether it has no tags, and so renders as its own text. */
  readonly plain: boolean;
  #execute: Execute | undefined;
  #wasUsed = false;

  constructor(source: string, file: string) {
    this.source = new TemplateSource(file, source);
    this.plain = !hasTags(source);
  }

  readonly execute: Execute = (scope, output) => this.#compiled()(scope, output);

  /** The first syntax error, if there is one. */
  check(): TemplateError | undefined {
    return errorOf(() => this.#compiled());
  }

  #compiled(): Execute {
    if (this.#execute) return this.#execute;
    const execute = compileBody(parseTemplate(this.source), this.source);
    if (this.#wasUsed) this.#execute = execute;
    this.#wasUsed = true;
    return execute;
  }
}

/** The `TemplateError` that `parse` throws, if it throws one. */
export function errorOf(parse: () => unknown): TemplateError | undefined {
  try {
    parse();
    return undefined;
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
}
