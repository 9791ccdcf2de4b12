/** Text, or a reference, whose own parts spell the path that it refers to. */
export type Part = string | readonly Part[];

const TOKEN = /\\\\(?=\$\{|\})|\\\$\{|\\\}|\$\{|\}|[^\\$}]+|[^]/g;

/** Splits a string at its `${...}`, with reclass's escapes. Nothing, if one is empty or left open. */
export function parseReferences(text: string): Part[] | undefined {
  if (!text.includes("${")) return [text];
  const enclosing: Part[][] = [];
  let parts: Part[] = [];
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
      const idle = !outer && beforeBrace && token !== "\\${";
      parts.push(escapes && !idle ? token.slice(1) : token);
    }
  }
  return enclosing.length === 0 ? parts : undefined;
}
