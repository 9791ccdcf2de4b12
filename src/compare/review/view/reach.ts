// Says in few words which products something holds for.
import { count } from "../../../base/diagnostics/format.ts";
import type { Review } from "../result.ts";
import type { Phrase } from "./entry.ts";

/** Up to this many products are simply named. */
const FEW = 6;
/** Of a longer list, a short view shows this many. */
const SHOWN = 16;

export function productList(ids: readonly string[], { compared }: Review, shown = SHOWN): Phrase {
  const listed = new Set(ids);
  const [names, others] = [compared.filter((id) => listed.has(id)), compared.filter((id) => !listed.has(id))];
  if (names.length <= FEW) return [{ names }];
  if (others.length === 0) return [`all ${count(names.length, "product")}`];
  if (others.length <= FEW && others.length < names.length / 2)
    return [`${count(names.length, "product")} (all but `, { names: others }, ")"];
  return [`${count(names.length, "product")} (`, { names, shown }, ")"];
}

/** Tells apart the products whose own files were not edited, as the author may not have had those in mind. */
export function reachOf(ids: readonly string[], review: Review, shown = SHOWN): Phrase {
  const edited = new Set(review.products.filter(({ touched }) => touched).map(({ id }) => id));
  const [touched, untouched] = [ids.filter((id) => edited.has(id)), ids.filter((id) => !edited.has(id))];
  if (ids.length === 0 || (review.compared.length === 1 && untouched.length === 0)) return [];
  if (untouched.length === 0) return ["in ", ...productList(touched, review, shown)];
  const reached = [...productList(untouched, review, shown), ", whose own files were not touched"];
  if (touched.length === 0) return ["in ", ...reached];
  return ["in ", ...productList(touched, review, shown), "; also reaches ", ...reached];
}
