// The entries about products as a whole.
import { count, formatDiagnostic } from "../../../base/diagnostics/format.ts";
import type { ProductReview, Review } from "../result.ts";
import { causeDetails } from "./causes.ts";
import type { Detail, Entry } from "./entry.ts";
import { nameOfField } from "./field-names.ts";
import { distinct, groupBy } from "./folding.ts";
import { productList, reachOf } from "./reach.ts";
import { mergeItems } from "./variants.ts";

/** Products that fail with the same diagnostics share an entry. */
export function failureEntries(review: Review): Entry[] {
  const failed = review.products.filter(({ state }) => state === "failed");
  const keyOf = ({ failure }: ProductReview): string =>
    JSON.stringify([failure?.side, failure?.diagnostics.map(({ message, location }) => [message, location])]);
  return groupBy(failed, keyOf).map((same) => {
    const { failure } = same[0];
    const products = same.map(({ id }) => id);
    const errorsFirst = (failure?.diagnostics ?? []).toSorted(
      (a, b) => Number(b.severity === "error") - Number(a.severity === "error"),
    );
    return {
      label: { text: "failed", tone: "bad" },
      heading: [
        ...productList(products, review, 40),
        failure ? ` at the ${failure.side}` : "",
        ", and so not compared",
      ],
      details: errorsFirst.map((diagnostic) => ({
        text: [],
        verbatim: formatDiagnostic(diagnostic).split("\n"),
        series: { one: "diagnostic", many: "diagnostics" },
      })),
      products,
      kinds: ["failure"],
    };
  });
}

/** A product that comes or goes is one entry, and its items are in no other. */
export function wholeProductEntries({ products }: Review): Entry[] {
  return products.flatMap(({ id, fullName, state, rules, profiles, variables, groups }): Entry[] => {
    if (state !== "added" && state !== "removed") return [];
    const details = Object.entries({ profile: profiles, rule: rules, variable: variables, group: groups })
      .filter(([, items]) => items.length > 0)
      .map(([noun, items]) => ({
        text: [`${count(items.length, noun)}: `, { names: items.map(({ id }) => id) }],
      }));
    return [
      {
        label: { text: state, tone: state === "added" ? "good" : "bad" },
        heading: [{ code: id }, `: ${fullName}`],
        details,
        products: [id],
        profiles: profiles.map(({ id }) => id),
        kinds: [state],
      },
    ];
  });
}

export function benchmarkEntries(products: readonly ProductReview[], review: Review): Entry[] {
  const merged = mergeItems(products, ({ benchmark }) =>
    benchmark.map((change) => ({
      id: change.field,
      state: "changed",
      fields: [change.field],
      differences: [change],
      causes: change.causes ?? [],
    })),
  );
  const edits = new Map(review.edits.map((edit) => [edit.file, edit]));
  const series = { one: "variant", many: "variants" };
  return merged.map(({ id, products, variants, causes }) => ({
    label: { text: "changed", tone: "plain" },
    heading: [id === "structure" ? "version, or order of the rules" : nameOfField(id)],
    scope: reachOf(products, review),
    details: [
      ...variants.map((variant): Detail => ({
        text: variants.length > 1 ? ["in ", ...productList(variant.products, review)] : [],
        diff: variant.lines,
        series,
      })),
      ...causeDetails(causes, edits),
    ],
    products,
    kinds: ["benchmark"],
  }));
}

/** Accounts for every product that was looked at. */
export function productTally(review: Review): Entry[] {
  if (review.compared.length < 2 || review.products.length === 0) return [];
  const stateOf = ({ state, touched }: ProductReview): string => {
    if (state !== "changed") return state;
    return touched ? "changed, with edits to own files" : "changed, though own files were not touched";
  };
  const states = new Map(review.products.map((product) => [product.id, stateOf(product)]));
  const ids = distinct([...states.keys(), ...review.compared]);
  return groupBy(ids, (id) => states.get(id) ?? "").map((names) => ({
    heading: [`${names.length} ${states.get(names[0]) ?? "unchanged"}: `, { names, shown: 40 }],
    details: [],
    products: names,
  }));
}
