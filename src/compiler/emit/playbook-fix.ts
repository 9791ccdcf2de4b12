/** Takes a rule's Ansible fix apart, once for all playbooks. */
import { textOfFix, variablesOfFix, type BuiltRule, type Fix } from "../../model/benchmark.ts";
import { SERVICE_TASK_TAG } from "../../model/upstream/ansible.ts";
import { dumpNodes, parseNodes, Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";
import { argumentsOf, field, listOf, namesSet, withNested } from "./playbook-task.ts";

export type AnsibleFacts = "packages" | "services";

/** Tasks of one fix that stay together. */
export interface PlaybookStep {
  readonly rule: BuiltRule;
  readonly tasks: readonly YamlNode[];
  /** The tasks as YAML. */
  readonly text: string;
  readonly reads: readonly AnsibleFacts[];
  readonly outdates: readonly AnsibleFacts[];
  /** The packages that it installs or removes by name, and those that its conditions ask about. */
  readonly changes: readonly string[];
  readonly asksAbout: readonly string[];
  /** The Ansible variables that it registers or sets. */
  readonly sets: readonly string[];
}

/** The steps are in the order that the fix has them, so no task overtakes another of the same fix. */
export interface SplitFix {
  readonly variables: readonly string[];
  readonly packages?: PlaybookStep;
  readonly services?: PlaybookStep;
  readonly rest?: PlaybookStep;
}

const PACKAGE_MODULES = ["package", "apt", "dnf", "dnf5", "yum", "zypper"];
const SERVICE_MODULES = ["service", "systemd", "systemd_service", "sysvinit"];
const GATHERERS = { packages: "package_facts", services: "service_facts" } as const;
const ALL_FACTS = ["packages", "services"] as const;
const ASKS_ABOUT =
  /["']([^"'\s]+)["']\s+(?:not\s+)?in\s+ansible_facts\.packages|ansible_facts\.packages\[["']([^"']+)/g;

/** The tasks of a fix, without those that give its variables their values: a play has `vars` for that. */
export function tasksOfFix(fix: Fix): YamlNode[] {
  const source = textOfFix(fix, (id) => `(ansible-populate ${id})`);
  return listOf(parseNodes(source)).filter((task) => !setsVariable(task));
}

export function splitFix(rule: BuiltRule, fix: Fix): SplitFix {
  const gathered = new Set<AnsibleFacts>();
  const tasks = withoutOpeningGathers(tasksOfFix(fix), gathered);
  const step = (part: readonly YamlNode[], reads: Iterable<AnsibleFacts> = []): PlaybookStep | undefined =>
    part.length > 0 ? stepOf(rule, part, new Set(reads)) : undefined;

  const packages = takeLeading(tasks, (task) => argumentsOf(task, "package") !== undefined);
  const services = takeLeading(tasks, (task) => listOf(field(task, "tags")).includes(SERVICE_TASK_TAG));
  return {
    variables: variablesOfFix(fix),
    packages: step(packages),
    services: step(services),
    // What the fix gathered may be read in ways that its text does not show, such as by a template.
    rest: step(tasks, gathered),
  };
}

/** Removes the opening tasks that are of a kind, unless the tasks that would be left behind depend on them. */
function takeLeading(tasks: YamlNode[], isOfKind: (task: YamlNode) => boolean): YamlNode[] {
  const end = tasks.findIndex((task) => !isOfKind(task));
  if (end < 0) return tasks.splice(0);
  const leading = tasks.slice(0, end).flatMap(withNested);
  // Another fix could register the same name in between.
  const registers = leading.some((task) => field(task, "register") ?? argumentsOf(task, "set_fact"));
  // With fresh facts, the rule's condition could be false by the time that its other tasks run.
  const asked = packagesAskedAbout(leading);
  const undoesGuard = leading.flatMap(packagesChanged).some((name) => asked.includes(name));
  return registers || undoesGuard ? [] : tasks.splice(0, end);
}

/**
 * The playbook gathers facts before each step that reads them. A fix's own gathering has to stay only if it
 * follows other work, or does more than the plain one.
 */
function withoutOpeningGathers(tasks: readonly YamlNode[], gathered: Set<AnsibleFacts>): YamlNode[] {
  let opening = true;
  const prune = (list: readonly YamlNode[]): YamlNode[] =>
    list.flatMap((task): YamlNode[] => {
      const facts = opening ? plainlyGathers(task) : undefined;
      if (facts) {
        gathered.add(facts);
        return [];
      }
      if (opening && task instanceof Map && task.has("block")) {
        const block = prune(listOf(task.get("block")));
        return [block.length > 0 ? new Map(task).set("block", block) : task];
      }
      opening = false;
      return [task];
    });
  return prune(tasks);
}

function plainlyGathers(task: YamlNode): AnsibleFacts | undefined {
  return ALL_FACTS.find((facts) => {
    const given = argumentsOf(task, GATHERERS[facts]);
    if (given === undefined || field(task, "register")) return false;
    if (!(given instanceof Map)) return given instanceof Verbatim;
    return [...given].every(([key, value]) => key === "manager" && value === "auto");
  });
}

function stepOf(
  rule: BuiltRule,
  tasks: readonly YamlNode[],
  gathered: ReadonlySet<AnsibleFacts>,
): PlaybookStep {
  const text = dumpNodes([...tasks]);
  const nested = tasks.flatMap(withNested);
  const uses = (modules: readonly string[]): boolean =>
    nested.some((task) => modules.some((name) => argumentsOf(task, name) !== undefined));
  const mentions = (facts: AnsibleFacts): boolean =>
    new RegExp(String.raw`ansible_facts\W+${facts}\b|(?:\bin |\{\{ ?)${facts}\b`).test(text);
  return {
    rule,
    tasks,
    text,
    reads: ALL_FACTS.filter((facts) => gathered.has(facts) || mentions(facts)),
    outdates: uses(PACKAGE_MODULES) ? ALL_FACTS : uses(SERVICE_MODULES) ? ["services"] : [],
    changes: nested.flatMap(packagesChanged),
    asksAbout: packagesAskedAbout(nested),
    sets: nested.flatMap(namesSet),
  };
}

function packagesChanged(task: YamlNode): string[] {
  const given = argumentsOf(task, "package");
  if (given === undefined) return [];
  const names = [field(given, "name"), field(task, "with_items"), field(task, "loop")].flatMap(listOf);
  return names.filter((name) => typeof name === "string");
}

function packagesAskedAbout(tasks: readonly YamlNode[]): string[] {
  const conditions = tasks
    .flatMap((task) => listOf(field(task, "when")))
    .filter((when) => typeof when === "string");
  return conditions.flatMap((when) =>
    [...when.matchAll(ASKS_ABOUT)].flatMap((match) => match[1] ?? match[2] ?? []),
  );
}

/** Whether this is the task that `- (xccdf-var name)` became. */
function setsVariable(task: YamlNode): boolean {
  const title = field(task, "name");
  const name = typeof title === "string" ? /^XCCDF Value (\S+)$/.exec(title)?.[1] : undefined;
  const value = name === undefined ? undefined : field(field(task, "set_fact"), name);
  return value instanceof Verbatim && value.text === `!!str "(ansible-populate ${name})"`;
}
