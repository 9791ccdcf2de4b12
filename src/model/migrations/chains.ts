/** Orders migrations of which one's new form is another's old form. */
import { isMapping } from "../../base/data.ts";
import { childAt, type Migration, stepsOf, typeOf } from "./migration.ts";
import { placeholdersOf } from "./reshape.ts";

/** Whether one migration writes at, above or below the place where another reads. */
function pathsOverlap(writer: Migration, reader: Migration): boolean {
  if (writer.kind !== reader.kind || writer.of !== reader.of) return false;
  const [written, read] = [stepsOf(writer, writer.to), stepsOf(reader, reader.from)];
  return written.every((step, index) => {
    const other = read[index] ?? step;
    return step === other || step === "*" || other === "*";
  });
}

/** Whether the new form of one migration may be the old form of another. */
function feeds(writer: Migration, reader: Migration): boolean {
  if (!pathsOverlap(writer, reader)) return false;
  const { type, keys = [] } = reader.when ?? {};
  const readType = keys.length > 0 ? "mapping" : type;
  const depth = stepsOf(writer, writer.to).length - stepsOf(reader, reader.from).length;
  // Writing below a place makes it a mapping, unless "*" stands for an item there.
  if (depth > 0)
    return readType === "list" ? stepsOf(writer, writer.to).at(-depth) === "*" : readType !== "string";

  const { becomes = "$old", when } = writer;
  const placeholders = placeholdersOf(becomes);
  const top = placeholders.find(({ path }) => path.length === 0);
  const oldType = when?.keys?.length ? "mapping" : when?.type;
  const writtenType = top ? (top.key === undefined ? oldType : undefined) : typeOf(becomes);
  if (depth < 0) return writtenType !== "string";
  if (readType && writtenType && readType !== writtenType) return false;
  const isGone = (key: string): boolean =>
    childAt(becomes, key) === undefined &&
    placeholders.some((placeholder) => (placeholder.key ?? key) === key);
  return !(isMapping(becomes) && keys.some(isGone));
}

/** Migrations each of which feeds the next, and the last the first. */
export function findCycle<M extends Migration>(migrations: readonly M[]): M[] | undefined {
  const cleared = new Set<M>();
  const search = (migration: M, path: readonly M[]): M[] | undefined => {
    if (path.includes(migration)) return path.slice(path.indexOf(migration));
    if (cleared.has(migration)) return undefined;
    for (const next of migrations) {
      const cycle = feeds(migration, next) ? search(next, [...path, migration]) : undefined;
      if (cycle) return cycle;
    }
    cleared.add(migration);
    return undefined;
  };
  return migrations.reduce<M[] | undefined>((found, first) => found ?? search(first, []), undefined);
}

/**
 * An order in which to apply each migration once. A migration comes after those that feed it, so that the oldest
 * form wins. It also comes after those that move an unrelated value away from its new key.
 */
export function inChainOrder<M extends Migration>(migrations: readonly M[]): M[] {
  const waiting = new Set(migrations);
  const ordered: M[] = [];
  for (;;) {
    const others = (migration: M): M[] => [...waiting].filter((other) => other !== migration);
    const ready = [...waiting].filter((next) => !others(next).some((other) => feeds(other, next)));
    const isClear = (next: M): boolean =>
      !others(next).some((other) => pathsOverlap(next, other) && !feeds(next, other));
    const next = ready.find(isClear) ?? ready[0] ?? [...waiting][0];
    if (!next) return ordered;
    ordered.push(next);
    waiting.delete(next);
  }
}
