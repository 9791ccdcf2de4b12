import { readBlockScalar } from "./block-scalar.ts";
import { checkEmptyValue } from "./comments.ts";
import { OUTSIDE, type Cursor } from "./cursor.ts";
import { mapping, pair } from "./mapping.ts";
import { readPlain } from "./plain-scalar.ts";
import { MAX_DEPTH, TOO_DEEP, type NodeProperties, type PropertyReader } from "./properties.ts";
import { readQuoted } from "./quoted-scalar.ts";
import { emptyScalar, type Pair, type SyntaxNode } from "./syntax-tree.ts";

const MAX_KEY_LENGTH = 1024;
const MISPLACED_COLON = "mapping values are not allowed here: quote the text or indent it";

/**
 * Recursive descent over the grammar that libyaml accepts, which is looser than the YAML specification's.
 * Throughout, `indent` is the column of the enclosing block collection.
 */
export class Parser {
  private readonly cursor: Cursor;
  private readonly properties: PropertyReader;
  private depth = 0;
  /** The offset of the innermost open bracket. */
  private openBracket = 0;

  constructor(cursor: Cursor, properties: PropertyReader) {
    this.cursor = cursor;
    this.properties = properties;
  }

  /** Reads the node after `---`, `-`, `?` or `:`. In a mapping, a list need not be indented. */
  block(indent: number, inMapping: boolean): SyntaxNode {
    const { cursor, properties } = this;
    // Properties on a line of their own belong to the whole node; those in front of a key, to the key.
    let above: NodeProperties | undefined;
    for (;;) {
      const { offset, column, indented } = cursor;
      if (column <= indent && !(column === indent && this.mayBeUnindented(inMapping))) {
        if (inMapping) checkEmptyValue(cursor);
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

  /** After a list item or a pair: fails unless the next token starts a line, at or left of `indent`. */
  expectNextLine(indent: number): void {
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

  private blockSequence(indent: number): SyntaxNode {
    const { cursor } = this;
    const { offset: start, column } = cursor;
    const items: SyntaxNode[] = [];
    this.descend(start);
    do {
      cursor.advance(cursor.offset + 1, true);
      items.push(this.block(column, false));
      this.expectNextLine(column);
    } while (cursor.column === column && cursor.atIndicator("-"));
    if (cursor.column === column && column > indent) cursor.fail('expected "- " to continue the list');
    this.depth--;
    return { kind: "sequence", items, start, end: cursor.previousEnd };
  }

  /** Only its colon shows that a scalar starts a mapping, so the first key may have been read already. */
  private blockMapping(column: number, start: number, firstKey?: SyntaxNode): SyntaxNode {
    const { cursor } = this;
    const pairs: Pair[] = [];
    this.descend(start);
    do {
      if (!firstKey && cursor.atIndicator("?")) pairs.push(this.explicitPair(column));
      else {
        const key = firstKey ?? this.blockKey(column);
        cursor.advance(cursor.offset + 1);
        pairs.push(pair(key, this.block(column, true)));
      }
      firstKey = undefined;
      this.expectNextLine(column);
    } while (cursor.column === column);
    this.depth--;
    return mapping(pairs, start, cursor.previousEnd);
  }

  private blockKey(indent: number): SyntaxNode {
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

  private explicitPair(indent: number): Pair {
    const { cursor } = this;
    cursor.advance(cursor.offset + 1, true);
    const key = this.block(indent, true);
    const hasValue = cursor.indented && cursor.column === indent && cursor.atIndicator(":");
    if (!hasValue) return pair(key, emptyScalar(cursor.previousEnd));
    cursor.advance(cursor.offset + 1, true);
    return pair(key, this.block(indent, true));
  }

  /** A key without `?` must be short and share its line with the colon, where the cursor is. */
  private checkKey(start: number): void {
    const { cursor } = this;
    if (start < cursor.lineStart) cursor.fail(MISPLACED_COLON);
    if (cursor.offset - start > MAX_KEY_LENGTH) {
      cursor.fail(`a key cannot be longer than ${MAX_KEY_LENGTH} characters`, start);
    }
  }

  /** Reads any node that is not a block. A node that has an anchor or a tag may be empty. */
  private inline(indent: number, inFront: NodeProperties | undefined): SyntaxNode {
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

  private flowCollection(indent: number): SyntaxNode {
    const { cursor } = this;
    const { offset: start, char: open, inFlow: nested } = cursor;
    const close = open === "[" ? "]" : "}";
    const items: SyntaxNode[] = [];
    const pairs: Pair[] = [];
    const outerBracket = this.openBracket;
    this.openBracket = start;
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
        const flowPair = pair(node, this.flowValue(indent));
        if (open === "{") pairs.push(flowPair);
        else items.push(mapping([flowPair], offset, cursor.previousEnd));
      }
      this.checkUnclosed();
      if (cursor.char === ",") cursor.advance(cursor.offset + 1);
      else if (cursor.char !== close) cursor.fail(`expected "," or the "${close}" that closes "${open}"`);
    }

    const end = cursor.offset + 1;
    this.openBracket = outerBracket;
    this.depth--;
    cursor.inFlow = nested;
    cursor.advance(end);
    return open === "[" ? { kind: "sequence", items, start, end } : mapping(pairs, start, end);
  }

  private flowValue(indent: number): SyntaxNode {
    const { cursor } = this;
    if (cursor.char !== ":") return emptyScalar(cursor.previousEnd);
    cursor.advance(cursor.offset + 1);
    return this.flowNode(indent, true);
  }

  private flowNode(indent: number, optional: boolean): SyntaxNode {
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
    const { cursor, openBracket } = this;
    if (cursor.column === OUTSIDE)
      cursor.fail(`this "${cursor.text.charAt(openBracket)}" is never closed`, openBracket);
  }

  private descend(start: number): void {
    if (++this.depth > MAX_DEPTH) this.cursor.fail(TOO_DEEP, start);
  }
}
