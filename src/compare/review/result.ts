// What a review finds. This is the JSON of `content review`, and all that its other formats are made from.
import type { Diagnostic } from "../../base/diagnostics/diagnostic.ts";
import type { CompatFinding } from "../compat/finding.ts";

export type ChangeState = "added" | "removed" | "changed";

/** What `head` is when uncommitted edits count. */
export const WORKING_TREE = "working tree";

export interface Review {
  /** The hash of the commit that the head is compared with. */
  readonly base: string;
  /** The hash of a commit, or `WORKING_TREE`. */
  readonly head: string;
  /** False if a break is not accepted, or a product could not be compared. */
  readonly ok: boolean;
  /** The ids of all products that were looked at. */
  readonly compared: readonly string[];
  /** True if the request named them, and the tree has others. */
  readonly narrowed?: boolean;
  /** Those that changed or failed, by id. */
  readonly products: readonly ProductReview[];
  /** The gravest first. */
  readonly breaks: readonly ReviewFinding[];
  /** What protects less than before and breaks nobody, such as a rule that has left a profile. */
  readonly losses: readonly ReviewFinding[];
  readonly tests: readonly RuleToTest[];
  /** Every file that differs between the two sides, by path. */
  readonly edits: readonly SourceEdit[];
}

export interface ProductReview {
  readonly id: string;
  readonly fullName: string;
  /** Of a product that is added or removed, every rule, profile and variable is too. A failed one lists none. */
  readonly state: ChangeState | "failed";
  /** Whether a file in the product's own folder was edited. */
  readonly touched: boolean;
  readonly rules: readonly RuleChange[];
  readonly profiles: readonly ProfileChange[];
  readonly variables: readonly ItemChange[];
  readonly groups: readonly ItemChange[];
  /** The benchmark's own fields: its platforms, its version, and the order of the rules that both sides have. */
  readonly benchmark: readonly (FieldChange & Partial<Pick<ItemChange, "causes">>)[];
  readonly failure?: { readonly side: "base" | "head"; readonly diagnostics: readonly Diagnostic[] };
}

export interface FieldChange {
  /** As `content diff` names it after the dot, such as `text`, `oval`, `bash` or `platform`. */
  readonly field: string;
  readonly state: ChangeState;
  /** Unified diff lines of the built form, which start with " ", "-", "+" or "@@". */
  readonly lines: readonly string[];
}

/** A rule, profile, variable or group, under its id without the XCCDF prefix. */
export interface ItemChange {
  readonly id: string;
  readonly state: ChangeState;
  /** The fields that differ. For an item that is added or removed, all that it has. */
  readonly fields: readonly string[];
  /** One for each of `fields`. None for an item that is added or removed. */
  readonly differences: readonly FieldChange[];
  /** The edits that reach it. */
  readonly causes: readonly Cause[];
}

export interface RuleChange extends ItemChange {
  readonly title: string;
  /** The profiles that select it. For a removed rule, those that did. */
  readonly profiles: readonly string[];
  /** The rules that it was renamed to or split into, or that otherwise take its place. */
  readonly successors?: readonly string[];
  /** The rule that it is a new name or a variant of, and the checks and fixes in which it differs from that. */
  readonly predecessor?: { readonly id: string; readonly edited: readonly string[] };
}

export interface ProfileChange extends ItemChange {
  /** The rules that it has come to select, and those that it no longer does. */
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

export interface Cause {
  /** That of one of the review's `edits`. */
  readonly file: string;
  /** The first edited line that bears on the item. It is a line of the head, unless the file is removed. */
  readonly line: number;
  /** The edited macros or properties in the file that the item uses. */
  readonly names?: readonly string[];
  /** True for a file in the rule's own folder. */
  readonly own?: boolean;
}

export interface SourceEdit {
  /** Relative to the tree's root. */
  readonly file: string;
  readonly state: ChangeState;
  /** Whether it is among the causes of a change, or has a rule tested. */
  readonly effective: boolean;
  /** Unified diff lines, with a line `@@ -1,2 +1,3 @@` before each hunk. None unless it is effective. */
  readonly lines: readonly string[];
}

/** A finding of `content compat`, once for all the products that have it. */
export interface ReviewFinding extends Omit<CompatFinding, "product"> {
  readonly products: readonly string[];
}

export interface RuleToTest {
  readonly rule: string;
  readonly products: readonly string[];
  readonly reasons: readonly ("check" | "fix" | "scenarios")[];
}
