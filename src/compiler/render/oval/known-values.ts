// The values that an OVAL variable can take, as far as the build can tell them without a system to scan.
import type { OvalEntity, OvalValues } from "../../../model/benchmark.ts";
import type { Variable } from "../../../model/content.ts";
import type { OvalIndex } from "./entity-index.ts";

/** Where a piece of a value is written: in an entity, or as an option of the variable that is exported to it. */
export type ValueSource =
  | { readonly entity: OvalEntity; readonly offset: number }
  | { readonly entity: OvalEntity; readonly variable: Variable; readonly selector: string };

export interface KnownValue {
  /** With `GAP` for each piece that only the scanned system can tell. */
  readonly text: string;
  /** "escaped text" if every gap is filled by `<escape_regex>`, and so cannot break a pattern or mend one. */
  readonly gaps?: "text" | "escaped text";
  readonly sources: readonly ValueSource[];
}

export const GAP = "…";

/** Concatenation multiplies values and their length. What goes beyond these limits is not checked. */
const MAX_VALUES = 256;
const MAX_LENGTH = 20_000;
const MAX_DEPTH = 20;

const UNKNOWN: readonly KnownValue[] = [{ text: GAP, gaps: "text", sources: [] }];

export class KnownValues {
  readonly #index: OvalIndex;
  readonly #exportedTo: (entity: OvalEntity) => Variable | undefined;
  readonly #known = new Map<OvalEntity, readonly KnownValue[]>();

  constructor(index: OvalIndex, exportedTo: (entity: OvalEntity) => Variable | undefined) {
    this.#index = index;
    this.#exportedTo = exportedTo;
  }

  of(entity: OvalEntity | undefined, depth = 0): readonly KnownValue[] {
    if (!entity || depth > MAX_DEPTH) return UNKNOWN;
    const known = this.#known.get(entity);
    if (known) return known;
    // A variable that needs itself finds this.
    this.#known.set(entity, UNKNOWN);
    const values = entity.externalType ? this.#options(entity) : this.#evaluate(entity, entity.values, depth);
    this.#known.set(entity, values);
    return values;
  }

  #options(entity: OvalEntity): readonly KnownValue[] {
    const variable = this.#exportedTo(entity);
    if (!variable) return UNKNOWN;
    return variable.options.map(({ selector, value }) => ({
      text: value,
      sources: [{ entity, variable, selector }],
    }));
  }

  #evaluate(entity: OvalEntity, values: OvalValues | undefined, depth: number): readonly KnownValue[] {
    if (!values) return UNKNOWN;
    if ("unknown" in values) return [{ text: GAP, gaps: values.unknown, sources: [] }];
    if ("text" in values) return [{ text: values.text, sources: [{ entity, offset: values.offset }] }];
    if ("ref" in values) return this.of(this.#index.get(entity.refs[values.ref] ?? ""), depth + 1);
    const evaluate = (part: OvalValues): readonly KnownValue[] => this.#evaluate(entity, part, depth);
    if ("anyOf" in values) return [...new Set(values.anyOf.flatMap(evaluate))];
    return values.concat.map(evaluate).reduce(concatenate);
  }
}

function concatenate(starts: readonly KnownValue[], ends: readonly KnownValue[]): readonly KnownValue[] {
  const joined: KnownValue[] = [];
  for (const start of starts) {
    for (const end of ends) {
      if (joined.length === MAX_VALUES) return joined;
      if (start.text.length + end.text.length > MAX_LENGTH) return UNKNOWN;
      joined.push({
        text: start.text + end.text,
        gaps: start.gaps === "text" ? "text" : (end.gaps ?? start.gaps),
        sources: [...new Set([...start.sources, ...end.sources])],
      });
    }
  }
  return joined;
}
