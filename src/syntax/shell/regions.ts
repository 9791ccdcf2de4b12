// Finds the quotes, comments, here-documents and compound commands of a script. It accepts any text, and judges none.

export type RegionKind =
  /** From a keyword or bracket to its counterpart, such as `if` to `fi`. */
  | "block"
  /** `$( )` */
  | "substitution"
  | "backticks"
  | "single-quotes"
  | "double-quotes"
  /** `$' '` */
  | "dollar-quotes"
  | "comment"
  | "here-document"
  /** `${ }` */
  | "parameter"
  /** `$name` */
  | "name"
  | "arithmetic"
  /** A word that sets a variable: `name=value`. */
  | "assignment"
  | "array"
  /** Where `|` and parentheses are no operators: `[[ ]]`, `@( )`, and the patterns of a `case`. */
  | "pattern";

export interface HereDocument {
  /** The offset of its `<<`. */
  readonly operator: number;
  readonly delimiter: string;
  /** True if the delimiter has no quotes, so that `$` and backticks work in the text. */
  readonly expands: boolean;
  readonly stripsTabs: boolean;
}

export interface Region {
  readonly kind: RegionKind;
  readonly opener: string;
  /** Empty for a region that ends with its word or its line. */
  readonly closer: string;
  readonly start: number;
  /** Where its closer stands, or where it was given up. */
  end: number;
  closed: boolean;
  readonly hereDocument?: HereDocument;
}

