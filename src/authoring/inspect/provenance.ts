import { type Data, isFields, isList, own } from "../../base/data.ts";
import { entriesForProduct } from "../../compiler/load/product-names.ts";
import { type Origin, within } from "../../model/content.ts";
import { placeOf, readData } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Provenance } from "./report.ts";

/** A node that may give a value, and what to call it if it does. */
export interface Holder {
  readonly origin: Origin;
  readonly via?: string;
}

export function sourceAt(reader: Reader, origin: Origin, via?: string): Provenance {
  const { file, line } = placeOf(reader, origin, "key").location;
  return { file, line, via };
}

/** Where the first holder that has a key wrote it, perhaps as `key@product`. */
export function sourceOfKey(
  reader: Reader,
  holders: readonly Holder[],
  path: readonly string[],
  name: string,
): Provenance | undefined {
  for (const { origin, via } of holders) {
    const parent = within(origin, ...path);
    const data = dataAt(reader, parent);
    const key = isFields(data) ? entriesForProduct(reader, data).get(name)?.key : undefined;
    if (key === undefined) continue;
    const reasons = [via, key === name ? undefined : key].filter(Boolean);
    return sourceAt(reader, within(parent, key), reasons.join(", ") || undefined);
  }
  return undefined;
}

function dataAt(reader: Reader, origin: Origin): Data {
  let data = readData(reader, origin);
  for (const step of origin.path)
    data = (isList(data) ? data[Number(step)] : isFields(data) ? own(data, String(step)) : null) ?? null;
  return data;
}
