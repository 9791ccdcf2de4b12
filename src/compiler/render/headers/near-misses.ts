import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { endOfLeadingComments } from "./data-spans.ts";

/** The keys of one kind of file's headers, each with its allowed values, if they are few. */
export type HeaderKeys = Readonly<Record<string, readonly string[] | undefined>>;

/** A comment that was probably meant as a header, and is none. */
export interface NearMiss {
  readonly key: string;
  readonly value: string;
  readonly offset: number;
  readonly length: number;
  readonly message: string;
  readonly notes: readonly string[];
}

/** A comment of a word, a `=` or `:`, and more; or of just two words. */
const COMMENT = /^([ \t]*)#+[ \t]*([A-Za-z][\w-]*)(?:[ \t]*([=:])|[ \t](?=\S+$))(.*)$/gm;

/** A quick test that spares most files the search. */
export function mayHaveNearMisses(textWithoutHeaders: string): boolean {
  return /#[ \t]*[A-Za-z][\w-]*(?:[ \t]*[=:]|[ \t]\S+$)/m.test(textWithoutHeaders);
}

/** `isOtherLine` tells the lines that are real headers or data, by their offsets. */
export function nearMissesIn(
  text: string,
  keys: HeaderKeys,
  isOtherLine: (offset: number) => boolean,
): NearMiss[] {
  const top = endOfLeadingComments(text);
  const names = Object.keys(keys);
  const misses: NearMiss[] = [];
  for (const match of text.matchAll(COMMENT)) {
    const [line, indent, written = "", separator, rest = ""] = match;
    const { index: offset } = match;
    // Further down, an indented comment is about the code around it.
    if (indent && offset >= top) continue;
    const key = names.includes(written) ? written : names.find((name) => isSlipOf(written, name));
    if (key === undefined) continue;

    // Prose may start with such a word too, as in "# Strategy: first stop the service".
    const value = rest.trim();
    const allowed = keys[key];
    const isTelling = allowed
      ? allowed.some((each) => isSlipOf(value, each))
      : value.startsWith("multi_platform_");
    const isMeant = separator === "=" || isTelling || (separator === ":" && written === key && !allowed);
    if (!isMeant || isOtherLine(offset)) continue;

    const isOnlyValueWrong = written === key && separator === "=" && !indent && value.includes("=");
    misses.push({
      key,
      value,
      offset,
      length: line.length,
      message: `this is not read as the header "${key}"`,
      notes: [isOnlyValueWrong ? 'its value cannot hold a "="' : `did you mean "# ${key} = ${value}"?`],
    });
  }
  return misses;
}
