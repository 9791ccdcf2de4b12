import { EvaluationError } from "./errors.ts";

export const MAX_NESTING = 100;
const MAX_CALL_DEPTH = 200;
const MAX_STEPS = 1_000_000;
const MAX_CHARACTERS = 16_000_000;
const MAX_ITEMS = 1_000_000;

export function checkCharacters(count: number): void {
  if (count > MAX_CHARACTERS) throw new EvaluationError(`text is longer than ${MAX_CHARACTERS} characters`);
}

export function checkItems(count: number): void {
  if (count > MAX_ITEMS) throw new EvaluationError(`list has more than ${MAX_ITEMS} items`);
}

export function limitedText(text: string): string {
  checkCharacters(text.length);
  return text;
}

/** The work that one render may do. */
export class Budget {
  #steps = 0;
  #depth = 0;

  step(): void {
    if (++this.#steps > MAX_STEPS)
      throw new EvaluationError(`more than ${MAX_STEPS} loop iterations and calls`);
  }

  /** A failure ends the render, so only a call that succeeds needs its `leave`. */
  enter(): void {
    this.step();
    if (++this.#depth > MAX_CALL_DEPTH) {
      throw new EvaluationError(`macro calls and includes are nested more than ${MAX_CALL_DEPTH} deep`);
    }
  }

  leave(): void {
    this.#depth--;
  }
}
