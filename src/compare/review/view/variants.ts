// Brings together what the products say about one rule, profile, variable or group, and finds which share a change.
import { followsReferences } from "../reference-tags.ts";
import type { Cause, ChangeState, FieldChange, ItemChange, ProductReview, RuleChange } from "../result.ts";
import { isEdit } from "./diff-lines.ts";
import { ANSIBLE_TAGS, byWeight } from "./field-names.ts";
import { distinct, groupBy, type Several } from "./folding.ts";

export interface MergedItem {
  readonly id: string;
  readonly title?: string;
  readonly products: readonly string[];
  readonly profiles: readonly string[];
  /** The products that gain the whole item, and those that lose it. */
  readonly addedTo: readonly string[];
  readonly removedFrom: readonly string[];
  /** The fields that it has where it is added. */
  readonly addedFields: readonly string[];
  /** The weightiest field first, and for each field the variant that most products have. */
  readonly variants: readonly Variant[];
  readonly causes: readonly Cause[];
  readonly successors: readonly string[];
  readonly predecessor?: RuleChange["predecessor"];
}

/** One way in which a field changed. The lines are those of the first product. */
export interface Variant extends FieldChange {
  readonly products: readonly string[];
}

type Item = ItemChange & Partial<Pick<RuleChange, "title" | "profiles" | "successors" | "predecessor">>;

interface ProductChange {
  readonly product: ProductReview;
  readonly change: FieldChange;
}

export function mergeItems(
  products: readonly ProductReview[],
  itemsOf: (product: ProductReview) => readonly Item[],
): MergedItem[] {
  const all = products.flatMap((product) => itemsOf(product).map((item) => ({ product, item })));
  return groupBy(all, ({ item }) => item.id).map((same) => {
    const having = (state: ChangeState): typeof all => same.filter(({ item }) => item.state === state);
    const predecessors = same.flatMap(({ item }) => item.predecessor ?? []);
    const changes = same.flatMap(({ product, item }) => newsOf(item).map((change) => ({ product, change })));
    return {
      id: same[0].item.id,
      title: same[0].item.title,
      products: same.map(({ product }) => product.id),
      profiles: distinct(same.flatMap(({ item }) => item.profiles ?? [])).sort(),
      addedTo: having("added").map(({ product }) => product.id),
      removedFrom: having("removed").map(({ product }) => product.id),
      addedFields: distinct(having("added").flatMap(({ item }) => item.fields)).sort(byWeight),
      variants: groupBy(changes, ({ change }) => change.field)
        .flatMap(variantsOf)
        .sort((a, b) => byWeight(a.field, b.field) || b.products.length - a.products.length),
      causes: mergeCauses(same.flatMap(({ item }) => item.causes)),
      successors: distinct(same.flatMap(({ item }) => item.successors ?? [])),
      predecessor: predecessors[0] && {
        id: predecessors[0].id,
        edited: distinct(predecessors.flatMap(({ edited }) => edited)),
      },
    };
  });
}

/** Sets aside what merely follows from another change. */
function newsOf({ differences }: Item): FieldChange[] {
  return (
    differences
      // The condition of a Bash fix comes and goes with the fix.
      .filter(({ field, state }) => field !== "bash-guard" || state === "changed")
      .map((change) => (followsReferences(change, differences) ? { ...change, field: ANSIBLE_TAGS } : change))
  );
}

/** One for each file, the item's own files first. */
export function mergeCauses(causes: readonly Cause[]): Cause[] {
  return groupBy(causes, ({ file }) => file)
    .map((same) => ({
      ...same[0],
      line: same.reduce((least, { line }) => Math.min(least, line), Infinity),
      names: distinct(same.flatMap(({ names = [] }) => names)).sort(),
    }))
    .sort((a, b) => Number(b.own ?? false) - Number(a.own ?? false) || (a.file < b.file ? -1 : 1));
}

/** What changed, without its context. A field that comes or goes as a whole is one change, whatever it holds. */
export function essenceOf({ state, lines }: FieldChange): string {
  return state === "changed" ? lines.filter(isEdit).join("\n") : state;
}

export function withoutCces(text: string): string {
  return text.replace(/\bCCE-\d+-\d\b/g, "CCE");
}

function variantsOf(changes: readonly ProductChange[]): Variant[] {
  // Equal lines are grouped first. Otherwise a line that names one product in all of them would set that one apart.
  const equal = groupBy(changes, ({ change }) => essenceOf(change));
  return groupBy(equal, anonymous).map((alike) => ({
    ...alike[0][0].change,
    products: alike.flat().map(({ product }) => product.id),
  }));
}

/** The change, without what merely names the products that have it. */
function anonymous(same: Several<ProductChange>): string {
  const names = same.flatMap(({ product }) => [product.fullName, product.id]).filter((name) => name !== "");
  return names.reduce((text, name) => text.replaceAll(name, "\0"), withoutCces(essenceOf(same[0].change)));
}
