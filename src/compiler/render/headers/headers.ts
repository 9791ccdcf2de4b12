/** The headers of fixes and SCE checks: comments of the form `# key = value`, anywhere in the file but in its data. */
import type { DiagnosticCode } from "../../../base/diagnostics/codes.ts";
import { warningAt, type Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";
import { coversProduct } from "../../load/product-names.ts";
import { checkNotCovered } from "./coverage.ts";
import { dataTest } from "./data-spans.ts";
import { mayHaveNearMisses, nearMissesIn, type HeaderKeys, type NearMiss } from "./near-misses.ts";

export interface HeaderFormat {
  readonly code: DiagnosticCode;
  readonly keys: HeaderKeys;
  /** Matches whole lines with their line ends, and captures a key and a value. A match without a key is only cut out. */
  readonly line: RegExp;
}

export interface Header {
  readonly key: string;
  readonly value: string;
  readonly offset: number;
  readonly length: number;
}

/** The headers of one file. Of two with the same key, the last counts. */
export class Headers {
  /** In the order of the text. */
  readonly all: readonly Header[];
  /** The text without them. */
  readonly body: string;
  readonly #byKey: ReadonlyMap<string, Header>;
  readonly #source: Expansion;
  readonly #format: HeaderFormat;
  readonly #isData: (offset: number) => boolean;

  constructor(source: Expansion, format: HeaderFormat) {
    this.#source = source;
    this.#format = format;
    this.#isData = dataTest(source);
    const all: Header[] = [];
    this.body = source.text.replace(format.line, (line, key: string | undefined, value = "", offset = 0) => {
      if (this.#isData(offset)) return line;
      if (key) all.push({ key, value: value.trim(), offset, length: line.trimEnd().length });
      return "";
    });
    this.all = all;
    this.#byKey = new Map(all.map((header) => [header.key, header]));
  }

  last(key: string): Header | undefined {
    return this.#byKey.get(key);
  }

  /** The comments that would have changed something, had they been headers. */
  nearMisses(): NearMiss[] {
    if (!mayHaveNearMisses(this.body)) return [];
    const offsets = new Set(this.all.map(({ offset }) => offset));
    const isOtherLine = (offset: number): boolean => offsets.has(offset) || this.#isData(offset);
    return nearMissesIn(this.#source.text, this.#format.keys, isOtherLine).filter(
      ({ key, value }) => this.last(key)?.value !== value,
    );
  }

  /**
   * Whether the file is for the product; without a `platform` header it is. Warns of the headers that have no effect,
   * as far as they matter to this product.
   */
  checkForProduct(reader: Reader): boolean {
    const platform = this.last("platform");
    const names = platform?.value.split(",") ?? [];
    const isCovered = !platform || coversProduct(reader, names);
    this.#checkRepeats(reader, isCovered);
    if (isCovered) {
      for (const { offset, length, message, notes } of this.nearMisses())
        reader.report(warningAt(this.#source.placeOf(offset, length), this.#format.code, message, notes));
    } else {
      const offset = platform.offset + platform.length - platform.value.length;
      checkNotCovered(reader, this.#source, { names, offset, matching: "whole" });
    }
    return isCovered;
  }

  #checkRepeats(reader: Reader, isCovered: boolean): void {
    if (this.#byKey.size === this.all.length) return;
    for (const header of this.all) {
      const { key, value } = header;
      const last = this.last(key) ?? header;
      if (value === last.value || value === "" || last.value === "") continue;
      // Macros write their own headers, so two lists of products matter only where they disagree.
      if (key === "platform" ? coversProduct(reader, value.split(",")) === isCovered : !isCovered) continue;
      const { line } = this.#source.placeOf(last.offset).location;
      const { location } = this.#source.placeOf(header.offset, header.length);
      const message = `this "${key}" header has no effect, as a later one replaces it`;
      const note = `"${value}" gives way to "${last.value}", from line ${line}`;
      reader.report(warningAt({ location, notes: [] }, this.#format.code, message, [note]));
    }
  }
}
