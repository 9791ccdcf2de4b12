import type { Benchmark } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { dumpNodes, parseNodes, type YamlNode } from "../../syntax/yaml/index.ts";
import { NEEDS_ESCAPE } from "../../syntax/yaml/quoting.ts";
import { hasIndependentFixes, rescued, SUMMARY_TASK } from "./independent-fixes.ts";
import type { OutputFile } from "./output-file.ts";
import { GATHER, planPlaybooks, setFactTask, type PlannedItem, type PlaybookPlan } from "./playbook-plan.ts";
import { listOf } from "./playbook-task.ts";
import { inertValue, inertValues, tasksWithValues, textWithValues } from "./playbook-values.ts";
import { headerComment } from "./profile-fixes.ts";
import { sharedBytes } from "./shared-bytes.ts";

const indentedTasks = sharedBytes((tasks) => `\n${tasks.replace(/^(?=.)/gm, "  ")}`);

/** A playbook for each profile. */
export function emitPlaybooks(benchmark: Benchmark): OutputFile[] {
  return planPlaybooks(benchmark).map((plan) => emitPlaybook(benchmark, plan));
}

function emitPlaybook(
  benchmark: Benchmark,
  { profile, values, variables, upgrades, items }: PlaybookPlan,
): OutputFile {
  const name = `${benchmark.product.id}-playbook-${profile.id}.yml`;
  const play = new Map<string, YamlNode>([
    ["name", `Ansible Playbook for ${xccdfId(benchmark.product, "profile", profile.id)}`],
    ["hosts", "all"],
    ["vars", inertValues(variables, values)],
  ]);
  const tasks = hasIndependentFixes(benchmark.product)
    ? independentTasks(upgrades, items, values)
    : [...upgrades, ...items.map((item) => writeItem(item, values))];
  // YAML refuses control characters even in a comment, and ends the comment at some of them.
  const header = headerComment(benchmark, profile, {
    kind: "Ansible Playbook",
    usage: `ansible-playbook -i INVENTORY --become ${name}`,
  }).replace(new RegExp(NEEDS_ESCAPE.source, "gu"), " ");
  const body = tasks.length > 0 ? tasks.map((task) => indentedTasks(benchmark, task)) : [" []\n"];
  return { path: `ansible/${name}`, chunks: [`---\n${header}\n${dumpNodes([play])}  tasks:`, ...body] };
}

/** They are laid out as ansible-lint wants them. Other playbooks keep the layout of upstream's. */
function independentTasks(
  upgrades: readonly string[],
  items: readonly PlannedItem[],
  values: ReadonlyMap<string, string>,
): string[] {
  const parsed = (text: string): YamlNode[] => listOf(parseNodes(text));
  const tasks = items.flatMap((item) =>
    typeof item !== "string" && "rule" in item
      ? [rescued(item.rule, tasksWithValues(item, values))]
      : parsed(writeItem(item, values)),
  );
  return [...upgrades.flatMap(parsed), ...tasks, SUMMARY_TASK].map((task) =>
    dumpNodes([task], { indentLists: true }).replace(/^(?=.)/gm, "  "),
  );
}

function writeItem(item: PlannedItem, values: ReadonlyMap<string, string>): string {
  if (typeof item === "string") return GATHER[item];
  if (!("restore" in item)) return textWithValues(item, values);
  const id = item.restore;
  return setFactTask(`Restore the profile's ${id}`, id, inertValue(values.get(id) ?? ""));
}
