// Takes out of a fix what a build adds from the rule around it: the guard that tests the rule's platforms, and the
// Ansible tags that repeat its id, severity and references. A data stream does not mark these, so they are known by
// the form that compiler/render/fix.ts gives them, as upstream's build does.
import { isDeepStrictEqual } from "node:util";
import { REFERENCE_TAGS } from "../../model/references.ts";
import { dumpNodes, parseNodes, Verbatim, YamlError, type YamlNode } from "../../syntax/yaml/index.ts";
import { shortName } from "./document.ts";
import type { Fix, Rule, Stream } from "./model.ts";

type Task = Extract<YamlNode, Map<unknown, unknown>>;

const GUARDED_SCRIPT =
  /^\s*# Remediation is applicable only in certain platforms\n.*?; then\n(.*)\nelse\n\s*>&2 echo 'Remediation is not applicable, nothing was done'\nfi\s*$/s;
const PACKAGE_FACTS_TASK = "Gather the package facts";

export function withoutGuard(fix: Fix, rule: Rule, stream: Stream): Fix {
  if (fix.language === "bash") return { ...fix, text: GUARDED_SCRIPT.exec(fix.text)?.[1] ?? fix.text };
  const holders = [...rule.ancestors.flatMap((id) => stream.groups.get(id) ?? []), rule];
  const platformCount = holders.filter(({ platforms }) => platforms.length > 0).length;
  return editTasks(fix, (all) => {
    const tasks = all.filter((task) => task.get("name") !== PACKAGE_FACTS_TASK);
    // The tasks that set variables are added last, and have no guard.
    const guarded = tasks.filter((task) => !textOf(task.get("name")).startsWith("XCCDF Value "));
    // Each platform puts at most one condition before the task's own, and the same one in every task.
    const guard = sharedStart(guarded.map((task) => listAt(task, "when"))).slice(0, platformCount);
    for (const task of guarded) task.set("when", listAt(task, "when").slice(guard.length));
    return tasks;
  });
}

/** The tags that the author of the fix wrote stay. */
export function withoutRuleTags(fix: Fix, { name, clusterId, severity, idents }: Rule): Fix {
  const names = [
    name,
    shortName(clusterId ?? name),
    `${severity}_severity`,
    ...idents.map(({ text }) => text),
  ];
  const isFromRule = (tag: string): boolean =>
    names.includes(tag) || Object.values(REFERENCE_TAGS).some((prefix) => tag.startsWith(`${prefix}-`));
  return editTasks(fix, (tasks) =>
    tasks.map((task) =>
      task.set(
        "tags",
        listAt(task, "tags").filter((tag) => !isFromRule(textOf(tag))),
      ),
    ),
  );
}

/** A fix that is not a list of Ansible tasks stays as it is. */
function editTasks(fix: Fix, edit: (tasks: Task[]) => Task[]): Fix {
  if (fix.language !== "ansible") return fix;
  try {
    const tasks = parseNodes(fix.text);
    if (!Array.isArray(tasks) || !tasks.every((task) => task instanceof Map)) return fix;
    // Tasks are copied, as a YAML alias makes one task appear twice.
    return { ...fix, text: dumpNodes(edit(tasks.map((task) => new Map(task)))) };
  } catch (cause) {
    if (cause instanceof YamlError) return fix;
    throw cause;
  }
}

/** Ansible takes one value for a list of one. */
function listAt(task: Task, key: string): YamlNode[] {
  const node = task.get(key) ?? [];
  return Array.isArray(node) ? node : [node];
}

function textOf(node: YamlNode | undefined): string {
  return typeof node === "string" ? node : node instanceof Verbatim ? node.text : "";
}

function sharedStart([first = [], ...others]: readonly YamlNode[][]): YamlNode[] {
  const end = first.findIndex((node, at) => others.some((list) => !isDeepStrictEqual(list[at], node)));
  return end < 0 ? first : first.slice(0, end);
}
