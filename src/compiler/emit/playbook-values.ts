/** Puts a profile's values into a playbook so that neither YAML nor Ansible's Jinja reads them as code. */
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { dumpNodes, Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";
import { doubleQuote } from "../../syntax/yaml/quoting.ts";
import type { PlaybookStep } from "./playbook-fix.ts";

const PLACEHOLDER = /\(ansible-populate ([^\s)]+)\)/g;
const HARMLESS = /^[\w.,:/@-]*$/;
const INSIDE_JINJA = /\{[{%](?!.*[}%]\})/s;
/** Their values are Jinja expressions, without any braces. */
const EXPRESSION_KEYS = ["when", "changed_when", "failed_when", "until", "that", "var"];

/**
 * Ansible evaluates text with braces, and turns text that looks like a list into one, unless it is `!unsafe`.
 * Other values go without the tag, which only Ansible's own YAML reader knows.
 */
export function inertValue(value: string): YamlNode {
  return /\{|^\[|^#jinja2/.test(value) ? new Verbatim(`!unsafe ${doubleQuote(value)}`) : value;
}

/** The `vars` of a play that reads these variables. */
export function inertValues(
  ids: readonly string[],
  values: ReadonlyMap<string, string>,
): Map<string, YamlNode> {
  return new Map(ids.map((id) => [id, inertValue(values.get(id) ?? "")]));
}

/** The YAML of a step, with each `(ansible-populate name)` replaced. */
export function textWithValues(step: PlaybookStep, values: ReadonlyMap<string, string>): string {
  return step.text.includes("(ansible-populate ") ? dumpNodes(tasksWithValues(step, values)) : step.text;
}

/** The tasks, with each `(ansible-populate name)` replaced. */
export function tasksWithValues(
  { rule, tasks }: Pick<PlaybookStep, "rule" | "tasks">,
  values: ReadonlyMap<string, string>,
): YamlNode[] {
  const fillText = (source: string, isExpression: boolean): string =>
    source.replace(PLACEHOLDER, (_, name: string, offset: number) => {
      const value = values.get(name) ?? "";
      if (HARMLESS.test(value)) return value;
      if (!isExpression && !INSIDE_JINJA.test(source.slice(0, offset))) return `{{ ${name} }}`;
      const message = `the Ansible fix of "${rule.id}" puts "${name}" where its value ${JSON.stringify(value)} would be read as code`;
      const notes = [`start the fix with "- (xccdf-var ${name})", and use ${name} as an Ansible variable`];
      throw new ContentError(error("ansible-value", message, startOf(rule.origin.file), notes));
    });
  const fill = (node: YamlNode, isExpression: boolean): YamlNode => {
    if (typeof node === "string") return fillText(node, isExpression);
    if (Array.isArray(node)) return node.map((item) => fill(item, isExpression));
    if (node instanceof Map) {
      return new Map(
        [...node].map(([key, value]): [string | Verbatim, YamlNode] =>
          typeof key === "string"
            ? [fillText(key, true), fill(value, EXPRESSION_KEYS.includes(key))]
            : [key, value],
        ),
      );
    }
    if (!node.text.startsWith("!unsafe ")) return new Verbatim(fillText(node.text, isExpression));
    const escaped = (_: string, name: string): string => doubleQuote(values.get(name) ?? "").slice(1, -1);
    return new Verbatim(node.text.replace(PLACEHOLDER, escaped));
  };
  return tasks.map((task) => fill(task, false));
}
