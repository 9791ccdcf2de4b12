import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";

/** The item whose id the user gave. If there is none, the error suggests others. */
export function pickById<T extends { readonly id: string }>(
  kind: string,
  id: string,
  known: readonly T[],
): T {
  const found = known.find((each) => each.id === id);
  if (found) return found;
  const ids = known.map((each) => each.id);
  const listing = ids.length > 0 && ids.length <= 40 ? [`there are: ${ids.join(", ")}`] : [];
  throw new UsageError(`no ${kind} "${id}"`, [...didYouMean(id, ids), ...listing]);
}
