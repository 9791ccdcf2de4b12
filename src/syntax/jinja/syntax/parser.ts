import type { TemplateSource } from "../source.ts";
import { ExpressionParser } from "./expression-parser.ts";
import { Lexer, type Token } from "./lexer.ts";
import type {
  AssignmentTarget,
  Binding,
  Body,
  Expression,
  FilterOrTest,
  ImportedName,
  MacroNode,
  Parameter,
  Statement,
} from "./tree.ts";

/** Parses the part of `source` between two offsets. */
export function parseTemplate(source: TemplateSource, start = 0, end = source.text.length): Body {
  try {
    return new StatementParser(source, new Lexer(source, start, end)).parse();
  } catch (error) {
    throw source.locate(error, start);
  }
}

export function parseExpression(source: TemplateSource): Expression {
  const lexer = new Lexer(source, 0, source.text.length);
  lexer.enterCode();
  return new ExpressionParser(source, lexer).parseBareExpression();
}

class StatementParser extends ExpressionParser {
  /** The name of each tag that is being read, outermost first. */
  readonly #open: Token[] = [];

  /** Reads statements to the end, or up to the name of a tag in `breakOnBlocks`. */
  override parse(): Body {
    const children: Statement[] = [];
    const body: Body = { typename: "NodeList", colno: this.peekToken().colno, children };
    for (;;) {
      const { type, value, colno } = this.nextToken();
      if (type === "data" || type === "raw") {
        if (value) children.push({ typename: "TemplateData", colno, text: value, raw: type === "raw" });
      } else if (type === "runaway-comment") {
        children.push({ typename: "RunawayComment", colno });
      } else if (type === "variable-start") {
        children.push({ typename: "Output", colno, value: this.parseTuple() });
        this.expect("variable-end");
      } else if (type === "block-start") {
        const tag = this.peekToken();
        if (tag.type !== "symbol") this.unexpected("the name of a tag");
        if (this.breakOnBlocks?.includes(tag.value)) return body;
        this.descend();
        this.#open.push(tag);
        children.push(this.#statement(tag.value, colno));
        this.#open.pop();
        this.ascend();
      } else {
        const tag = this.#open.at(-1);
        return tag ? this.fail(`this "${tag.value}" has no "end${tag.value}"`, 0, tag.colno) : body;
      }
    }
  }

  #statement(name: string, colno: number): Statement {
    if (name === "if") return this.parseIf();
    if (name === "extends") return this.parseExtends();
    const tag = this.nextToken();
    switch (name) {
      case "for":
        return this.#for(colno);
      case "set":
        return this.#set(colno);
      case "macro":
        return this.#macro(colno, this.expect("symbol").value, this.#parameters(), "endmacro");
      case "call":
        return this.#call(colno);
      case "filter": {
        const filters = [this.parseFilter(), ...this.#filters()];
        return { typename: "FilterBlock", colno, filters, body: this.#body("endfilter") };
      }
      case "with":
        return this.#with(colno);
      case "block":
        return this.#block(colno);
      case "include":
        return this.#include(colno);
      case "import":
      case "from":
        return this.#import(colno, name);
      default:
        return this.#misplaced(tag);
    }
  }

  #misplaced({ value, colno }: Token): never {
    if (!/^(end|else$|elif$)/.test(value)) this.fail(`unknown tag "${value}"`, 0, colno);
    const open = this.#open.at(-2);
    const reason = open
      ? `the "${open.value}" on line ${this.source.position(open.colno).line} is still open`
      : "no block is open";
    this.fail(`unexpected "${value}": ${reason}`, 0, colno);
  }

  /** Reads from the "%}}" of an opening tag through its closing tag. */
  #body(close: string): Body {
    this.expect("block-end");
    const body = this.parseUntilBlocks(close);
    this.advanceAfterBlockEnd();
    return body;
  }

