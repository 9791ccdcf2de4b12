import type { Bytes } from "./bytes.ts";
import { refusal } from "./errors.ts";

export interface Token {
  readonly kind: (typeof TOKEN_PATTERNS)[number][0];
  readonly text: Bytes;
  /** Space matters: `$a.b` is one operand, `$a .b` two, and `"a""b"` a mistake. */
  readonly followsSpace: boolean;
}

/** One `{{ ... }}`. */
export interface Action {
  readonly source: Bytes;
  readonly tokens: readonly Token[];
}

const SPACE = " \t\r\n";
const OPENING = /\{\{(?:-[ \t\r\n])?/y;
/** With a trim mark, this takes the space after the action too. */
const CLOSING = /\}\}|[ \t\r\n]-\}\}[ \t\r\n]*/y;

/**
 * The first that matches counts. A name must not touch a "=", as Go rejects `$a=1`. Repeats of a group have a bound,
 * as millions of them overflow the stack.
 */
const TOKEN_PATTERNS = [
  ["string", /"(?:[^"\\\n]|\\[^\n]){0,500000}"|`[^`]*`/y],
  ["character", /'(?:[^'\\\n]|\\[^\n]){0,10}'/y],
  ["number", /(?:[+-]|\.?\d)(?:[\w.]|(?<=[eE])[+-]){0,500}/y],
  ["field", /\.\w+/y],
  ["variable", /\$\w*(?![\w=])/y],
  ["word", /\w+(?=[ \t\r\n.,|:()}])/y],
  ["sign", /:=|[=|(),.]/y],
] as const;

/** Cuts a template into its text and its actions. Comments are dropped, and trim marks are applied. */
export function* scan(source: Bytes): Generator<Bytes | Action> {
  let position = 0;
  const take = (pattern: RegExp): Bytes | undefined => {
    pattern.lastIndex = position;
    const taken = pattern.exec(source)?.[0];
    position += taken?.length ?? 0;
    return taken;
  };

  const readTokens = (start: number): Token[] => {
    const tokens: Token[] = [];
    let followsSpace = false;
    while (!take(CLOSING)) {
      if (position === source.length) throw refusal(source.slice(start), 'the "{{" is never closed');
      if (SPACE.includes(source.charAt(position))) {
        position++;
        followsSpace = true;
        continue;
      }
      const tokenStart = position;
      const [kind] = TOKEN_PATTERNS.find(([, pattern]) => take(pattern)) ?? [];
      if (!kind) throw refusal(roughActionAt(source, start), `cannot read ${take(/[^ \t\r\n]{1,20}/y)}`);
      tokens.push({ kind, text: source.slice(tokenStart, position), followsSpace });
      followsSpace = false;
    }
    return tokens;
  };

  for (let start = source.indexOf("{{"); start >= 0; start = source.indexOf("{{", position)) {
    const text = source.slice(position, start);
    position = start;
    yield take(OPENING) === "{{" ? text : withoutEndingSpace(text);
    if (source.startsWith("/*", position)) {
      if (!take(/\/\*.*?\*\//sy) || !take(CLOSING))
        throw refusal(roughActionAt(source, start), 'a comment must end with "*/}}" or "*/ -}}"');
    } else {
      const tokens = readTokens(start);
      yield { source: withoutEndingSpace(source.slice(start, position)), tokens };
    }
  }
  yield source.slice(position);
}

/** `trimEnd()` would also take the byte A0, which can be part of a character. */
function withoutEndingSpace(text: Bytes): Bytes {
  let end = text.length;
  while (end > 0 && SPACE.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

/** An action that cannot be read, for a message. */
function roughActionAt(source: Bytes, start: number): Bytes {
  const end = source.indexOf("}}", start);
  return source.slice(start, end < 0 ? undefined : end + 2);
}
