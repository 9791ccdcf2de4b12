/** The mistakes that show only once the whole pattern has been read. */
import { PatternError } from "./cursor.ts";
import { Lengths } from "./lengths.ts";
import { groupOf, isAssertion, type Group, type Node, type Pattern, type Reference } from "./nodes.ts";

/** PCRE links the parts of a compiled pattern by offsets of two bytes. */
const LARGEST_SIZE = 65_536;

/** Where the walk is in one of the groups around a node. */
interface Enclosing {
  group: Group;
  branch: readonly Node[];
  index: number;
}

export function checkStructure(pattern: Pattern): void {
  const lengths = new Lengths(pattern);
  const path: Enclosing[] = [];

  function visit(node: Node): void {
    if (node.kind === "repeat") visit(node.item);
    else if (node.kind === "backReference") requireGroup(pattern, node.target, node.offset);
    else if (node.kind === "call") checkCall(node);
    else if (node.kind === "group") visitGroup(node);
  }

  function visitGroup(group: Group): void {
    if (group.role === "conditional") checkConditional(pattern, group);
    for (const branch of group.branches) {
      const here = { group, branch, index: 0 };
      path.push(here);
      for (const node of branch) {
        visit(node);
        here.index++;
      }
      path.pop();
      if (group.role === "lookbehind") requireFixed(lengths.ofBranch(branch));
    }
  }

  /** Inside a conditional group PCRE trusts the condition to end the recursion. */
  function checkCall(call: Reference): void {
    const called = requireGroup(pattern, call.target, call.offset);
    const from = path.findIndex(({ group }) => group === called);
    if (from < 0 || path.some(({ group }) => group.role === "conditional")) return;
    // PCRE loses its way in the later alternatives of an assertion, and lets the call pass.
    if (path.slice(from).some(({ group, branch }) => isAssertion(group) && branch !== group.branches[0]))
      return;
    const before = path.slice(from).flatMap(({ branch, index }) => branch.slice(0, index));
    if (before.every((node) => lengths.mayBeEmpty(node)))
      throw new PatternError(
        call.offset,
        "this recursion may never end, as no text need be matched before it",
      );
  }

  visitGroup(pattern.root);
  if (leastSize(pattern.root) >= LARGEST_SIZE)
    throw new PatternError(
      0,
      "the pattern compiles to more than 64 KB; each counted repeat of a group is a copy",
    );
}

function requireGroup(pattern: Pattern, target: number | string, offset: number): Group {
  const group = groupOf(pattern, target);
  if (group) return group;
  throw new PatternError(
    offset,
    `the pattern has no group ${typeof target === "number" ? target : `"${target}"`}`,
  );
}

function checkConditional(pattern: Pattern, { condition, branches, offset }: Group): void {
  const keyword = condition?.bare && !groupOf(pattern, condition.target) ? String(condition.target) : "";
  if (condition && !/^(?:R\d*|DEFINE)$/.test(keyword)) requireGroup(pattern, condition.target, offset);
  const assertion = condition ? undefined : branches[0]?.find((node) => node.kind !== "marker");
  if (assertion?.kind === "repeat")
    throw new PatternError(assertion.offset, "a condition cannot be repeated");
  if (keyword === "DEFINE" && branches.length > 1)
    throw new PatternError(offset, 'a "DEFINE" group cannot have alternatives');
  if (branches.length > 2) throw new PatternError(offset, "a conditional group has at most two alternatives");
}

function requireFixed(length: number | Node): void {
  if (typeof length === "number") return;
  const cause =
    length.kind === "group" ? "the alternatives of this inner group differ in length" : "this part may vary";
  throw new PatternError(length.offset, `a lookbehind must match a fixed number of characters, but ${cause}`);
}

/** A lower bound on the bytes of compiled code, so that no pattern that fits is refused. */
function leastSize(node: Node): number {
  switch (node.kind) {
    case "group": {
      let size = node.number ? 5 : 3;
      for (const branch of node.branches) size += branch.reduce((sum, item) => sum + leastSize(item), 3);
      return size;
    }
    case "repeat": {
      const { item, min, max } = node;
      const size = leastSize(item);
      if (item.kind === "call") return size * Math.max(min, 1);
      if (item.kind !== "group" || isAssertion(item)) return max === 0 ? 0 : size;
      if (max === Infinity || max === min) return size * Math.max(min, 1);
      // Each optional copy but the last is wrapped in a group of its own.
      return size * max + 7 * (max - min) - 6;
    }
    case "backReference":
    case "call":
      return 3;
    default:
      return node.size;
  }
}
