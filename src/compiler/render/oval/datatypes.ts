// How the scanner compares values of each OVAL datatype.
import { own } from "../../../base/data.ts";
import { oneOf } from "./faults.ts";

const EQUALITY = ["equals", "not equal"];
const ORDER = [...EQUALITY, "greater than", "less than", "greater than or equal", "less than or equal"];
const OPERATIONS: Readonly<Record<string, readonly string[]>> = {
  binary: EQUALITY,
  boolean: EQUALITY,
  debian_evr_string: ORDER,
  evr_string: ORDER,
  fileset_revision: ORDER,
  float: ORDER,
  int: [...ORDER, "bitwise and", "bitwise or"],
  ios_version: ORDER,
  ipv4_address: [...ORDER, "subset of", "superset of"],
  ipv6_address: [...ORDER, "subset of", "superset of"],
  record: ["equals"],
  string: [...EQUALITY, "case insensitive equals", "case insensitive not equal", "pattern match"],
  version: ORDER,
};

export const PATTERN_MATCH = "pattern match";

/** Why values of the datatype cannot be compared in that way. Nothing, if they can. */
export function operationProblem(
  datatype: string,
  operation: string,
): { message: string; notes: string[] } | undefined {
  const allowed = own(OPERATIONS, datatype);
  if (!allowed || allowed.includes(operation)) return undefined;
  const fitting = ["int", "string", "ipv4_address"].find((other) => OPERATIONS[other]?.includes(operation));
  return {
    message: `"${operation}" cannot compare values of the datatype ${datatype}`,
    notes: [
      `it needs a datatype such as ${fitting}; ${datatype} allows ${oneOf(allowed.map((each) => `"${each}"`))}`,
    ],
  };
}

const OCTET = String.raw`(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4 = String.raw`${OCTET}(\.${OCTET}){3}`;

/** The scanner gives an error for other text, or takes it for false or for zero. It skips space before a number. */
const FORMS: Readonly<Record<string, { readonly what: string; readonly test: RegExp }>> = {
  binary: { what: "hexadecimal digits", test: /^[\da-f]*$/i },
  boolean: { what: '"true" or "false"', test: /^(true|false|0|1)$/ },
  float: { what: "a number", test: /^\s*[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|nan)$/i },
  int: { what: "a whole number", test: /^\s*[-+]?\d+$/ },
  ipv4_address: { what: "an IPv4 address", test: new RegExp(String.raw`^${IPV4}(/(\d+|${IPV4}))?$`) },
  ipv6_address: { what: "an IPv6 address", test: /^(?=.*:.*:)[\da-f:.]+(\/\d+)?$/i },
  version: { what: "a version that starts with a digit", test: /^\s*\d/ },
};

/** What the text would have to be, in words that can follow "must be". Nothing, if it is of the datatype. */
export function unmetForm(datatype: string, text: string): string | undefined {
  const form = own(FORMS, datatype);
  if (form && !form.test.test(text)) return form.what;
  const overflows =
    datatype === "int" && text.length > 18 && BigInt.asIntN(64, BigInt(text)) !== BigInt(text);
  return overflows ? "a number that fits in 64 bits" : undefined;
}
