import { readBlockScalar } from "./block-scalar.ts";
import { type Cursor, OUTSIDE } from "./cursor.ts";
import { entry, mapping } from "./mapping.ts";
import { readPlain } from "./plain-scalar.ts";
import { type Marks, MAX_DEPTH, type Properties, TOO_DEEP } from "./properties.ts";
import { readQuoted } from "./quoted-scalar.ts";
import { emptyScalar, type Entry, type Syntax } from "./syntax.ts";

const MAX_KEY_LENGTH = 1024;
const MISPLACED_COLON = "mapping values are not allowed here: quote the text or indent it";

/**
 * Recursive descent over the grammar that libyaml accepts, which is looser than the YAML specification's.
 * Throughout, `indent` is the column of the enclosing block collection.
 */
export class Parser {
  private readonly cursor: Cursor;
  private readonly properties: Properties;
  private depth = 0;
  /** The offset of the innermost open bracket. */
  private bracket = 0;

  constructor(cursor: Cursor, properties: Properties) {
    this.cursor = cursor;
    this.properties = properties;
  }

  /** Reads the node after `---`, `-`, `?` or `:`. In a mapping, a list need not be indented. */
  block(indent: number, inMapping: boolean): Syntax {
    const { cursor, properties } = this;
    // Properties on a line of their own belong to the whole node; those in front of a key, to the key.
    let above: Marks | undefined;
    for (;;) {
      const { offset, column, indented } = cursor;
      if (column <= indent && !(column === indent && this.mayBeUnindented(inMapping))) {
        return properties.apply(above, emptyScalar(cursor.previousEnd));
      }
      if (indented && cursor.atIndicator("-")) return properties.apply(above, this.blockSequence(indent));
      if (indented && cursor.atIndicator("?"))
        return properties.apply(above, this.blockMapping(column, offset));

      const inFront = properties.read();
      if (inFront && cursor.indented) {
        above = properties.join(above, inFront);
        continue;
      }
      const node = this.atBlockScalar() ? readBlockScalar(cursor, indent) : this.inline(indent, inFront);
      if (cursor.indented || !cursor.atIndicator(":"))
        return properties.apply(properties.join(above, inFront), node);

      if (!indented) cursor.fail(MISPLACED_COLON);
      this.checkKey(offset);
      return properties.apply(above, this.blockMapping(column, offset, properties.apply(inFront, node)));
    }
  }

  /** Fails unless the token starts a line at or left of `indent`, as all that follows an entry must. */
  endEntry(indent: number): void {
    const { cursor } = this;
    if (!cursor.indented)
      cursor.fail("unexpected text after the value: if it is part of it, quote the whole");
    if (cursor.column > indent) cursor.fail("this line is not aligned with any list or mapping above it");
  }

  private mayBeUnindented(inMapping: boolean): boolean {
    return this.atBlockScalar() || (inMapping && this.cursor.atIndicator("-"));
  }

  private atBlockScalar(): boolean {
    return this.cursor.char === "|" || this.cursor.char === ">";
  }

  private blockSequence(indent: number): Syntax {
    const { cursor } = this;
    const { offset: start, column } = cursor;
    const items: Syntax[] = [];
    this.descend(start);
    do {
      cursor.advance(cursor.offset + 1, true);
      items.push(this.block(column, false));
      this.endEntry(column);
    } while (cursor.column === column && cursor.atIndicator("-"));
    if (cursor.column === column && column > indent) cursor.fail('expected "- " to continue the list');
    this.depth--;
    return { kind: "sequence", items, start, end: cursor.previousEnd };
  }

  /** Only its colon shows that a scalar starts a mapping, so the first key may have been read already. */
  private blockMapping(column: number, start: number, firstKey?: Syntax): Syntax {
    const { cursor } = this;
    const entries: Entry[] = [];
    this.descend(start);
    do {
      if (!firstKey && cursor.atIndicator("?")) entries.push(this.explicitEntry(column));
      else {
        const key = firstKey ?? this.blockKey(column);
        cursor.advance(cursor.offset + 1);
        entries.push(entry(key, this.block(column, true)));
      }
      firstKey = undefined;
      this.endEntry(column);
    } while (cursor.column === column);
    this.depth--;
    return mapping(entries, start, cursor.previousEnd);
  }

  private blockKey(indent: number): Syntax {
    const { cursor, properties } = this;
    const { offset: start } = cursor;
    if (cursor.atIndicator("-")) cursor.fail('expected "key: value", not a list item: check the indentation');
    const inFront = properties.read();
    const key = inFront && cursor.indented ? undefined : this.inline(indent, inFront);
    if (!key || start < cursor.lineStart || !cursor.atIndicator(":")) {
      return cursor.fail(
        'expected "key: value": add the colon, or indent the line if it continues a text',
        start,
      );
    }
    this.checkKey(start);
    return properties.apply(inFront, key);
  }

