import { type Data, entriesOf, isFields, isList } from "../../base/data.ts";
import { inChainOrder } from "./chains.ts";
import type { Migration, Path } from "./migration.ts";
import { placeholdersOf } from "./reshape.ts";
import { correspondingPath } from "./values.ts";

const REFERENCE = /(?<!\\)\$\{([^${}]+)\}/g;

/**
 * The data with each `${a:b}` leading to where that parameter is today. A reference does not show the shape of
 * what it means, so a migration with `when` leaves it alone.
 */
export function migrateReferences(
  migrations: readonly Migration[],
  data: Data,
  onUse?: (migration: Migration, path: Path) => void,
): Data {
  const moves = inChainOrder(migrations.filter(({ kind, when }) => kind === "parameter" && !when));
  const visit = (value: Data, path: Path): Data => {
    if (isList(value)) return value.map((item, index) => visit(item, [...path, index]));
    if (isFields(value))
      return Object.fromEntries(entriesOf(value).map(([key, item]) => [key, visit(item, [...path, key])]));
    if (typeof value !== "string") return value;
    return value.replace(REFERENCE, (_, written: string) => {
      let target: Path = written.split(":");
      for (const migration of moves) {
        const moved = movedBy(migration, target);
        if (moved) onUse?.(migration, path);
        target = moved ?? target;
      }
      return `\${${target.join(":")}}`;
    });
  };
  return moves.length > 0 ? visit(data, []) : data;
}

function movedBy({ from, to, becomes = "$old" }: Migration, target: Path): Path | undefined {
  const pattern = from.split(".");
  const placeholder = placeholdersOf(becomes).find(({ key }) => key === undefined);
  const matches = pattern.every(
    (step, index) => index < target.length && (step === "*" || step === target[index]),
  );
  if (!placeholder || !matches) return undefined;
  return [
    ...correspondingPath(target, pattern, to.split(".")),
    ...placeholder.path,
    ...target.slice(pattern.length),
  ];
}
