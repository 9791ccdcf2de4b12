import { formatLocation, type Location } from "../../base/diagnostics/diagnostic.ts";
import type { CallFrame, Position } from "../../syntax/jinja/index.ts";
import type { Reader } from "../reader.ts";

export function withExcerpt(reader: Reader, { file, line, column }: Position): Location {
  return { file, line, column, excerpt: reader.text(file)?.split("\n", line)[line - 1] };
}

/** A note for each call, the innermost first. */
export function callNotes(calls: readonly CallFrame[]): string[] {
  return shortened(calls.toReversed().map((call) => `in "${call.macro}", called at ${formatLocation(call)}`));
}

/** Recursion makes a chain of calls too long to read. */
export function shortened(chain: readonly string[]): string[] {
  return chain.length > 8
    ? [...chain.slice(0, 4), `... ${chain.length - 6} more calls`, ...chain.slice(-2)]
    : [...chain];
}
