/** Finds text that is a tag but for a brace. Ansible's tags look just so, as do those of templates that a fix writes. */
import type { CheckText, Scope } from "../compile/scope.ts";
import type { TemplateSource } from "../source.ts";
import { NAME_PATTERN } from "../tag-code.ts";

const KEYWORD = "(?:end)?(?:if|for|set|macro|call|filter|with|raw)|elif|else|include|import";
/**
 * Jinja's usual delimiters, and ours with a brace missing from the opening one. `${#a[@]}` is the shell's. The groups
 * are the code of an expression and that of a statement.
 */
const NEAR_MISS = new RegExp(
  [
    String.raw`\{\{-?[ \t]*([A-Za-z_"'][^{}\n]*?)-?\}\}\}?`,
    String.raw`\{%[-+]?[ \t]*((?:${KEYWORD})\b[^{}\n]*?)-?%\}\}?`,
    String.raw`(?<!\$)\{#-?\s[^{}]*\s-?#\}\}?`,
  ].join("|"),
  "g",
);
const OPENING = /\{[{%#]/;
const ANSIBLE_VARIABLE = /^(?:item|groups|hostvars|vars|loop|omit|ansible_\w+)$/;
/** The first name that a tag reads, and the bracket after it if it is called. */
const FIRST_NAME = new RegExp(
  String.raw`^(?:(?:el)?if\s+(?:not\s+)?(?:["'][^"']*["']\s+(?:not\s+)?in\s+)?|for\s[^]*?\sin\s+)?(${NAME_PATTERN})(\()?`,
);

interface NearMiss {
  readonly offset: number;
  readonly written: string;
  readonly expression: string | undefined;
  readonly statement: string | undefined;
  readonly name: string | undefined;
  readonly isCall: boolean;
}

export function mayHaveNearMiss(text: string): boolean {
  return OPENING.test(text);
}

/** The check to run when the text between two tags is written, if some of it looks like a tag. */
export function nearMissCheck(source: TemplateSource, offset: number, text: string): CheckText | undefined {
  if (!mayHaveNearMiss(text)) return undefined;
  const misses: NearMiss[] = [];
  for (let match; (match = NEAR_MISS.exec(text));) {
    const [written, expression, statement] = match;
    const first = FIRST_NAME.exec(expression ?? statement ?? "");
    const isCall = first?.[2] !== undefined;
    misses.push({ offset: offset + match.index, written, expression, statement, name: first?.[1], isCall });
  }
  if (misses.length === 0) return undefined;
  const inAnsible = misses.filter(({ name }) => name && !ANSIBLE_VARIABLE.test(name));
  return (scope) => {
    for (const miss of scope.run.watch.watcher?.writesJinja ? inAnsible : misses)
      checkNearMiss(scope, source, miss);
  };
}

function checkNearMiss(scope: Scope, source: TemplateSource, miss: NearMiss): void {
  const { watch } = scope.run;
  const { watcher } = watch;
  if (!watcher) return;
  const { name, isCall, expression, statement } = miss;
  // Any tool might have a `{{ name }}`, but the other forms can only be Jinja.
  const isCertain = !watcher.writesJinja && (!expression || /^\{\{ .* \}\}\}$/.test(miss.written));
  if (!isCertain && !(name && (scope.hasSet(name) || watcher.supplies(name, isCall)))) return;
  const meant = expression
    ? `{{{ ${expression.trim()} }}}`
    : statement
      ? `{{% ${statement.trim()} %}}`
      : "{{# ... #}}";
  watch.add({
    kind: "unrendered-tag",
    message: "this has too few braces for a tag, and reaches the output as it is",
    site: watch.site(source, miss.offset),
    length: miss.written.length,
    notes: [
      `did you mean ${meant}?`,
      "if it is for another tool, put it between {{% raw %}} and {{% endraw %}}",
    ],
    shownBy: (output) => !watcher.writesJinja || !definesForAnsible(output, name ?? ""),
  });
}

/** True if these tasks may set a variable of this name for Ansible. */
function definesForAnsible(tasks: string, name: string): boolean {
  const setting = String.raw`(?:(?:register|_var):\s*["']?|\(xccdf-var\s+|\bfor\s[\w\s,]*?)\b${name}\b|\b${name}\s*(?::|=(?!=))`;
  return new RegExp(setting).test(tasks);
}
