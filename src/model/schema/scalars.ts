import * as v from "valibot";
import { entriesOf, isMapping, type Data } from "../../base/data.ts";
import { forbiddenCharacter } from "../../syntax/xml/fragment.ts";
import { isAnyUri } from "../../syntax/xml/uri.ts";
import { ID_PATTERN } from "../ids.ts";

/** The YAML reader makes a number only if it prints as it was written, so turning it back into text loses nothing. */
export const text = v.pipe(v.union([v.string(), v.number()], "expected text"), v.transform(String));

/** A YAML escape such as "\b" makes a character that XML cannot hold. */
export const fitsXml = v.check<string, v.ErrorMessage<v.CheckIssue<string>>>(
  (value) => forbiddenCharacter(value) === undefined,
  ({ input }) => `${forbiddenCharacter(input)?.message}; between double quotes, a backslash starts an escape`,
);

/** Text that goes into the data stream as it is. */
export const xmlText = v.pipe(text, fitsXml);

export const uri = v.pipe(
  xmlText,
  v.check(isAnyUri, ({ input }) => `"${input}" is no URI: look for a stray "%", "#", "[" or ":"`),
);

export const id = v.pipe(
  text,
  v.regex(ID_PATTERN, (issue) => `${issue.received} is not an id: use letters, digits, "_", "-" and "."`),
);

export const pattern = v.pipe(text, v.check(isRegularExpression, "expected a regular expression"));

function isRegularExpression(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const YES = ["true", "True", "TRUE", "yes", "Yes", "on"];
const NO = ["false", "False", "FALSE", "no", "No", "off"];

/** Booleans stay strings when read, as templates compare them with 'true'. Editors see real booleans. */
export const flag = v.pipe(
  v.union([v.boolean(), v.picklist([...YES, ...NO])], "expected true or false"),
  v.transform((value) => value === true || YES.includes(String(value))),
);

export const listOf = <Item extends v.GenericSchema>(
  item: Item,
): v.OptionalSchema<v.ArraySchema<Item, string>, []> => v.optional(v.array(item, "expected a list"), []);

export const textList = listOf(text);

/** Any YAML value, unchecked. */
export const data = v.custom<Data>(() => true);

/** A mapping with any keys, as entries in the author's order. */
export const entries = v.pipe(
  v.custom<Parameters<typeof entriesOf>[0]>((value) => isMapping(value as Data), "expected a mapping"),
  v.transform(entriesOf),
);

export const fields = v.pipe(
  entries,
  v.transform((pairs) => Object.fromEntries(pairs)),
);
