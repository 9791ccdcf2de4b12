import { inChainOrder } from "../../../model/migrations/chains.ts";
import type { Migration } from "../../../model/migrations/migration.ts";

export interface LaterKey {
  readonly key: string;
  /** Whether the value changed its shape on the way. */
  readonly reshaped: boolean;
}

/** Each place to which migrations move a dotted key, the latest last. Pass only migrations of one `kind` and `of`. */
export function laterKeys(migrations: readonly Migration[], start: string): LaterKey[] {
  const found: LaterKey[] = [];
  for (const { from, to, becomes } of inChainOrder(migrations)) {
    const { key, reshaped } = found.at(-1) ?? { key: start, reshaped: false };
    const [steps, pattern] = [key.split("."), from.split(".")];
    if (!pattern.every((step, index) => index < steps.length && ["*", steps[index]].includes(step))) continue;
    const wild = steps.filter((_, index) => pattern[index] === "*");
    const moved = to.split(".").map((step) => (step === "*" ? (wild.shift() ?? step) : step));
    found.push({
      key: [...moved, ...steps.slice(pattern.length)].join("."),
      reshaped: reshaped || becomes !== undefined,
    });
  }
  return found;
}
