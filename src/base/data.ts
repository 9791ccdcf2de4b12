/**
 * What a YAML source file holds. A mapping is a plain object, unless it has keys that an object would
 * reorder or turn into text: then it is a Map.
 */
export type Data = null | boolean | number | string | readonly Data[] | ReadonlyMap<Data, Data> | Fields;

export interface Fields {
  readonly [key: string]: Data;
}

export function isList(data: Data | undefined): data is readonly Data[] {
  return Array.isArray(data);
}

export function isFields(data: Data | undefined): data is Fields {
  return typeof data === "object" && data !== null && !Array.isArray(data) && !(data instanceof Map);
}

export function isMapping(data: Data | undefined): data is Fields | ReadonlyMap<Data, Data> {
  return typeof data === "object" && data !== null && !Array.isArray(data);
}

/** The entries of either kind of mapping, in the author's order, with the keys as text. */
export function entriesOf(mapping: Fields | ReadonlyMap<Data, Data>): [string, Data][] {
  return isFields(mapping)
    ? Object.entries(mapping)
    : [...mapping].map(([key, value]) => [String(key), value]);
}

/** The data with each Map as a plain object. JSON and schemas would take a Map for empty. */
export function withoutMaps(data: Data): Data {
  if (isList(data)) return data.map(withoutMaps);
  return isMapping(data)
    ? Object.fromEntries(entriesOf(data).map(([key, value]) => [key, withoutMaps(value)]))
    : data;
}

/**
 * JSON text that, unlike `JSON.stringify`, keeps the contents of Maps. A Map becomes `{"$map": [[key, value], ...]}`.
 */
export function encodeData(value: unknown): string {
  return JSON.stringify(value, (_, inner: unknown) => (inner instanceof Map ? { $map: [...inner] } : inner));
}

export function decodeData(json: string): Data {
  if (!json.includes('"$map"')) return JSON.parse(json) as Data;
  return JSON.parse(json, (_, inner: Data) =>
    isFields(inner) && isList(inner.$map) ? new Map(inner.$map as [Data, Data][]) : inner,
  ) as Data;
}

/** Looks up a key that an author chose. Inherited properties, such as "constructor", are not found. */
export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** A higher layer's data over a lower one's: mappings merge key by key, an empty value removes, all else replaces. */
export function overlayData(lower: Data | undefined, upper: Data): Data {
  if (!isMapping(lower) || !isMapping(upper)) return upper;
  const merged = new Map(entriesOf(lower));
  for (const [key, value] of entriesOf(upper)) {
    if (value === null) merged.delete(key);
    else merged.set(key, overlayData(merged.get(key), value));
  }
  return isFields(lower) && isFields(upper) ? Object.fromEntries(merged) : merged;
}
