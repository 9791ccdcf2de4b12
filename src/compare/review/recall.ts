import { unpack } from "../../compiler/cache/packed.ts";
import { NO_CHANGES } from "./changes.ts";
import type { ProductOutcome } from "./outcome.ts";
import { changedInputs, readRecord, type BaseRecord } from "./record.ts";
import { changesWithinRules } from "./rule-edits.ts";
import type { Sides } from "./sides.ts";

/** A product's outcome, if the record of its base is enough to tell it without building the head. */
export async function recall(
  sides: Sides,
  id: string,
  record: BaseRecord,
): Promise<ProductOutcome | undefined> {
  const { inputs, outline } = unpack(record.summary);
  const changed = changedInputs(inputs, sides.head.files);
  // The base's commit does not fix all that it reads: a layer may lie outside the repository.
  if (changedInputs(changed, sides.base.files).reads.length > 0) return undefined;
  if (changed.reads.some((read) => sides.head.lacking.has(read))) return undefined;
  const rules =
    changed.reads.length === 0
      ? []
      : await changesWithinRules(sides, record, { known: inputs.reads, changed: changed.reads });
  if (rules) return { id, state: "changed", outline, changes: { ...NO_CHANGES, rules }, findings: [] };

  const packed = readRecord(sides.plan, "head", id);
  const last = packed && unpack(packed);
  return last && changedInputs(last.inputs, sides.head.files).reads.length === 0 ? last.outcome : undefined;
}
