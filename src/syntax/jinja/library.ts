import { namesAssignedBy } from "./compile/assignment.ts";
import type { MacroCode } from "./compile/macros.ts";
import type { Execute } from "./compile/scope.ts";
import { compileBody, compileMacroCode } from "./compile/statements.ts";
import type { TemplateError } from "./errors.ts";
import { TemplateSource } from "./source.ts";
import { outline, type MacroRange, type TextRange } from "./syntax/outline.ts";
import { parseTemplate } from "./syntax/parser.ts";
import type { Body } from "./syntax/tree.ts";
import { errorOf } from "./template.ts";

export interface Signature {
  parameters: { name: string; required: boolean }[];
  /** The default of each optional parameter, as text that is equal for equal expressions. */
  defaults: ReadonlyMap<string, string>;
  /** Which of `varargs`, `kwargs` and `caller` it takes. */
  implicit: readonly string[];
}

/** The top-level statements of a macro file other than its macros, and the names they may define. */
interface Preamble {
  names: ReadonlySet<string>;
  execute: Execute;
}

class LibraryMacro {
  readonly file: MacroFile;
  readonly range: MacroRange;
  #code: MacroCode | undefined;

  constructor(file: MacroFile, range: MacroRange) {
    this.file = file;
    this.range = range;
  }

  readonly code = (): MacroCode => (this.#code ??= this.#compile());

  #compile(): MacroCode {
    const { source } = this.file;
    const [node] = parseTemplate(source, this.range.start, this.range.end).children;
    if (node?.typename !== "Macro") throw source.error("expected a macro", this.range.start);
    return compileMacroCode(node, source);
  }
}

export class MacroFile {
  readonly source: TemplateSource;
  readonly macros = new Map<string, LibraryMacro>();
  readonly #ranges: MacroRange[];
  readonly #statements: TextRange[];
  #preamble: Preamble | undefined;

  constructor(source: TemplateSource) {
    const { macros, statements } = outline(source.text);
    this.source = source;
    this.#ranges = macros;
    this.#statements = statements;
    for (const range of macros) this.macros.set(range.name, new LibraryMacro(this, range));
  }

  preamble(): Preamble {
    if (this.#preamble) return this.#preamble;
    const children = this.#statements.map(({ start, end }) => parseTemplate(this.source, start, end));
    const body: Body = { typename: "NodeList", colno: 0, children };
    return (this.#preamble = {
      names: new Set(namesAssignedBy(body)),
      execute: compileBody(body, this.source),
    });
  }

  check(): TemplateError[] {
    return [...this.#ranges.filter(({ conditional }) => !conditional), ...this.#statements]
      .sort((a, b) => a.start - b.start)
      .flatMap(({ start, end }) => errorOf(() => parseTemplate(this.source, start, end)) ?? []);
  }
}

/** The macros that every template can call. Each is parsed when it is first called. */
export class MacroLibrary {
  readonly #files: MacroFile[];
  readonly #exported = new Map<string, LibraryMacro>();

  /** Of two files that define a macro, the later wins. A name that starts with "_" stays in its file. */
  constructor(files: readonly { file: string; source: string }[]) {
    this.#files = files.map(({ file, source }) => new MacroFile(new TemplateSource(file, source)));
    for (const { macros } of this.#files) {
      for (const [name, macro] of macros) if (!name.startsWith("_")) this.#exported.set(name, macro);
    }
  }

  find(name: string): LibraryMacro | undefined {
    return this.#exported.get(name);
  }

  names(): string[] {
    return [...this.#exported.keys()];
  }

  /** The last file that sets the name outside its macros. */
  fileThatSets(name: string): MacroFile | undefined {
    return name.startsWith("_") ? undefined : this.#files.findLast((file) => file.preamble().names.has(name));
  }

  fileOf(name: string): string | undefined {
    return this.find(name)?.file.source.file;
  }

  /** Undefined also for a macro that does not parse, which `check` reports. */
  signature(name: string): Signature | undefined {
    const macro = this.find(name);
    if (!macro || errorOf(macro.code)) return undefined;
    const { parameters, implicit } = macro.code().node;
    const withoutPlaces = (key: string, value: unknown): unknown =>
      key === "colno" ? undefined : typeof value === "bigint" ? String(value) : value;
    const defaults = parameters.flatMap(({ name, fallback }) =>
      fallback ? [[name, JSON.stringify(fallback, withoutPlaces)] as const] : [],
    );
    return {
      parameters: parameters.map(({ name, fallback }) => ({ name, required: !fallback })),
      defaults: new Map(defaults),
      implicit,
    };
  }

  /** The first syntax error in each macro, and in each stretch between macros. */
  check(): TemplateError[] {
    return this.#files.flatMap((file) => file.check());
  }
}
