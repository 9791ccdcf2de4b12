import { type Bytes, toText } from "./bytes.ts";

/** Why a fix cannot be exported. The message completes "skipped RULE: ...". */
export class Unexportable extends Error {}

/** Why an action fails, from code that does not know which action it works for. `inAction` adds that. */
export class ActionError extends Error {}

const MAX_QUOTED = 80;

/** Does work for the action that is written as `source`, and names the action if that fails. */
export function inAction<Result>(source: Bytes, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof ActionError ? refusal(source, cause.message) : cause;
  }
}

export function refusal(source: Bytes, reason: Bytes): Unexportable {
  const quoted = source.length > MAX_QUOTED ? `${source.slice(0, MAX_QUOTED)}...` : source;
  return new Unexportable(toText(`its template fails at ${quoted}: ${reason}`).replace(/\s+/g, " "));
}
