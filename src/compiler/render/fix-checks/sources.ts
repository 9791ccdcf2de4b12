/**
 * This folder finds the mistakes that would make a fix or a check by script fail, or do something else than it says.
 *
 * The checks of a source, in this file, return their findings instead of reporting them. The build also renders rules
 * and platforms whose fixes it does not ship, and only `rules.ts` knows which count.
 */
import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import type { ScriptCheck } from "../../../model/benchmark.ts";
import { FIX_LANGUAGE, isShell, type FixLanguage } from "../../../model/languages.ts";
import type { YamlNode } from "../../../syntax/yaml/index.ts";
import type { Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";
import type { FixSource } from "../fix-source.ts";
import { manifestWarnings, taskErrors } from "./documents.ts";
import { placeholderErrors, withoutPlaceholders, type PlaceholderRules } from "./placeholders.ts";
import { shellSyntaxErrors } from "./shell-syntax.ts";

const BASH_WORD = FIX_LANGUAGE.bash.placeholder;
const SHELL_INTERPRETER = /^#!.*[/ ](?:ba|da)?sh(?:\s|$)/;

/** `tasks` are those of an Ansible fix. */
export async function checkFix(
  reader: Reader,
  language: FixLanguage,
  fix: FixSource,
  tasks?: readonly YamlNode[],
): Promise<Diagnostic[]> {
  const { placeholder: word, extension } = FIX_LANGUAGE[language];
  const rules = {
    what: `a fix in ${language}`,
    word,
    advice: 'write "{{.NAME}}", which the Compliance Operator fills in',
  };
  if (isShell(language)) return checkShell(reader, bodyOf(fix), "this fix", rules);
  const errors = placeholderErrors(fix.source, rules);
  if (errors.length > 0) return errors;
  if (tasks) return taskErrors(fix.source, tasks);
  return extension === ".yml" ? manifestWarnings(fix.source, language) : [];
}

export async function checkScriptCheck(
  reader: Reader,
  source: Expansion,
  { script }: ScriptCheck,
): Promise<Diagnostic[]> {
  const rules = { what: "an SCE check", advice: 'pass the value with "# check-export = NAME=variable"' };
  if (!SHELL_INTERPRETER.test(script)) return placeholderErrors(source, rules);
  const asShipped = { ...source, text: script, placeOf: () => source.placeOf(0) };
  const [own, shipped] = await Promise.all([
    checkShell(reader, source, "this check", rules),
    shellSyntaxErrors(reader, asShipped, "this check inside the test of its environment"),
  ]);
  return own.length > 0 ? own : shipped;
}

export function checkUpgradeScript(reader: Reader, source: Expansion): Promise<Diagnostic[]> {
  return checkShell(reader, source, "this upgrade step", { what: "an upgrade step" });
}

export function checkUpgradeTasks(source: Expansion, tasks: readonly YamlNode[]): Diagnostic[] {
  const errors = placeholderErrors(source, { what: "an upgrade step" });
  return errors.length > 0 ? errors : taskErrors(source, tasks);
}

/** A guard goes on after the condition on the same line, so a comment at its end would swallow the rest. */
export async function checkCondition(reader: Reader, source: Expansion): Promise<Diagnostic[]> {
  const condition = source.text.trim();
  if (!condition) return [];
  const guard = { ...source, text: `if ${condition}; then :; fi`, placeOf: () => source.placeOf(0) };
  const [own, inGuard] = await Promise.all([
    checkShell(reader, source, "this condition", { what: "a bash_conditional", word: BASH_WORD }),
    shellSyntaxErrors(reader, withoutPlaceholders(guard, BASH_WORD), "this condition"),
  ]);
  if (own.length > 0) return own;
  const message = 'this condition cannot be followed by "; then"';
  const notes = ['it must end with a command, and not with a comment, a here-document or "&"'];
  return inGuard.map((found) => ({ ...found, message, notes: [...notes, ...source.placeOf(0).notes] }));
}

/** A wrong placeholder is often a syntax error too, which would only distract from it. */
async function checkShell(
  reader: Reader,
  source: Expansion,
  what: string,
  rules: PlaceholderRules,
): Promise<Diagnostic[]> {
  const errors = placeholderErrors(source, { ...rules, isShell: true });
  return errors.length > 0
    ? errors
    : shellSyntaxErrors(reader, withoutPlaceholders(source, rules.word), what);
}

/** The text that is shipped, which is the source without the lines of its headers. */
function bodyOf({ source, body }: FixSource): Expansion {
  const placeOf: Expansion["placeOf"] = (offset, length) => {
    const sourceLines = source.text.split("\n");
    const bodyLines = body.split("\n");
    const upToOffset = body.slice(0, offset).split("\n");
    let line = -1;
    for (const text of bodyLines.slice(0, upToOffset.length))
      line = Math.max(line, sourceLines.indexOf(text, line + 1));
    const lineStart = sourceLines.slice(0, line).reduce((sum, text) => sum + text.length + 1, 0);
    return source.placeOf(lineStart + (upToOffset.at(-1)?.length ?? 0), length);
  };
  return { file: source.file, text: body, placeOf };
}