  private explicitEntry(indent: number): Entry {
    const { cursor } = this;
    cursor.advance(cursor.offset + 1, true);
    const key = this.block(indent, true);
    const hasValue = cursor.indented && cursor.column === indent && cursor.atIndicator(":");
    if (!hasValue) return entry(key, emptyScalar(cursor.previousEnd));
    cursor.advance(cursor.offset + 1, true);
    return entry(key, this.block(indent, true));
  }

  /** A key without `?` must be short and share its line with the colon, where the cursor is. */
  private checkKey(start: number): void {
    const { cursor } = this;
    if (start < cursor.lineStart) cursor.fail(MISPLACED_COLON);
    if (cursor.offset - start > MAX_KEY_LENGTH) {
      cursor.fail(`a key cannot be longer than ${MAX_KEY_LENGTH} characters`, start);
    }
  }

  /** Reads any node that is not a block. After properties there need be nothing. */
  private inline(indent: number, inFront: Marks | undefined): Syntax {
    const { cursor } = this;
    const { char, inFlow } = cursor;
    switch (char) {
      case '"':
      case "'":
        return readQuoted(cursor);
      case "[":
      case "{":
        return this.flowCollection(indent);
      case "*":
        return this.properties.readAlias(this.depth);
      case "-":
        if (!cursor.atIndicator(char)) break;
        return cursor.fail('a list cannot start here: move "- " to a new line or quote the text');
      case ":":
      case "?":
        if (!inFlow && !cursor.atIndicator(char)) break;
        if (inFront && char === ":") return emptyScalar(cursor.previousEnd);
        return this.failAtIndicator();
      case ",":
      case "]":
      case "}":
        return inFront && inFlow ? emptyScalar(cursor.previousEnd) : this.failAtIndicator();
      case "|":
      case ">":
      case "%":
      case "@":
      case "`":
        return this.failAtIndicator();
    }
    return readPlain(cursor, indent);
  }

  private failAtIndicator(): never {
    return this.cursor.fail(`unexpected "${this.cursor.char}": text that starts with it must be quoted`);
  }

  private flowCollection(indent: number): Syntax {
    const { cursor } = this;
    const { offset: start, char: open, inFlow: nested } = cursor;
    const close = open === "[" ? "]" : "}";
    const items: Syntax[] = [];
    const entries: Entry[] = [];
    const outerBracket = this.bracket;
    this.bracket = start;
    this.descend(start);
    cursor.inFlow = true;
    cursor.advance(start + 1);

    while (cursor.char !== close) {
      const { offset } = cursor;
      const explicit = cursor.char === "?";
      if (explicit) cursor.advance(offset + 1);
      const node = this.flowNode(indent, explicit && open === "{");
      if (open === "[" && !explicit && cursor.char !== ":") items.push(node);
      else {
        if (!explicit && cursor.char === ":") this.checkKey(offset);
        const pair = entry(node, this.flowValue(indent));
        if (open === "{") entries.push(pair);
        else items.push(mapping([pair], offset, cursor.previousEnd));
      }
      this.checkUnclosed();
      if (cursor.char === ",") cursor.advance(cursor.offset + 1);
      else if (cursor.char !== close) cursor.fail(`expected "," or the "${close}" that closes "${open}"`);
    }

    const end = cursor.offset + 1;
    this.bracket = outerBracket;
    this.depth--;
    cursor.inFlow = nested;
    cursor.advance(end);
    return open === "[" ? { kind: "sequence", items, start, end } : mapping(entries, start, end);
  }

  private flowValue(indent: number): Syntax {
    const { cursor } = this;
    if (cursor.char !== ":") return emptyScalar(cursor.previousEnd);
    cursor.advance(cursor.offset + 1);
    return this.flowNode(indent, true);
  }

  private flowNode(indent: number, optional: boolean): Syntax {
    const { cursor, properties } = this;
    const inFront = properties.read();
    this.checkUnclosed();
    const omitted = optional && ",:]}".includes(cursor.char);
    return properties.apply(
      inFront,
      omitted ? emptyScalar(cursor.previousEnd) : this.inline(indent, inFront),
    );
  }

  private checkUnclosed(): void {
    const { cursor, bracket } = this;
    if (cursor.column === OUTSIDE)
      cursor.fail(`this "${cursor.text.charAt(bracket)}" is never closed`, bracket);
  }

  private descend(start: number): void {
    if (++this.depth > MAX_DEPTH) this.cursor.fail(TOO_DEEP, start);
  }
}