  #for(colno: number): Statement {
    const target = this.#targets();
    this.expectSymbol("in");
    const items = this.parseTuple(false);
    const cond = this.skipSymbol("if") ? this.parseExpression() : null;
    const recursive = this.skipSymbol("recursive");
    this.expect("block-end");
    const body = this.parseUntilBlocks("else", "endfor");
    const else_ = this.skipSymbol("else") ? this.#body("endfor") : null;
    if (!else_) this.advanceAfterBlockEnd();
    return { typename: "For", colno, target, items, cond, recursive, body, else_ };
  }

  #set(colno: number): Statement {
    let target = this.#targets();
    if (typeof target === "string" && this.skipOperator(".")) {
      target = { namespace: target, attribute: this.expect("symbol").value };
    }
    if (!this.skipOperator("=")) {
      return { typename: "SetBlock", colno, target, filters: this.#filters(), body: this.#body("endset") };
    }
    const value = this.parseTuple();
    this.expect("block-end");
    return { typename: "Set", colno, target, value };
  }

  #targets(): AssignmentTarget {
    const first = this.#target();
    if (!this.atOperator(",")) return first;
    const targets = [first];
    while (this.skipOperator(",") && !this.atOperator(")")) targets.push(this.#target());
    return targets;
  }

  #target(): AssignmentTarget {
    if (!this.skipOperator("(")) return this.expect("symbol").value;
    const targets = this.#targets();
    this.expectOperator(")");
    return targets;
  }

  #filters(): FilterOrTest[] {
    const filters = [];
    while (this.skipOperator("|")) filters.push(this.parseFilter());
    return filters;
  }

  #parameters(): Parameter[] {
    const names = new Set<string>();
    let optional = false;
    this.expectOperator("(");
    return this.commaSeparated(")", () => {
      const { value: name, colno } = this.expect("symbol");
      const fallback = this.skipOperator("=") ? this.parseExpression() : null;
      if (names.has(name)) this.fail(`parameter "${name}" is declared twice`, 0, colno);
      if (optional && !fallback)
        this.fail(`parameter "${name}" needs a default, as one before it has`, 0, colno);
      names.add(name);
      optional = fallback !== null;
      return { name, fallback };
    });
  }

  #macro(colno: number, name: string, parameters: Parameter[], close: string): MacroNode {
    const before = this.implicitNames.length;
    const body = this.#body(close);
    const implicit = this.implicitNames
      .slice(before)
      .filter((mentioned) => !parameters.some((parameter) => parameter.name === mentioned));
    return { typename: "Macro", colno, name, parameters, body, implicit };
  }

  #call(colno: number): Statement {
    const parameters = this.atOperator("(") ? this.#parameters() : [];
    const call = this.parseExpression();
    if (call.typename !== "FunCall") this.fail("expected a call of a macro", 0, call.colno);
    return {
      typename: "CallBlock",
      colno,
      call,
      caller: this.#macro(colno, "caller", parameters, "endcall"),
    };
  }

  #with(colno: number): Statement {
    const bindings: Binding[] = [];
    while (this.peekToken().type !== "block-end") {
      if (bindings.length > 0) this.expectOperator(",");
      const target = this.#targets();
      this.expectOperator("=");
      bindings.push({ target, value: this.parseExpression() });
    }
    return { typename: "With", colno, bindings, body: this.#body("endwith") };
  }

  /** Without inheritance, a block is only a scope. */
  #block(colno: number): Statement {
    const name = this.expect("symbol").value;
    this.expect("block-end");
    const body = this.parseUntilBlocks("endblock");
    this.nextToken();
    this.skipSymbol(name);
    this.expect("block-end");
    return { typename: "With", colno, bindings: [], body };
  }

  #include(colno: number): Statement {
    const template = this.parseExpression();
    const ignoreMissing = this.skipSymbol("ignore");
    if (ignoreMissing) this.expectSymbol("missing");
    const withContext = this.parseWithContext() ?? true;
    this.expect("block-end");
    return { typename: "Include", colno, template, ignoreMissing, withContext };
  }

  #import(colno: number, tag: "import" | "from"): Statement {
    const template = this.parseExpression();
    this.expectSymbol(tag === "import" ? "as" : "import");
    const bind = tag === "import" ? this.expect("symbol").value : this.#importedNames();
    const withContext = this.parseWithContext() ?? false;
    this.expect("block-end");
    return { typename: "Import", colno, template, bind, withContext };
  }

  #importedNames(): ImportedName[] {
    const names: ImportedName[] = [];
    do {
      const { value: name, colno } = this.expect("symbol");
      if (name.startsWith("_")) this.fail(`"${name}" is private to its file`, 0, colno);
      names.push({ name, alias: this.skipSymbol("as") ? this.expect("symbol").value : name });
    } while (this.skipOperator(","));
    return names;
  }
}
