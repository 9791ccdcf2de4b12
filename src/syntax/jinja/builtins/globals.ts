/** The functions that every template can call. */
import { EvaluationError } from "../errors.ts";
import { checkItems } from "../limits.ts";
import { updateDict } from "../python/collection-methods.ts";
import { bind, type Method, method, NativeFunction } from "../python/functions.ts";
import { join, repeat, str } from "../python/text.ts";
import { asInteger, asString, type Dict, Instance, iterate, type Value } from "../python/values.ts";
import { quoteUrl } from "./encoding-filters.ts";

/** The one object whose attributes a template may set, and so carry out of a loop. */
export class Namespace extends Instance {
  readonly type = "namespace";
  readonly attributes: Dict;

  constructor(attributes: Dict) {
    super();
    this.attributes = attributes;
  }

  attribute(name: string): Value | undefined {
    return this.attributes.get(name);
  }
}

function range(first: Value, second?: Value, third: Value = 1): Value {
  const [start, stop] = second === undefined ? [0, asInteger(first)] : [asInteger(first), asInteger(second)];
  const step = asInteger(third);
  if (step === 0) throw new EvaluationError("the step cannot be zero");
  const length = Math.max(Math.ceil((stop - start) / step), 0);
  checkItems(length);
  return Array.from({ length }, (_, index) => start + index * step);
}

function joiner(separator: Value = ", "): Value {
  let calls = 0;
  return new NativeFunction("joiner", () => (calls++ === 0 ? "" : separator));
}

function platformElements(names: Value): string {
  return typeof names === "string"
    ? `<platform>${names}</platform>`
    : join(iterate(names), "\n", platformElements);
}

/** "a.b" with the leaf "c: 1" becomes three lines of YAML, each indented further than the last. */
function expandYamlPath(path: Value, leaf: Value): string {
  const levels = asString(path).split(".");
  if (leaf !== "") levels.push(asString(leaf));
  return join([...levels.entries()], ":\n", ([depth, level]) => repeat("  ", depth + 1) + level);
}

function plain(signature: string, body: (...args: Value[]) => Value): Method<null> {
  return method(signature, (_, ...args) => body(...args));
}

const FUNCTIONS: Record<string, Method<null>> = {
  range: plain("start stop? step?", range),
  dict: (_, args, keywords) => updateDict(new Map(), args, keywords),
  namespace: (_, args, keywords) => new Namespace(updateDict(new Map(), args, keywords)),
  joiner: plain("sep?", joiner),

  // The rest are ComplianceAsCode's.
  url_encode: plain("source", (text) => quoteUrl(asString(text))),
  name_to_platform: plain("names", platformElements),
  expand_yaml_path: plain("path parameter", expandYamlPath),
};

/** Not bound like the others, so that the author's message arrives without a prefix. */
const raise = new NativeFunction("raise", (args, keywords) => {
  throw new EvaluationError(str(args[0] ?? keywords?.get("message") ?? "raise() was called"));
});

export const GLOBALS: ReadonlyMap<string, Value> = new Map([
  ...Object.entries(FUNCTIONS).map(([name, body]) => [name, bind(name, body, null)] as const),
  ["raise", raise],
]);
