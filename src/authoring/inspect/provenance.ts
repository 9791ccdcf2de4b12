import { type Data, isFields, isList, own } from "../../base/data.ts";
import { entriesForProduct } from "../../compiler/load/product-names.ts";
import { type Origin, within } from "../../model/content.ts";
import { placeOf, readData } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Provenance } from "./report.ts";

/** A mapping that may hold a key, such as a variant or its rule. `via` names it in the report. */
export interface CandidateMapping {
  readonly origin: Origin;
  readonly via?: string;
}

export function provenanceAt(reader: Reader, origin: Origin, via?: string): Provenance {
  const { file, line } = placeOf(reader, origin, "key").location;
  return { file, line, via };
}

/** Where a key is written, perhaps as `key@product`, in the first of the mappings that has it. */
export function provenanceOfKey(
  reader: Reader,
  mappings: readonly CandidateMapping[],
  path: readonly string[],
  name: string,
): Provenance | undefined {
  for (const { origin, via } of mappings) {
    const parent = within(origin, ...path);
    const data = dataAt(reader, parent);
    const key = isFields(data) ? entriesForProduct(reader, data).get(name)?.key : undefined;
    if (key === undefined) continue;
    const reasons = [via, key === name ? undefined : key].filter(Boolean);
    return provenanceAt(reader, within(parent, key), reasons.join(", ") || undefined);
  }
  return undefined;
}

function dataAt(reader: Reader, origin: Origin): Data {
  let data = readData(reader, origin);
  for (const step of origin.path)
    data = (isList(data) ? data[Number(step)] : isFields(data) ? own(data, String(step)) : null) ?? null;
  return data;
}
