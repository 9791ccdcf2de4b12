import { within } from "../../model/content.ts";
import { sourceIdOf, type PlacedRule } from "../../model/resolved.ts";
import type { SelectionEntry } from "../../model/selection-entry.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";
import type { Placement } from "./placement.ts";

/** What the name of a rule stands for in one product: a split rule's name stands for all its variants. */
export class RuleNames {
  readonly byId = new Map<string, PlacedRule>();
  readonly #ids = new Map<string, string[]>();
  readonly #treeRules: ReadonlySet<string>;

  constructor(reader: Reader, { treeRules }: Sources, { rules, families }: Placement) {
    this.#treeRules = treeRules;
    // A rule or a variant that cannot apply to the product can still be named, and stands for nothing.
    for (const { rule, mode } of families) {
      this.#ids.set(rule.id, []);
      if (mode !== "split") continue;
      for (const variant of rule.polymorphism?.variants ?? []) {
        const { id } = variant.rule;
        if (treeRules.has(id) || this.#ids.has(id)) {
          const message = `this variant would become the rule "${id}", and that id is taken`;
          reader.report(errorAt(placeOf(reader, within(variant.origin, "id")), "duplicate-id", message));
        }
        this.#ids.set(id, []);
      }
    }
    for (const rule of rules) {
      this.byId.set(rule.id, rule);
      this.#ids.set(rule.id, [rule.id]);
      if (rule.variant) this.#ids.get(sourceIdOf(rule))?.push(rule.id);
    }
  }

  /** Nothing, if the product knows no such name. */
  idsOf(name: string): readonly string[] | undefined {
    return this.#ids.get(name);
  }

  rulesOf(name: string): PlacedRule[] {
    return (this.idsOf(name) ?? []).flatMap((id) => this.byId.get(id) ?? []);
  }

  names(): Iterable<string> {
    return this.#ids.keys();
  }

  isInTree(name: string): boolean {
    return this.#treeRules.has(name) || this.#ids.has(name);
  }

  /** The same entries, each about one rule of the data stream. */
  expand(entries: readonly SelectionEntry[]): SelectionEntry[] {
    return entries.flatMap((entry): SelectionEntry | SelectionEntry[] => {
      const ids = "rule" in entry ? this.idsOf(entry.rule) : undefined;
      return ids && "rule" in entry ? ids.map((rule) => ({ ...entry, rule })) : entry;
    });
  }
}
