/** Jinja takes an undefined value for empty text or an empty list. These checks see where that reaches the output. */
import { pathKey } from "../builtins/sequence-filters.ts";
import type { CheckApplied, Scope } from "../compile/scope.ts";
import { itemsOf, Tuple, Undefined, type Keywords, type Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { Expression } from "../syntax/tree.ts";
import { isOptionalPiece, isTestedSomewhere } from "./intent.ts";
import { spell, startOf } from "./spelling.ts";

/** The filters that make text of their arguments, and of the items of their operand. */
const PRINTING_FILTERS = new Set(["format", "join", "replace", "string", "urlencode"]);
const DEFAULT_FILTERS = new Set<Value | undefined>(["default", "d"]);
/** The methods and functions that take an undefined argument without an error, and make text of it. */
const PRINTING_FUNCTIONS = new Set(["format", "name_to_platform"]);

export function noteUndefinedName(
  scope: Scope,
  source: TemplateSource,
  offset: number,
  name: string,
  value: Undefined,
): void {
  const { watch } = scope.run;
  watch.origins.set(value, {
    site: watch.site(source, offset),
    isOptional: () => isOptionalPiece(source, name),
    explain: () => ({
      subject: `"${name}" is undefined`,
      length: name.length,
      notes: [],
      mayDependOnProduct: true,
      unknown: { name, known: scope.names(), global: true },
    }),
  });
}

/** `value` is what looking up `key` in `holder` gave. It may be an undefined value that was stored there. */
export function noteMissingMember(
  scope: Scope,
  source: TemplateSource,
  node: Expression,
  { holder, key, value }: { holder: Value; key: Value; value: Undefined },
): void {
  const { watch } = scope.run;
  if (value.deliberate || watch.origins.has(value)) return;
  watch.origins.set(value, {
    site: watch.site(source, startOf(node)),
    isOptional() {
      const spelt = spell(node);
      return spelt !== undefined && isTestedSomewhere(source, spelt);
    },
    explain() {
      const spelt = spell(node);
      const known = holder instanceof Map ? [...holder.keys()].map(String) : [];
      return {
        subject: `${spelt ? `"${spelt}"` : "this value"} is undefined`,
        length: spelt?.length ?? 1,
        notes: [value.reason],
        mayDependOnProduct: true,
        unknown: typeof key === "string" ? { name: key, known, global: false } : undefined,
      };
    },
  });
}

/** The mistake is in the call that is being entered. */
export function noteMissingArgument({ run: { watch } }: Scope, value: Undefined, parameter: string): void {
  const { frame } = watch;
  if (!frame) return;
  watch.origins.set(value, {
    site: frame.site,
    explain: () => ({
      subject: `this call of "${frame.name}" lacks the argument "${parameter}"`,
      length: frame.name.length,
      notes: [],
    }),
  });
}

/** For a value that becomes text, with all that it holds. */
export function checkPrinted(scope: Scope, source: TemplateSource, offset: number, value: Value): void {
  if (typeof value !== "object" || value === null) return;
  if (value instanceof Undefined) return checkUsed(scope, source, offset, value);
  // A Set grows as it is iterated, and visits a list once however often it is held.
  const reached = new Set<Value>([value]);
  for (const item of reached) {
    if (item instanceof Undefined) checkUsed(scope, source, offset, item);
    const inner = item instanceof Map ? item.values() : item instanceof Tuple ? item.items : item;
    if (item instanceof Map || Array.isArray(inner))
      for (const each of inner as Iterable<Value>) if (typeof each === "object") reached.add(each);
  }
}

/** For a value that is iterated, or filtered. What it holds is only passed on. */
export function checkUsed(scope: Scope, source: TemplateSource, offset: number, value: Value): void {
  if (!(value instanceof Undefined) || value.deliberate) return;
  const { watch } = scope.run;
  const usedAt = watch.site(source, offset);
  const origin = watch.origins.get(value);
  if (origin?.isOptional?.()) return;
  const { subject, ...details } = origin?.explain() ?? {
    subject: "this value is undefined",
    length: 1,
    notes: [value.reason],
    mayDependOnProduct: true,
  };
  const site = origin?.site ?? usedAt;
  watch.add({
    ...details,
    kind: "undefined-name",
    message: `${subject}, so it is taken as empty`,
    site,
    usedAt,
  });
}

/** To compare an undefined name is a common way to test it. It is suspicious only if it is nearly a name that exists. */
export function checkCompared(scope: Scope, value: Value): void {
  const origin = value instanceof Undefined && !value.deliberate && scope.run.watch.origins.get(value);
  if (!origin) return;
  const { subject, ...details } = origin.explain();
  const message = `${subject}, so this comparison always comes out the same`;
  if (details.unknown)
    scope.run.watch.add({
      ...details,
      kind: "undefined-name",
      message,
      site: origin.site,
      onlyIfMisspelt: true,
    });
}

/** YAML gives `none` for a key without a value, and Jinja prints that as a word. */
export function notePrintedNone({ run: { watch } }: Scope, source: TemplateSource, offset: number): void {
  watch.add({
    kind: "undefined-name",
    message: 'this has no value, so it prints the word "None"',
    length: 1,
    notes: ['a YAML key that is left empty has no value; for empty text, write ""'],
    site: watch.site(source, offset),
    mayDependOnProduct: true,
  });
}

/** The check to run after a filter has succeeded. `default` needs none: it is how an author allows for such a value. */
export function filterCheck(name: string, source: TemplateSource, offset: number): CheckApplied | undefined {
  if (DEFAULT_FILTERS.has(name)) return undefined;
  if (name !== "map" && !PRINTING_FILTERS.has(name))
    return (scope, value) => checkUsed(scope, source, offset, value);
  return (scope, value, args, keywords) => {
    if (name === "map" && (args.length === 0 || DEFAULT_FILTERS.has(args[0])))
      return checkUsed(scope, source, offset, value);
    const attribute = name === "join" ? (args[1] ?? keywords?.get("attribute")) : undefined;
    if (typeof attribute === "string" && !(value instanceof Undefined))
      value = (itemsOf(value) ?? []).map(pathKey(attribute));
    else if (value instanceof Map && (name === "join" || name === "map")) value = [...value.keys()];
    checkPrinted(scope, source, offset, value);
    checkArguments(scope, source, offset, args, keywords);
  };
}

export function printsArguments(functionName: string): boolean {
  return PRINTING_FUNCTIONS.has(functionName);
}

export function checkArguments(
  scope: Scope,
  source: TemplateSource,
  offset: number,
  args: readonly Value[],
  keywords: Keywords,
): void {
  for (const value of args) checkPrinted(scope, source, offset, value);
  keywords?.forEach((value) => checkPrinted(scope, source, offset, value));
}
