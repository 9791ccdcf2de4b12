/**
 * Go's text/template, as the Compliance Operator runs it on a fix.
 *
 * A result is always the operator's, byte for byte. What Go rejects is refused, and so is what this code cannot
 * reproduce exactly. In `go-template/`, text passes through `scan`, `parse` and `run`, as `Bytes` throughout.
 */
import { type Bytes, isUtf8, toBytes, toText } from "./go-template/bytes.ts";
import { Unexportable } from "./go-template/errors.ts";
import { pathEscape, queryUnescape } from "./go-template/escape.ts";
import { parse } from "./go-template/parse.ts";
import { run } from "./go-template/run.ts";
import { Variables } from "./go-template/values.ts";
import { budgetFor } from "./go-template/work.ts";

export { Unexportable };

/**
 * Fills a fix as the Compliance Operator does. `{{ URL-encoded text }}` is a file's content and a template of its
 * own: it is decoded, filled and encoded again. Then the whole text is filled.
 */
export function fillFix(text: string, lookup: (variable: string) => string | undefined): string {
  const candidates = text.match(/\{\{[^}]*\}\}/g);
  // The operator does not read such a text as a template, even if it holds a "{{".
  if (!candidates) return text;

  const variables = new Variables(lookup);
  const spendOnFiles = budgetFor(text.length);
  let withFiles = text;
  for (const candidate of candidates) {
    const content = fileContentOf(candidate);
    if (content === undefined) continue;
    const file = fill(content, variables);
    const encoded = pathEscape(file);
    withFiles = withFiles.replaceAll(candidate, () => {
      spendOnFiles(file.length);
      return encoded;
    });
  }
  const filled = fill(toBytes(withFiles), variables);
  if (!isUtf8(filled)) throw new Unexportable("its template prints bytes that are not UTF-8");
  return toText(filled);
}

/**
 * The operator takes a `{{ ... }}` for a file's content if URL decoding succeeds and changes it. So
 * `{{printf "%s" .x}}` is an action, while `{{printf "%02d" 1}}` and `{{print "a+b"}}` are contents.
 */
function fileContentOf(candidate: string): Bytes | undefined {
  // Go's white space differs from that of `trim()`, in U+0085 and U+FEFF.
  const [trimmed = ""] = /\P{White_Space}(?:.*\P{White_Space})?/su.exec(candidate.slice(2, -2)) ?? [];
  const encoded = toBytes(trimmed);
  const decoded = queryUnescape(encoded);
  return decoded === encoded ? undefined : decoded;
}

function fill(source: Bytes, variables: Variables): Bytes {
  const template = parse(source);
  // The operator holds back a fix that names an unknown `var_` anywhere, even in a branch that is not taken.
  for (const name of template.fieldNames) if (name.startsWith("var_")) variables.require(name);
  return run(template.body, variables, budgetFor(source.length));
}
