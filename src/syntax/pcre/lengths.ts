/** How much text a part of a pattern matches, judged as cautiously as PCRE judges it. */
import { groupOf, isAssertion, type Group, type Node, type Pattern } from "./nodes.ts";

/** Bounds the depth of the stack. A longer chain of calls counts as one that matches a fixed amount of text. */
const DEEPEST_CALLS = 1000;

export class Lengths {
  private readonly pattern: Pattern;
  private readonly fixed = new Map<Group, number | Node>();
  private readonly empty = new Map<Group, boolean>();
  private depth = 0;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
  }

  /** The number of characters that `nodes` always match, or the node that makes it vary. */
  ofBranch(nodes: readonly Node[]): number | Node {
    let sum = 0;
    for (const node of nodes) {
      if (node.kind === "accept") break;
      const length = this.of(node);
      if (typeof length !== "number") return length;
      sum += length;
    }
    return sum;
  }

  private of(node: Node): number | Node {
    switch (node.kind) {
      case "character":
        return node.count ?? 1;
      case "marker":
      case "accept":
        return 0;
      case "group":
        return isAssertion(node) ? 0 : this.ofGroup(node);
      case "call": {
        const group = groupOf(this.pattern, node.target);
        const outside = group && (node.offset < group.offset || node.offset >= group.end);
        const length = outside && this.ofGroup(group);
        return typeof length === "number" ? length : node;
      }
      case "repeat": {
        const { item, min, max } = node;
        if (isAssertion(item)) return min > 0 ? 0 : node;
        if (item.kind === "group" && item.condition?.target === "DEFINE") return this.of(item);
        // PCRE drops a single item that is repeated zero times, but keeps a group, which others may call.
        if (max === 0) return item.kind === "group" || item.kind === "call" ? node : 0;
        // With an exact count, PCRE takes `\R`, `\X` and `\C` for one character each.
        if (min === max && min > 1 && (item.kind === "characters" || item.kind === "byte")) return min;
        const length = min === max ? this.of(item) : node;
        return typeof length === "number" ? length * min : length;
      }
      default:
        return node;
    }
  }

  private ofGroup(group: Group): number | Node {
    const known = this.fixed.get(group);
    if (known !== undefined) return known;
    if (this.depth > DEEPEST_CALLS) return 0;
    // A group that is met again while it is being measured calls itself, and so has no fixed length.
    this.fixed.set(group, group);
    this.depth++;
    const lengths = group.branches.map((branch) => this.ofBranch(branch));
    this.depth--;
    const varying = lengths.find((length) => typeof length !== "number");
    const length = varying ?? (new Set(lengths).size === 1 ? (lengths[0] ?? 0) : group);
    this.fixed.set(group, length);
    return length;
  }

  /** True if `node` may match no text. */
  mayBeEmpty(node: Node): boolean {
    switch (node.kind) {
      case "character":
      case "characters":
      case "byte":
        return false;
      case "repeat":
        if (node.min === 0) return true;
        // PCRE does not look into a conditional group that is repeated without limit.
        if (node.max === Infinity && node.item.kind === "group" && node.item.role === "conditional")
          return false;
        return this.mayBeEmpty(node.item);
      case "group":
        return isAssertion(node) || this.groupMayBeEmpty(node);
      case "call": {
        const group = groupOf(this.pattern, node.target);
        return !group || group.offset > node.offset || this.groupMayBeEmpty(group);
      }
      default:
        return true;
    }
  }

  private groupMayBeEmpty(group: Group): boolean {
    if (group.role === "conditional" && group.branches.length === 1) return true;
    const known = this.empty.get(group);
    if (known !== undefined) return known;
    this.empty.set(group, true);
    const empty = group.branches.some((branch) => branch.every((node) => this.mayBeEmpty(node)));
    this.empty.set(group, empty);
    return empty;
  }
}
