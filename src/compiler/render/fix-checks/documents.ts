// Checks the shape of the fixes that are YAML.
import { warning, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { locateYaml, parseNodes, YamlError, type YamlNode } from "../../../syntax/yaml/index.ts";
import { errorAt, type Expansion } from "../../../tree/read/place.ts";

/** Keys of a task that only say how or when its module runs. */
const TASK_KEYWORD =
  /^(name|when|tags|register|vars|args|environment|notify|until|retries|delay|check_mode|no_log|ignore_errors|(become|loop|with)(_\w+)?|(changed|failed)_when)$/;

/** Ansible refuses a whole playbook for one task that is no mapping, or that has nothing to run. */
export function taskErrors(source: Expansion, tasks: readonly YamlNode[]): Diagnostic[] {
  const check = (task: YamlNode, path: readonly (string | number)[]): Diagnostic[] => {
    const fail = (message: string, at = path): Diagnostic[] => [
      errorAt(source.placeOf(locateYaml(source.text, at)?.value.start ?? 0), "ansible-task", message),
    ];
    // A variable's task is a string until it is written. One that is misplaced is reported as a placeholder.
    if (typeof task === "string" && /^\(xccdf-var\s+\S+\)$/.test(task)) return [];
    if (!(task instanceof Map))
      return fail("an Ansible task must be a mapping, with a module as one of its keys");
    if ([...task.keys()].every((key) => typeof key === "string" && TASK_KEYWORD.test(key)))
      return fail("this Ansible task names no module");
    return ["block", "rescue", "always"].flatMap((key) => {
      const inner = task.get(key);
      if (Array.isArray(inner)) return inner.flatMap((each, index) => check(each, [...path, key, index]));
      // Ansible takes a key with no value for an empty list.
      const isMisshapen = inner instanceof Map || typeof inner === "string";
      return isMisshapen ? fail(`"${key}" must be a list of tasks`, [...path, key]) : [];
    });
  };
  return tasks.flatMap((task, index) => check(task, [index]));
}

/**
 * Kubernetes and Ignition fixes are Go templates of YAML documents. No scanner reads them, so one that does not parse
 * spoils nothing else, and is a warning.
 */
export function manifestWarnings(source: Expansion, language: string): Diagnostic[] {
  // What such an action yields depends on the values, and may be any part of the structure.
  if (/\{\{-|\{\{\s*(if|range|with|end)[\s}]|^\s*\{\{/m.test(source.text)) return [];
  const text = source.text.replace(/\{\{[^}]*\}\}/g, ({ length }) => "x".repeat(length));
  let start = 0;
  for (const document of text.split(/^(?=---(?:\s|$))/m)) {
    try {
      parseNodes(document);
    } catch (cause) {
      if (!(cause instanceof YamlError)) throw cause;
      const { location, notes } = source.placeOf(start + cause.offset);
      return [warning("yaml", `this ${language} fix is not YAML: ${cause.message}`, location, notes)];
    }
    start += document.length;
  }
  return [];
}
