import { deserialize, serialize } from "node:v8";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

const CHUNK_BYTES = 1 << 18;
/** The fastest setting. It leaves an eighth, and costs about as much time as it saves in hashing and writing. */
const COMPRESSION = { chunkSize: CHUNK_BYTES, params: { [constants.BROTLI_PARAM_QUALITY]: 0 } };

/** A value as a cache file holds it, which is decoded only when it is needed. */
export type Packed<Value> = Buffer & { readonly unpacked?: Value };

export function pack<Value>(value: Value): Packed<Value> {
  return brotliCompressSync(serialize(value), COMPRESSION);
}

export function unpack<Value>(packed: Packed<Value>): Value {
  return deserialize(brotliDecompressSync(packed, { chunkSize: CHUNK_BYTES })) as Value;
}