const BLOCKS = new Map(
  Object.entries({
    if: "fi",
    case: "esac",
    for: "done",
    select: "done",
    while: "done",
    until: "done",
    "{": "}",
  }),
);
const BLOCK_CLOSERS = new Set(BLOCKS.values());
const BEFORE_COMMAND = new Set(["if", "then", "elif", "else", "while", "until", "do", "{", "!", "time"]);
const DECLARES = new Set(["declare", "export", "local", "readonly", "typeset"]);
const ENDS_WORD = " \t\n;&|<>()";
const ASSIGNMENT = /[A-Za-z_]\w*(?:\[[^\]\n]*\])?\+?=/y;
const REDIRECTION = /<<<|[<>][&|]?|&>/y;
const HERE_OPERATOR = /<<(?!<)(-?)[ \t]*((?:'[^'\n]*'|"[^"\n]*"|\\.|[^\s;&|<>()'"\\])+)/y;
const NAME = /\$(?:\w+|\$)/y;
/** Far more than any script needs, and far less than would overflow the stack. */
const MAX_DEPTH = 200;

/** In the order in which they open, so a region comes after those that hold it. */
export function regionsOf(script: string): Region[] {
  const scanner = new Scanner(script);
  scanner.commands();
  return scanner.regions;
}

/** Where a list of commands stands. */
interface CommandState {
  /** The compound commands that are open, the innermost last. */
  readonly blocks: Region[];
  /** The words of the present command, without assignments and the keywords that only lead up to it. */
  words: string[];
}

class Scanner {
  readonly regions: Region[] = [];
  /** The script, cut short while the inside of backticks or of a here-document is read. */
  #text: string;
  #at = 0;
  #depth = 0;
  /** Those whose text starts on the next line. */
  readonly #hereDocuments: HereDocument[] = [];

  constructor(script: string) {
    this.#text = script;
  }

  /** Reads to the end of the text, or with `inParentheses` to a `)` that closes nothing else. */
  commands(inParentheses = false): void {
    const state: CommandState = { blocks: [], words: [] };
    for (let next = this.#skipBlanks(); next; next = this.#skipBlanks()) {
      const block = state.blocks.at(-1);
      if (next === "\n") {
        this.#newLine();
        // The "in" of a `case` may stand on the next line.
        if (state.words[0] !== "case") state.words = [];
      } else if (!ENDS_WORD.includes(next)) this.#commandWord(state);
      else if (block?.kind === "pattern") {
        if (next === ")" && block.opener !== "[[") this.#closeBlock(state, "", this.#at);
        this.#at++;
      } else if (next === ")" && inParentheses && !state.blocks.some(({ closer }) => closer === ")")) break;
      else this.#operator(state);
    }
    for (const block of state.blocks) block.end = this.#at;
  }

  #operator(state: CommandState): void {
    const start = this.#at;
    const here = this.#take(HERE_OPERATOR);
    if (here) {
      const [, dash, word = ""] = here;
      const delimiter = word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, "$1$2$3");
      this.#hereDocuments.push({
        operator: start,
        delimiter,
        expands: delimiter === word,
        stripsTabs: !!dash,
      });
      return;
    }
    if (this.#take(REDIRECTION)) return;
    state.words = [];
    if (this.#sees("((")) this.#arithmetic("((");
    else if (this.#sees("(")) state.blocks.push(this.#open("block", "(", ")"));
    else if (this.#sees(")")) this.#closeBlock(state, ")", this.#at++);
    else if (this.#take(/;;&?|;&/y)) {
      const inCase = state.blocks.findLastIndex(({ opener }) => opener === "case");
      if (inCase < 0) return;
      for (const block of state.blocks.splice(inCase + 1)) block.end = start;
      state.blocks.push(this.#open("pattern", "", ""));
    } else this.#at++;
  }

  #commandWord(state: CommandState): void {
    const { blocks, words } = state;
    const start = this.#at;
    const inPattern = blocks.at(-1)?.kind === "pattern";
    const mayAssign = !inPattern && (words.length === 0 || DECLARES.has(words[0] ?? ""));
    if (mayAssign && this.#take(ASSIGNMENT)) {
      const assignment = this.#open("assignment", "", "");
      if (this.#sees("(")) this.#array();
      this.#word();
      return this.#close(assignment);
    }
    this.#word();
    const word = this.#text.slice(start, this.#at);
    if (inPattern) {
      const isTest = blocks.at(-1)?.opener === "[[";
      if (word !== (isTest ? "]]" : "esac")) return;
      if (!isTest) this.#closeBlock(state, "", start);
      this.#closeBlock(state, word, start);
    } else if (words.length === 0 || (words.length === 2 && words[0] === "function")) {
      const closer = word === "[[" ? "]]" : BLOCKS.get(word);
      if (closer) {
        this.#at = start;
        blocks.push(this.#open(word === "[[" ? "pattern" : "block", word, closer));
      }
      if (BLOCK_CLOSERS.has(word)) this.#closeBlock(state, word, start);
      else state.words = BEFORE_COMMAND.has(word) ? [] : [word];
    } else if (words.length === 2 && words[0] === "case" && word === "in") {
      blocks.push(this.#open("pattern", "", ""));
    } else words.push(word);
  }

  /** Closes the innermost block that has this closer. Those inside it stay unclosed. */
  #closeBlock(state: CommandState, closer: string, end: number): void {
    state.words = [];
    const index = state.blocks.findLastIndex((block) => block.closer === closer);
    if (index < 0) return;
    for (const [depth, block] of state.blocks.splice(index).entries()) {
      block.end = end;
      block.closed = depth === 0;
    }
  }

  #word(): void {
    for (const start = this.#at; this.#at < this.#text.length;) {
      if (this.#at > start && this.#sees("(") && /[?*+@!]$/.test(this.#text.slice(start, this.#at)))
        this.#bracketed("pattern", "(", ")");
      else if (ENDS_WORD.includes(this.#text.charAt(this.#at))) return;
      else this.#unquoted();
    }
  }

  #array(): void {
    this.#nested("array", "(", ")", () => {
      for (let next = this.#skipBlanks(); next && next !== ")"; next = this.#skipBlanks()) {
        if (next === "\n") this.#newLine();
        else if (ENDS_WORD.includes(next)) this.#at++;
        else this.#word();
      }
    });
  }

  /** Reads one character, or all of the quotes or the expansion that it opens. */
  #unquoted(): void {
    if (this.#sees("'")) this.#nested("single-quotes", "'", "'", () => this.#take(/[^']*/y));
    else if (this.#sees("$'")) this.#nested("dollar-quotes", "$'", "'", () => this.#skipEscapedTo("'"));
    else if (!this.#sees('"')) this.#expanding();
    else {
      this.#nested("double-quotes", '"', '"', () => {
        while (this.#at < this.#text.length && !this.#sees('"')) this.#expanding();
      });
    }
  }

  /** As `#unquoted`, where quotes are plain text. */
  #expanding(): void {
    const next = this.#text.charAt(this.#at);
    if (next === "\\") this.#at += 2;
    else if (next === "`") this.#nested("backticks", "`", "`", () => this.#insideBackticks());
    else if (next !== "$") this.#at++;
    else if (this.#sees("$((")) this.#arithmetic("$((");
    else if (this.#sees("$(")) this.#nested("substitution", "$(", ")", () => this.commands(true));
    else if (this.#sees("${")) this.#bracketed("parameter", "${", "}");
    else {
      const start = this.#at;
      if (!this.#take(NAME)) this.#at++;
      else this.regions.push({ kind: "name", opener: "$", closer: "", start, end: this.#at, closed: true });
    }
  }

  #arithmetic(opener: string): void {
    this.#bracketed("arithmetic", opener, "))");
  }

  #bracketed(kind: RegionKind, opener: string, closer: string): void {
    const countsParentheses = closer !== "}";
    this.#nested(kind, opener, closer, () => {
      for (let open = 0; this.#at < this.#text.length; this.#unquoted()) {
        if (this.#sees(closer.charAt(0)) && open-- === 0) return;
        if (countsParentheses && this.#sees("(")) open++;
      }
    });
  }

  #insideBackticks(): void {
    const start = this.#at;
    this.#skipEscapedTo("`");
    this.#readRange(start, this.#at, () => this.commands());
  }

  #newLine(): void {
    this.#at++;
    for (const hereDocument of this.#hereDocuments.splice(0)) {
      const { delimiter, expands, stripsTabs } = hereDocument;
      const region = this.#open("here-document", "", delimiter, hereDocument);
      while (this.#at < this.#text.length && !region.closed) {
        region.end = this.#at;
        const line = this.#take(/([^\n]*)\n?/y)?.[1] ?? "";
        region.closed = (stripsTabs ? line.replace(/^\t+/, "") : line) === delimiter;
      }
      if (!region.closed) region.end = this.#text.length;
      const after = this.#at;
      if (expands) {
        this.#readRange(region.start, region.end, () => {
          while (this.#at < this.#text.length) this.#expanding();
        });
      }
      this.#at = after;
    }
  }

  /** Skips blanks and a comment, and gives the next character. */
  #skipBlanks(): string {
    this.#take(/(?:[ \t]|\\\n)+/y);
    if (this.#sees("#")) this.#nested("comment", "#", "", () => this.#take(/[^\n]*/y));
    return this.#text.charAt(this.#at);
  }

  #skipEscapedTo(closer: string): void {
    while (this.#at < this.#text.length && !this.#sees(closer)) this.#at += this.#sees("\\") ? 2 : 1;
  }

  #readRange(start: number, end: number, read: () => void): void {
    const whole = this.#text;
    [this.#text, this.#at] = [whole.slice(0, end), start];
    read();
    [this.#text, this.#at] = [whole, end];
  }

  #nested(kind: RegionKind, opener: string, closer: string, readInside: () => unknown): void {
    const region = this.#open(kind, opener, closer);
    if (++this.#depth < MAX_DEPTH) readInside();
    this.#depth--;
    this.#close(region);
  }

  #open(kind: RegionKind, opener: string, closer: string, hereDocument?: HereDocument): Region {
    const region = {
      kind,
      opener,
      closer,
      start: this.#at,
      end: this.#text.length,
      closed: false,
      hereDocument,
    };
    this.regions.push(region);
    this.#at += opener.length;
    return region;
  }

  #close(region: Region): void {
    region.end = this.#at;
    region.closed = this.#sees(region.closer);
    if (region.closed) this.#at += region.closer.length;
  }

  #sees(text: string): boolean {
    return this.#text.startsWith(text, this.#at);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }
}
