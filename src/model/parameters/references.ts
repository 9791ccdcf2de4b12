/** Text, or a reference, whose own parts spell the path that it refers to. */
export type StringPart = string | readonly StringPart[];

const TOKEN = /\\\\(?=\$\{|\})|\\\$\{|\\\}|\$\{|\}|[^\\$}]+|[^]/g;

/** Splits a string at its `${...}`, with reclass's escapes. Undefined if one is empty or is never closed. */
export function parseReferences(text: string): StringPart[] | undefined {
  if (!text.includes("${")) return [text];
  const enclosing: StringPart[][] = [];
  let parts: StringPart[] = [];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const outer = enclosing.at(-1);
    if (token === "${") {
      enclosing.push(parts);
      parts = [];
    } else if (token === "}" && outer) {
      if (parts.length === 0) return undefined;
      outer.push(parts);
      parts = outer;
      enclosing.pop();
    } else {
      // Outside a reference a closing brace means nothing, so a backslash before it escapes nothing.
      const escapes = token.length > 1 && token.startsWith("\\");
      const beforeBrace = token === "\\}" || text[index + token.length] === "}";
      const keepsBackslash = !outer && beforeBrace && token !== "\\${";
      parts.push(escapes && !keepsBackslash ? token.slice(1) : token);
    }
  }
  return enclosing.length === 0 ? parts : undefined;
}
