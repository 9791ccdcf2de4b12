import { ansibleGuard, bashGuard, type ConditionLanguage } from "../../model/applicability/conditions.ts";
import type { Fix } from "../../model/benchmark.ts";
import { FIX_LANGUAGE, placeholderPattern, type FixLanguage } from "../../model/languages.ts";
import type { Guards } from "../../model/resolved.ts";
import { nestable } from "../../syntax/shell/nesting.ts";
import type { YamlNode } from "../../syntax/yaml/index.ts";
import { guardTasks, writeTasks } from "./ansible.ts";
import { RATINGS, type FixSource } from "./fix-source.ts";

/** One variant's fix, and the conditions under which it is the one to run. A plain rule has one, without. */
export interface FixBranch {
  readonly fix?: FixSource;
  /** The tasks of an Ansible fix. */
  readonly tasks?: readonly YamlNode[];
  readonly conditions?: Readonly<Record<ConditionLanguage, string>>;
}

/** Joins the branches, and adds the conditions of the rule's platforms, where the language has conditions. */
export function finishFix(
  language: FixLanguage,
  branches: readonly FixBranch[],
  guards: Guards,
  ruleTags: readonly string[],
): Fix {
  const fixes = branches.flatMap(({ fix }) => fix ?? []);
  const attributes = severest(fixes.map((fix) => fix.attributes));
  const alike = areAlike(branches);
  let text = fixes[0]?.body ?? "";
  if (language === "bash") text = guardScript(alike ? text : chooseScript(branches), bashGuard(guards.bash));
  if (language === "ansible") {
    const guarded = (alike ? [{ tasks: branches[0]?.tasks }] : branches).flatMap(
      ({ tasks = [], conditions }: FixBranch) =>
        guardTasks(tasks, [...ansibleGuard(guards.ansible), ...(conditions ? [conditions.ansible] : [])]),
    );
    text = writeTasks(guarded, [...ruleTags, ...headerTags(attributes)]);
  }
  if (!text.endsWith("\n")) text += "\n";
  return { language, attributes, parts: splitAtPlaceholders(text, FIX_LANGUAGE[language].placeholder) };
}

function splitAtPlaceholders(text: string, placeholder: string | undefined): Fix["parts"] {
  if (!placeholder) return [text];
  // `split` puts what the group captures between the pieces of text.
  const pieces = text.split(placeholderPattern(placeholder));
  return pieces.map((piece, index) => (index % 2 === 0 ? piece : { variable: piece }));
}

export function areAlike(branches: readonly FixBranch[]): boolean {
  return branches.every(({ fix }) => fix?.body === branches[0]?.fix?.body);
}

/** A fix that chooses among variants gets the highest complexity and disruption of any, and reboots if any does. */
function severest(all: readonly Fix["attributes"][]): Fix["attributes"] {
  const attributes: Record<string, string> = {};
  const weight = (value = ""): number => [...RATINGS, "false", "true"].indexOf(value);
  for (const [key, value] of all.flatMap((each) => Object.entries(each))) {
    if (!(key in attributes) || weight(value) > weight(attributes[key])) attributes[key] = value;
  }
  return attributes;
}

function chooseScript(branches: readonly FixBranch[]): string {
  const arms = branches.map(({ fix, conditions }, index) => {
    const body = fix
      ? asCommands(fix.body.trim())
      : ">&2 echo 'This variant of the rule has no fix, nothing was done'";
    return `${index === 0 ? "if" : "elif"} ${conditions?.bash}; then\n\n${body}\n\n`;
  });
  return `${arms.join("")}fi`;
}

/** The script as a branch of an `if`. Bash allows none that holds only comments. */
function asCommands(script: string): string {
  return /^\s*(?!\\$)[^#\s]/m.test(script) ? nestable(script) : `${script}\n:`;
}

/** The body is not indented, which would break a here-document. Other tools look for this comment and this message. */
function guardScript(body: string, condition: string): string {
  const script = body.trim();
  if (!condition || !script) return body;
  return [
    "# Remediation is applicable only in certain platforms",
    `if ${condition}; then`,
    "",
    asCommands(script),
    "",
    "else",
    "    >&2 echo 'Remediation is not applicable, nothing was done'",
    "fi",
  ].join("\n");
}

function headerTags({ reboot, ...ratings }: Fix["attributes"]): string[] {
  const tags = Object.entries(ratings).map(([key, value]) => `${value}_${key}`);
  return reboot ? [...tags, reboot === "true" ? "reboot_required" : "no_reboot_needed"] : tags;
}
