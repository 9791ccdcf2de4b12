import type { BlobReader } from "../../base/git/blobs.ts";
import { plainBytes } from "../../base/text/decode.ts";
import type { ChangedFile } from "./commits.ts";

/** A version of a file, or undefined if the repository lacks it. */
type Content = Promise<Buffer | undefined>;

const NO_FILE: Content = Promise.resolve(Buffer.alloc(0));

/** When this many bytes have been read, the versions that were not used since the last such time are forgotten. */
const BYTES_PER_GENERATION = 24 * 2 ** 20;

/**
 * Reads files as they were before and after a change. It is fastest when given the changes in order, as it keeps the
 * latest versions, and one change starts from the version that an earlier one left.
 */
export class VersionReader {
  readonly #blobs: BlobReader;
  #recent = new Map<string, Content>();
  #older = new Map<string, Content>();
  #bytes = 0;

  constructor(blobs: BlobReader) {
    this.#blobs = blobs;
  }

  /** A file that did not exist is empty. Undefined if the repository lacks either version. */
  async read(file: Omit<ChangedFile, "path">): Promise<{ before: Buffer; after: Buffer } | undefined> {
    const [before, after] = await Promise.all([this.#content(file.before), this.#content(file.after)]);
    return before && after && { before, after };
  }

  #content(hash: string | undefined): Content {
    if (!hash) return NO_FILE;
    const content = this.#recent.get(hash) ?? this.#older.get(hash) ?? this.#fetch(hash);
    this.#recent.set(hash, content);
    return content;
  }

  async #fetch(hash: string): Content {
    const bytes = await this.#blobs.read(hash);
    this.#bytes += bytes?.length ?? 0;
    if (this.#bytes > BYTES_PER_GENERATION)
      [this.#older, this.#recent, this.#bytes] = [this.#recent, new Map(), 0];
    return bytes && plainBytes(bytes);
  }
}
