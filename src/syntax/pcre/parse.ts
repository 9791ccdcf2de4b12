/** Reads a pattern into nodes, and throws at the first mistake that shows without knowing the whole pattern. */
import { readClass, takeQuoteMark } from "./classes.ts";
import type { Cursor } from "./cursor.ts";
import { COUNTED_REPEAT, literal, readEscape } from "./escapes.ts";
import { readOpening } from "./group-openings.ts";
import type { Group, Node, Pattern, Repeat } from "./nodes.ts";

const DEEPEST_NESTING = 250;
const LARGEST_COUNT = 65_535;
/** Plain characters that no quantifier can apply to, as another plain one follows. Most of a pattern is these. */
const PLAIN_RUN = /[\w/=:,"'-]+(?=[\w/=:,"'-])/y;
/** Settings that count only at the very start of a pattern. */
const LEADING_SETTING =
  /\(\*(?:UTF8?|UCP|NO_AUTO_POSSESS|NO_START_OPT|LIMIT_(?:MATCH|RECURSION)=(\d*)|BSR_(?:ANYCRLF|UNICODE)|(CR|LF|CRLF|ANY|ANYCRLF))\)/y;
const LARGEST_LIMIT = 4_294_967_289;
/** White space and comments under `(?x)`, by what the pattern says that a line ends with. */
const LAYOUT: Readonly<Record<string, RegExp>> = {
  LF: layoutUpTo("\\n"),
  CR: layoutUpTo("\\r"),
  CRLF: layoutUpTo("\\r\\n"),
  ANYCRLF: layoutUpTo("[\\r\\n]"),
  ANY: layoutUpTo("[\\n-\\r\\x85\\u2028\\u2029]"),
};

function layoutUpTo(lineEnd: string): RegExp {
  return new RegExp(`[\\t-\\r ]+|#[^]*?(?:${lineEnd}|$)`, "y");
}

function plainRun(offset: number, count: number): Node {
  return { kind: "character", offset, size: 2 * count, count };
}

export function parsePattern(cursor: Cursor): Pattern {
  return new Parser(cursor).parse();
}

class Parser {
  private readonly cursor: Cursor;
  private readonly groups = new Map<number, Group>();
  private readonly names = new Map<string, number>();
  private readonly nameOfGroup = new Map<number, string>();
  private lineEnd = "LF";
  private depth = 0;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  parse(): Pattern {
    const { cursor } = this;
    for (let setting; (setting = cursor.takeMatch(LEADING_SETTING));) {
      if (Number(setting[1]) > LARGEST_LIMIT) cursor.fail(setting.index, "this limit is too large");
      this.lineEnd = setting[2] ?? this.lineEnd;
    }
    const root: Group = {
      kind: "group",
      offset: 0,
      end: cursor.text.length,
      role: "plain",
      number: 0,
      branches: [],
    };
    this.groups.set(0, root);
    this.readBranches(root, false);
    if (!cursor.done) cursor.fail(cursor.at, 'this ")" closes no group; for a plain one, write "\\)"');
    return { root, groups: this.groups, names: this.names };
  }

  private readBranches(group: Group, resetsNumbers: boolean): void {
    const { cursor } = this;
    const before = cursor.lastGroup;
    let highest = before;
    do {
      if (resetsNumbers) cursor.lastGroup = before;
      group.branches.push(this.readBranch());
      highest = Math.max(highest, cursor.lastGroup);
    } while (cursor.take("|"));
    cursor.lastGroup = highest;
  }

  private readBranch(): Node[] {
    const { cursor } = this;
    const nodes: Node[] = [];
    while (!cursor.done) {
      const start = cursor.at;
      const next = cursor.peek();
      if (next === "\\" && takeQuoteMark(cursor)) continue;
      if (cursor.quoting) nodes.push(literal(start, cursor.takeCodePoint()));
      else if (cursor.skip(PLAIN_RUN)) nodes.push(plainRun(start, cursor.at - start));
      else if (next === "|" || next === ")") break;
      else if (this.skipLayout() || (next === "(" && this.skipComment())) continue;
      else if (
        next === "*" ||
        next === "+" ||
        next === "?" ||
        (next === "{" && cursor.seesMatch(COUNTED_REPEAT))
      )
        nodes.push(this.readRepeat(nodes.pop()));
      else nodes.push(this.readItem(next));
    }
    return nodes;
  }

  private skipLayout(): boolean {
    const layout = this.cursor.options.extended && LAYOUT[this.lineEnd];
    return layout ? this.cursor.skip(layout) : false;
  }

  private skipComment(): boolean {
    const { cursor } = this;
    if (!cursor.sees("(?#")) return false;
    const end = cursor.text.indexOf(")", cursor.at);
    if (end < 0) cursor.fail(cursor.at, 'this comment has no closing ")"');
    cursor.at = end + 1;
    return true;
  }

  private readItem(next: string): Node {
    const { cursor } = this;
    const offset = cursor.at;
    switch (next) {
      case "\\":
        return readEscape(cursor);
      case "(":
        return this.readGroup();
      case "[":
        // These two mean the start and the end of a word, and PCRE compiles them as assertions.
        if (cursor.take("[[:<:]]") || cursor.take("[[:>:]]"))
          return { kind: "group", offset, end: cursor.at, role: "lookahead", branches: [[]] };
        return readClass(cursor);
      case "^":
      case "$":
      case ".":
        cursor.at++;
        return { kind: next === "." ? "character" : "marker", offset, size: 1 };
      default:
        return literal(offset, cursor.takeCodePoint());
    }
  }

  private readRepeat(item: Node | undefined): Repeat {
    const { cursor } = this;
    const offset = cursor.at;
    const [min, max] = this.readCounts();
    if (!item || item.kind === "marker" || item.kind === "accept" || item.kind === "repeat") {
      const why =
        item?.kind === "repeat" ? "follows another quantifier" : "follows nothing that can be repeated";
      return cursor.fail(
        offset,
        `${cursor.quoteFrom(offset)} ${why}; for a plain one, write "\\${cursor.text[offset]}"`,
      );
    }
    while (this.skipLayout());
    const possessive = cursor.take("+");
    if (!possessive) cursor.take("?");
    return { kind: "repeat", offset, item, min, max, possessive };
  }

  private readCounts(): [min: number, max: number] {
    const { cursor } = this;
    const offset = cursor.at;
    if (cursor.take("*")) return [0, Infinity];
    if (cursor.take("+")) return [1, Infinity];
    if (cursor.take("?")) return [0, 1];
    const [, least, comma, most] = cursor.takeMatch(COUNTED_REPEAT) ?? [];
    const min = Number(least);
    if (min > LARGEST_COUNT || Number(most) > LARGEST_COUNT)
      cursor.fail(offset, `${cursor.quoteFrom(offset)} counts beyond ${LARGEST_COUNT}`);
    const max = most ? Number(most) : comma ? Infinity : min;
    if (max < min) cursor.fail(offset, `${cursor.quoteFrom(offset)} has its larger number first`);
    return [min, max];
  }

  private readGroup(): Node {
    const { cursor } = this;
    const { at: offset, options: outerOptions } = cursor;
    const opening = readOpening(cursor);
    if (opening.kind !== "opening") return opening;

    const { role, condition } = opening;
    const group: Group = { kind: "group", offset, end: offset, role, condition, branches: [] };
    if (opening.captures) {
      group.number = ++cursor.lastGroup;
      if (!this.groups.has(group.number)) this.groups.set(group.number, group);
      if (opening.name !== undefined) this.addName(opening.name, group.number, offset);
    }
    if (++this.depth > DEEPEST_NESTING)
      cursor.fail(offset, `groups are nested more than ${DEEPEST_NESTING} deep`);
    this.readBranches(group, opening.resetsNumbers ?? false);
    this.depth--;
    if (!cursor.take(")")) cursor.fail(offset, 'this "(" has no closing ")"');
    group.end = cursor.at;
    cursor.options = outerOptions;
    return group;
  }

  private addName(name: string, number: number, offset: number): void {
    const { cursor } = this;
    const earlier = this.nameOfGroup.get(number);
    if (earlier !== undefined && earlier !== name)
      cursor.fail(offset, `group ${number} is named both "${earlier}" and "${name}"`);
    if (!this.names.has(name)) this.names.set(name, number);
    else if (this.names.get(name) !== number && !cursor.options.sharedNames)
      cursor.fail(offset, `two groups are named "${name}"`);
    this.nameOfGroup.set(number, name);
  }
}
