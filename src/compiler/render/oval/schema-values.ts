import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { oneOf } from "./faults.ts";

/** What the schema allows as an attribute's value, or as an element's text. With no field, it allows anything. */
export interface ValueRule {
  readonly form?: keyof typeof FORMS;
  readonly min?: number;
  readonly max?: number;
  readonly oneOf?: readonly string[];
  readonly pattern?: string;
  readonly orEmpty?: boolean;
}

/** XML Schema ignores white space around a number or a boolean. */
const padded = (body: string): RegExp => new RegExp(`^[ \\t\\r\\n]*(?:${body})[ \\t\\r\\n]*$`);

// The validator lets a URI hold spaces and the like, which a program would escape, but holds it to the grammar.
const URI_CHARACTER = String.raw`(?:[^%:/?#[\]@]|%[\da-fA-F]{2})`;
const URI_SEGMENT = `(?:${URI_CHARACTER}|[:@])*`;
const URI_AUTHORITY = String.raw`//(?:(?:${URI_CHARACTER}|:)*@)?(?:\[[^\]]*\]|${URI_CHARACTER}*)(?::\d+)?`;
const URI_START = String.raw`(?:[a-zA-Z][a-zA-Z\d+.-]*:(?:${URI_AUTHORITY}|(?!//)${URI_SEGMENT})|${URI_AUTHORITY}|(?!//)(?:${URI_CHARACTER}|@)*)`;
const URI = String.raw`${URI_START}(?:/${URI_SEGMENT})*(?:\?(?:${URI_CHARACTER}|[:@/?])*)?(?:#(?:${URI_CHARACTER}|[:@/?[\]])*)?`;

const FORMS = {
  boolean: { what: '"true" or "false"', test: padded("true|false|0|1") },
  filled: { what: "some text", test: /[^]/ },
  float: { what: "a number", test: padded(String.raw`[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|NaN|-?INF`) },
  hex: { what: "pairs of hexadecimal digits", test: padded(String.raw`([\da-fA-F]{2})*`) },
  integer: { what: "a whole number", test: padded(String.raw`[-+]?\d+`) },
  uri: { what: "a URI", test: new RegExp(`^${URI}$`) },
};

const patterns = new Map<string, RegExp>();

function matchesWhole(pattern: string, value: string): boolean {
  const compiled = patterns.get(pattern) ?? new RegExp(`^(?:${pattern})$`);
  patterns.set(pattern, compiled);
  return compiled.test(value);
}

/** What the value would have to be, in words that can follow "must be". Nothing, if it is allowed. */
export function unmetRule(rule: ValueRule, value: string): { what: string; notes: string[] } | undefined {
  if (rule.orEmpty && value === "") return undefined;
  if (rule.oneOf) {
    if (rule.oneOf.includes(value)) return undefined;
    const choices = rule.oneOf.filter(Boolean);
    return { what: oneOf(choices.map((choice) => `"${choice}"`)), notes: didYouMean(value, choices) };
  }
  if (rule.pattern && !matchesWhole(rule.pattern, value))
    return { what: `text that matches ${rule.pattern}`, notes: [] };
  if (!rule.form) return undefined;
  const { what, test } = FORMS[rule.form];
  if (!test.test(rule.form === "uri" ? value.trim() : value)) return { what, notes: [] };
  if (rule.min !== undefined && Number(value) < rule.min) return { what: `at least ${rule.min}`, notes: [] };
  if (rule.max !== undefined && Number(value) > rule.max) return { what: `at most ${rule.max}`, notes: [] };
  return undefined;
}
