export interface PatternProblem {
  /** The index into the pattern at which the faulty construct starts. */
  offset: number;
  message: string;
}

export class PatternError extends Error {
  readonly offset: number;

  constructor(offset: number, message: string) {
    super(message);
    this.offset = offset;
  }
}

/** The options that change how the rest of a group is read. */
export interface Options {
  /** `(?x)`: white space and `#` comments mean nothing. */
  extended: boolean;
  /** `(?X)`: a backslash before a letter that has no meaning is an error. */
  strictEscapes: boolean;
  /** `(?J)`: groups may share a name. */
  sharedNames: boolean;
}

/** A position in a pattern, with the state that decides how the text there is read. */
export class Cursor {
  readonly text: string;
  at = 0;
  options: Options = { extended: false, strictEscapes: false, sharedNames: false };
  /** True between `\Q` and `\E`. */
  quoting = false;
  /** The number of the capturing group that was opened last. */
  lastGroup = 0;
  /** The first construct that PCRE accepts and PCRE2 refuses. */
  refusedByPcre2: PatternProblem | undefined;

  constructor(text: string) {
    this.text = text;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** Empty past the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  sees(text: string): boolean {
    return this.text.startsWith(text, this.at);
  }

  take(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at += text.length;
    return true;
  }

  /** `sticky` must have the flag `y`. */
  seesMatch(sticky: RegExp): boolean {
    sticky.lastIndex = this.at;
    return sticky.test(this.text);
  }

  /** `sticky` must have the flag `y`. */
  takeMatch(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.at;
    const match = sticky.exec(this.text) ?? undefined;
    if (match) this.at = sticky.lastIndex;
    return match;
  }

  /** As `takeMatch`, where the text is of no interest. */
  skip(sticky: RegExp): boolean {
    if (!this.seesMatch(sticky)) return false;
    this.at = sticky.lastIndex;
    return true;
  }

  takeCodePoint(): number {
    const code = this.text.codePointAt(this.at) ?? 0;
    this.at += code > 0xffff ? 2 : 1;
    return code;
  }

  /** What has been read from `start` on, in quotes, for a message. */
  quoteFrom(start: number): string {
    return `"${this.text.slice(start, this.at)}"`;
  }

  fail(offset: number, message: string): never {
    throw new PatternError(offset, message);
  }

  notInPcre2(offset: number, message: string): void {
    this.refusedByPcre2 ??= { offset, message };
  }
}
