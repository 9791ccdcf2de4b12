/** Turns the plan of a playbook into the tasks and defaults of a role, whose user can override any default. */
import type { BuiltRule } from "../../model/benchmark.ts";
import { sourceIdOf } from "../../model/resolved.ts";
import { STIG_TAG_PREFIX } from "../../model/upstream/ansible.ts";
import { parseNodes, Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";
import { rescued, SUMMARY_TASK } from "../emit/independent-fixes.ts";
import { GATHER, setFactTask, type PlaybookPlan } from "../emit/playbook-plan.ts";
import { listOf, namesSet, SPECIAL_TAGS, tagsOf, withNested } from "../emit/playbook-task.ts";
import { inertValues, tasksWithValues } from "../emit/playbook-values.ts";

export interface RoleTasks {
  readonly tasks: readonly YamlNode[];
  /** The profile's values, then the switches. */
  readonly defaults: ReadonlyMap<string, YamlNode>;
}

/** Names that mean something else in a condition: words of Jinja and Python, and Ansible's own variables and facts. */
const RESERVED = new RegExp(
  "^(\\d.*|ansible_.*|true|false|none|True|False|None|and|or|not|in|is|if|else|as|assert|async|await|break|class|" +
    "continue|def|del|elif|except|finally|for|from|global|import|lambda|nonlocal|pass|raise|return|try|while|with|" +
    "yield|environment|group_names|groups|hostvars|item|lookup|omit|packages|query|range|role_name|services|vars)$",
);

export function roleTasksOf(role: string, plan: PlaybookPlan, areIndependent: boolean): RoleTasks {
  const { values, variables, upgrades, items } = plan;
  const steps = items.flatMap((item) => (typeof item !== "string" && "rule" in item ? item : []));
  const ruleIds = new Set(steps.flatMap(({ rule }) => [rule.id, sourceIdOf(rule)]));
  // What a fix overwrites is restored from a copy, as the role's user may have chosen another value than the profile.
  const restored = new Set(
    items.flatMap((item) => (typeof item !== "string" && "restore" in item ? item.restore : [])),
  );
  const copyOf = (id: string): string => `_${role}_${id}`;
  const parsed = (text: string): YamlNode[] => listOf(parseNodes(text));

  const parts: { tasks: YamlNode[]; rule?: BuiltRule }[] = [
    {
      tasks: [...restored].flatMap((id) => parsed(setFactTask(`Remember ${id}`, copyOf(id), `{{ ${id} }}`))),
    },
    { tasks: upgrades.flatMap(parsed) },
    ...items.map((item) => {
      if (typeof item === "string") return { tasks: parsed(GATHER[item]) };
      if ("rule" in item) return { tasks: tasksWithValues(item, values), rule: item.rule };
      return {
        tasks: parsed(setFactTask(`Restore ${item.restore}`, item.restore, `{{ ${copyOf(item.restore)} }}`)),
      };
    }),
  ];
  const tasks = parts.flatMap((part) => part.tasks);

  const taken = new Set([...values.keys(), ...tasks.flatMap(withNested).flatMap(namesSet)]);
  const switchesOf = (task: YamlNode): string[] => {
    const tags = tagsOf(task).filter((tag) => ruleIds.has(tag) || hasSwitch(tag));
    return [...new Set(tags.map((tag) => nameOfSwitch(tag, taken)))].sort();
  };
  const switches = [...new Set(tasks.flatMap(switchesOf))].sort();
  const switched = parts.flatMap(({ tasks, rule }) => {
    const own = tasks.map((task) => dependingOn(switchesOf(task), task));
    return rule && areIndependent ? [rescued(rule, own)] : own;
  });
  return {
    tasks: areIndependent ? [...switched, SUMMARY_TASK] : switched,
    defaults: new Map<string, YamlNode>([
      ...inertValues([...variables, ...restored], values),
      ...switches.map((name) => [name, new Verbatim("true")] as const),
    ]),
  };
}

/** Tags with a hyphen are references, and of those only STIG ids get a switch. */
function hasSwitch(tag: string): boolean {
  return tag.startsWith(STIG_TAG_PREFIX) || (!tag.includes("-") && !SPECIAL_TAGS.includes(tag));
}

/** A switch that shared its name with a value or a task's result would spoil that, or be turned off by it. */
function nameOfSwitch(tag: string, taken: ReadonlySet<string>): string {
  let name = tag.replace(/\W/g, "_");
  while (taken.has(name) || RESERVED.test(name)) name = `apply_${name}`;
  return name;
}

/** The switches come first: the task's own conditions may read results that a skipped task has not made. */
function dependingOn(switches: readonly string[], task: YamlNode): YamlNode {
  if (switches.length === 0 || !(task instanceof Map)) return task;
  return new Map(task).set("when", [
    ...switches.map((name) => `${name} | bool`),
    ...listOf(task.get("when")),
  ]);
}
