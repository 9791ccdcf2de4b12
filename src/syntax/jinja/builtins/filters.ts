import { EvaluationError } from "../errors.ts";
import { type Method, nameTable } from "../python/functions.ts";
import { ENCODING_FILTERS } from "./encoding-filters.ts";
import { SCALAR_FILTERS } from "./scalar-filters.ts";
import { mapFilter, SEQUENCE_FILTERS } from "./sequence-filters.ts";

const FILTERS = nameTable<Method>({
  ...SCALAR_FILTERS,
  ...SEQUENCE_FILTERS,
  ...ENCODING_FILTERS,
  map: mapFilter(filterNamed),
});

export function filterNamed(name: string): Method {
  const filter = FILTERS.get(name);
  if (!filter) throw new EvaluationError(`unknown filter "${name}"`);
  return filter;
}
