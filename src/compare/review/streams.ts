import type { CompatFinding } from "../compat/finding.ts";
import type { Stream } from "../stream/model.ts";
import { assemble } from "./assemble.ts";
import { changesBetween, withoutItems } from "./changes.ts";
import type { Review } from "./result.ts";

export interface StreamsToReview extends Pick<Review, "base" | "head"> {
  readonly product: string;
  /** Absent if the product is new. */
  readonly before?: Stream;
  readonly after: Stream;
  /** What `compat` has found between the two, with the accepted breaks marked. */
  readonly findings: readonly CompatFinding[];
}

/** The review of two builds of one product. Without their sources, it knows no causes. */
export function reviewStreams({ base, head, product, before, after, findings }: StreamsToReview): Review {
  const changes = changesBetween(before ?? withoutItems(after), after);
  const outcome = { id: product, state: before ? "changed" : "added", changes, findings } as const;
  return assemble({ base, head, outcomes: [outcome], edits: [], accepted: [], isTouched: () => true });
}
