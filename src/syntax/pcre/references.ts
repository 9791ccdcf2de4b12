/** The names and numbers by which one part of a pattern refers to a group. */
import type { Cursor } from "./cursor.ts";

const LONGEST_NAME = 32;
const WORD = /\w*/y;
const SIGNED_NUMBER = /([+-]?)(\d+)/y;

/** PCRE stops reading digits where one more might overflow a 32-bit integer. */
export const LARGEST_NUMBER = 2_147_483_639;

export const CLOSERS: Readonly<Record<string, string>> = { "<": ">", "'": "'", "{": "}" };

/** Reads a group's name and the `closer` after it. `start` is where the construct began. */
export function readName(cursor: Cursor, start: number, closer: string): string {
  const name = cursor.takeMatch(WORD)?.[0] ?? "";
  if (/^\d/.test(name)) cursor.fail(start, `the group name "${name}" starts with a digit`);
  if (!cursor.take(closer))
    cursor.fail(
      start,
      `expected "${closer}" after ${cursor.quoteFrom(start)}; a group name has only letters, digits and "_"`,
    );
  if (name.length > LONGEST_NAME)
    cursor.fail(start, `the group name "${name}" is longer than ${LONGEST_NAME} characters`);
  return name;
}

/** As `readName`, for the places where the name may not be empty. */
export function readRequiredName(cursor: Cursor, start: number, closer: string): string {
  return readName(cursor, start, closer) || cursor.fail(start, `${cursor.quoteFrom(start)} names no group`);
}

/** Reads a group's number, if one is next, and the `closer` after it. With a sign, it counts from here. */
export function readNumber(cursor: Cursor, start: number, closer: string): number | undefined {
  const match = cursor.takeMatch(SIGNED_NUMBER);
  if (!match) return undefined;
  if (!cursor.take(closer)) cursor.fail(start, `expected "${closer}" after ${cursor.quoteFrom(start)}`);
  const [sign, count] = [match[1], Number(match[2])];
  if (!sign) return count;
  const number = sign === "+" ? cursor.lastGroup + count : cursor.lastGroup + 1 - count;
  if (count === 0 || number <= 0) cursor.fail(start, `${cursor.quoteFrom(start)} refers to no group`);
  return number;
}
