import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { dumpNodes, parseCheckedNodes, Verbatim, YamlError, type YamlNode } from "../../syntax/yaml/index.ts";
import { errorAt, type Expansion } from "../../tree/read/place.ts";
import { reportLosses } from "../../tree/read/yaml-losses.ts";
import { Reader } from "../../tree/reader.ts";

type Task = Extract<YamlNode, Map<unknown, unknown>>;

/** OpenSCAP finds the variables of a playbook by exactly this text. */
const VARIABLE_TASK =
  "- name: XCCDF Value $1 # promote to variable\n  set_fact:\n    $1: !!str (ansible-populate $1)\n  tags:\n    - always";

export function parseTasks(reader: Reader, source: Expansion): YamlNode[] {
  try {
    // Upstream reads a fix without its last line end, which shows in a block of text that ends the file.
    const { value: tasks, ...losses } = parseCheckedNodes(source.text.replace(/\n$/, ""));
    reportLosses(reader, source, losses);
    if (Array.isArray(tasks)) return tasks;
    if (tasks instanceof Verbatim && tasks.text === "") return [];
    throw new YamlError("an Ansible fix must be a list of tasks", source.text.search(/^[^#\n]/m));
  } catch (cause) {
    throw cause instanceof YamlError
      ? new ContentError(errorAt(source.placeOf(cause.offset), "yaml", cause.message))
      : cause;
  }
}

/** Makes each task depend on the conditions, and gathers the package facts first if any condition reads them. */
export function guardTasks(tasks: readonly YamlNode[], conditions: readonly string[]): YamlNode[] {
  const guarded = tasks.map((task) => {
    if (!(task instanceof Map)) return task;
    const own = listOf(task.get("when"));
    const when = [
      ...(task.has("package_facts")
        ? conditions.filter((condition) => !readsPackages(condition))
        : conditions),
      ...own,
    ];
    const copy = new Map(task);
    if (when.length === 0) copy.delete("when");
    else copy.set("when", when.length === 1 && when[0] ? when[0] : when);
    return copy;
  });
  const maps = guarded.filter((task) => task instanceof Map);
  const firstReader = maps.findIndex((task) => listOf(task.get("when")).some(readsPackages));
  if (firstReader < 0 || maps.slice(0, firstReader).some((task) => task.has("package_facts"))) return guarded;
  const gather: Task = new Map<string, YamlNode>([
    ["name", "Gather the package facts"],
    ["package_facts", new Map([["manager", "auto"]])],
  ]);
  return [gather, ...guarded];
}

export function writeTasks(tasks: readonly YamlNode[], tags: readonly string[]): string {
  const common = [...tags].sort();
  const tagged = tasks.map((task) => {
    if (!(task instanceof Map)) return task;
    const own = listOf(task.get("tags"));
    return new Map(task).set("tags", own.length === 0 ? common : [...own, ...common].sort(byText));
  });
  return dumpNodes(tagged).replace(/^- \(xccdf-var\s+(\S+)\)/gm, VARIABLE_TASK);
}

function readsPackages(condition: YamlNode): boolean {
  return typeof condition === "string" && condition.includes("ansible_facts.packages");
}

function listOf(node: YamlNode | undefined): YamlNode[] {
  if (node === undefined || node === "" || (node instanceof Verbatim && node.text === "")) return [];
  return Array.isArray(node) ? node : [node];
}

function byText(a: YamlNode, b: YamlNode): number {
  return a < b ? -1 : Number(a > b);
}
