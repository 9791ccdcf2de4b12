import type { Cursor } from "./cursor.ts";
import { CORE_TAG, dereference, type Alias, type SyntaxNode } from "./syntax-tree.ts";
import { readTag, spellTag, type TagHandles } from "./tags.ts";

export const MAX_DEPTH = 200;
export const TOO_DEEP = `lists and mappings are nested more than ${MAX_DEPTH} deep`;

/** How much the aliases of a document may add to it, counting one for each node and each character. */
const MAX_EXPANSION = 2_000_000;

const NAME = /[&*]([-\w]+)(?=[ \t\n?:,\]}%@`]|$)/y;

interface NodeProperty {
  readonly name: string;
  readonly start: number;
}

/** YAML calls the anchor (`&name`) and the tag (`!name`) of a node its "properties". */
export interface NodeProperties {
  readonly anchor?: NodeProperty;
  readonly tag?: NodeProperty;
}

/** Reads the anchors and tags of one document, and the aliases that refer to its anchors. */
export class PropertyReader {
  private readonly cursor: Cursor;
  private readonly handles: TagHandles;
  /** An anchor has no node until the whole of it is read, so no tree can contain itself. */
  private readonly anchors = new Map<string, Alias["target"] | undefined>();
  private expansion = 0;

  constructor(cursor: Cursor, handles: TagHandles) {
    this.cursor = cursor;
    this.handles = handles;
  }

  /** Reads the properties at the cursor, if any. In a block it stops at the end of the line. */
  read(): NodeProperties | undefined {
    const { cursor } = this;
    let properties: NodeProperties | undefined;
    while (cursor.char === "&" || cursor.char === "!") {
      const start = cursor.offset;
      if (cursor.char === "&")
        properties = this.join(properties, { anchor: { name: this.readAnchor(), start } });
      else properties = this.join(properties, { tag: { name: readTag(cursor, this.handles), start } });
      if (cursor.indented && !cursor.inFlow) break;
    }
    return properties;
  }

  join(first: NodeProperties | undefined, second: NodeProperties | undefined): NodeProperties | undefined {
    if (!first || !second) return first ?? second;
    if (first.anchor && second.anchor)
      this.cursor.fail("a value can have only one anchor", second.anchor.start);
    if (first.tag && second.tag) this.cursor.fail("a value can have only one tag", second.tag.start);
    return { ...first, ...second };
  }

  apply(properties: NodeProperties | undefined, node: SyntaxNode): SyntaxNode {
    if (properties === undefined) return node;
    if (node.kind === "alias") this.cursor.fail("an alias cannot have an anchor or a tag", node.start);
    const tagged = properties.tag ? this.withTag(node, properties.tag) : node;
    if (properties.anchor) this.anchors.set(properties.anchor.name, tagged);
    return tagged;
  }

  readAlias(depth: number): Alias {
    const start = this.cursor.offset;
    const name = this.readName("an alias");
    const target = this.anchors.get(name);
    if (target === undefined) {
      const problem = this.anchors.has(name) ? "is inside the value it refers to" : "has no anchor before it";
      this.cursor.fail(`the alias "*${name}" ${problem}`, start);
    }
    this.checkExpansion(target, depth, start);
    return { kind: "alias", target, start, end: this.cursor.previousEnd };
  }

  private readAnchor(): string {
    const start = this.cursor.offset;
    const name = this.readName("an anchor");
    if (this.anchors.has(name)) this.cursor.fail(`the anchor "&${name}" is already defined`, start);
    this.anchors.set(name, undefined);
    return name;
  }

  private readName(what: string): string {
    const { cursor } = this;
    const name =
      cursor.match(NAME)?.[1] ??
      cursor.fail(`"${cursor.char}" starts ${what}, and this is not a valid one: if it is text, quote it`);
    cursor.advance(cursor.offset + 1 + name.length);
    return name;
  }

  private withTag(node: Alias["target"], { name, start }: NodeProperty): Alias["target"] {
    if (name === "!") this.cursor.slips.push({ kind: "lone-tag", start, end: start + 1 });
    else if (name.startsWith("!"))
      this.cursor.slips.push({ kind: "local-tag", tag: name, start, end: start + name.length });
    if (node.kind === "scalar") {
      if (name !== "!") return { ...node, tag: name, tagStart: start };
      // libyaml takes a lone "!" to mean "type this by its spelling", provided that something is written.
      return node.start === node.end ? { ...node, plain: false } : { ...node, tag: name, plain: true };
    }
    if (name === "!" || name === CORE_TAG + (node.kind === "mapping" ? "map" : "seq")) return node;
    const what = node.kind === "mapping" ? "mapping" : "list";
    return this.cursor.fail(`the tag "${spellTag(name)}" is not supported on a ${what}`, start);
  }

  /** Checks the limits on size and depth as if `node` were written out in place of the alias at `offset`. */
  private checkExpansion(node: Alias["target"], depth: number, offset: number): void {
    this.expansion += node.kind === "scalar" ? 1 + node.text.length : 1;
    if (this.expansion > MAX_EXPANSION) this.cursor.fail("aliases expand to too much data", offset);
    if (node.kind === "scalar") return;
    if (depth >= MAX_DEPTH) this.cursor.fail(TOO_DEEP, offset);
    const children =
      node.kind === "sequence" ? node.items : node.pairs.flatMap(({ key, value }) => [key, value]);
    for (const child of children) this.checkExpansion(dereference(child), depth + 1, offset);
  }
}
