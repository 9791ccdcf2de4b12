/** Decides what a profile's playbook or role does, and in which order. */
import { append } from "../../base/multimap.ts";
import type { Benchmark, BuiltProfile } from "../../model/benchmark.ts";
import { rulesIn } from "../../model/resolved.ts";
import { dumpNodes, type YamlNode } from "../../syntax/yaml/index.ts";
import { splitFix, type AnsibleFacts, type PlaybookStep, type SplitFix } from "./playbook-fix.ts";
import { upgradesOf, valuesUnder } from "./profile-fixes.ts";

/** A step of a fix, facts to gather, or a variable that has to get its first value back. */
export type PlannedItem = PlaybookStep | AnsibleFacts | { readonly restore: string };

export interface PlaybookPlan {
  readonly profile: BuiltProfile;
  /** The profile's value of each variable of the benchmark. */
  readonly values: ReadonlyMap<string, string>;
  /** The variables that the fixes read. */
  readonly variables: readonly string[];
  /** The tasks of each upgrade step, as YAML. They run before the items. */
  readonly upgrades: readonly string[];
  readonly items: readonly PlannedItem[];
}

/** Tagged `always`, so that a run with `--tags` still has its facts. */
export const GATHER: Readonly<Record<AnsibleFacts, string>> = {
  packages:
    "- name: Gather the package facts\n  ansible.builtin.package_facts:\n    manager: auto\n  tags:\n  - always\n",
  services: "- name: Gather the service facts\n  ansible.builtin.service_facts:\n  tags:\n  - always\n",
};

/** A plan for each profile. */
export function planPlaybooks(benchmark: Benchmark): PlaybookPlan[] {
  const allFixes = rulesIn(benchmark).flatMap((rule) => {
    const fix = rule.fixes.find(({ language }) => language === "ansible");
    const wanted = fix && benchmark.profiles.some(({ rulesThatRun }) => rulesThatRun.has(rule.id));
    return wanted ? { id: rule.id, ...splitFix(rule, fix) } : [];
  });
  return benchmark.profiles.map((profile) => {
    const fixes = allFixes.filter(({ id }) => profile.rulesThatRun.has(id));
    const values = valuesUnder(benchmark, profile);
    return {
      profile,
      values,
      variables: [...new Set(fixes.flatMap((fix) => fix.variables))],
      upgrades: upgradesOf(benchmark, profile).flatMap(({ ansible }) => ansible ?? []),
      items: withRestores(schedule(fixes), values),
    };
  });
}

/** The YAML of a task that sets a variable, whichever tags are chosen. */
export function setFactTask(name: string, variable: string, value: YamlNode): string {
  return dumpNodes([
    new Map<string, YamlNode>([
      ["name", name],
      ["ansible.builtin.set_fact", new Map([[variable, value]])],
      ["tags", ["always"]],
    ]),
  ]);
}

/** A variable that a task sets outranks `vars`, so the next fix that reads it has to get the profile's value back. */
function withRestores(
  items: readonly (PlaybookStep | AnsibleFacts)[],
  values: ReadonlyMap<string, string>,
): PlannedItem[] {
  const overwritten = new Set<string>();
  return items.flatMap((item): PlannedItem[] => {
    if (typeof item === "string") return [item];
    const restores = [...overwritten].filter((id) => item.text.includes(id)).map((id) => ({ restore: id }));
    for (const id of item.sets) if (values.has(id)) overwritten.add(id);
    return [...restores, item];
  });
}

/**
 * Packages come first, since they decide which other rules apply, and then services. Facts are gathered
 * just before they are read, if a task may have outdated them.
 */
function schedule(fixes: readonly SplitFix[]): (PlaybookStep | AnsibleFacts)[] {
  const batches = [
    ...inWaves(fixes.flatMap(({ packages }) => packages ?? [])),
    ...fixes.flatMap(({ services }) => (services ? [[services]] : [])),
    ...fixes.flatMap(({ rest }) => (rest ? [[rest]] : [])),
  ];
  const fresh = new Set<AnsibleFacts>();
  return batches.flatMap((steps) => {
    const missing = [...new Set(steps.flatMap(({ reads }) => reads))].filter((facts) => !fresh.has(facts));
    for (const facts of missing) fresh.add(facts);
    for (const facts of steps.flatMap(({ outdates }) => outdates)) fresh.delete(facts);
    return [...missing, ...steps];
  });
}

/** A step waits for those that install or remove a package that it asks about. In a cycle, the first goes ahead. */
function inWaves(steps: readonly PlaybookStep[]): PlaybookStep[][] {
  const waves: PlaybookStep[][] = [];
  for (let pending = steps; pending.length > 0;) {
    const changers = new Map<string, PlaybookStep[]>();
    for (const step of pending) {
      for (const name of step.changes) append(changers, name, step);
    }
    const ready = pending.filter((step) =>
      step.asksAbout.every((name) => (changers.get(name) ?? []).every((other) => other === step)),
    );
    const wave = new Set(ready.length > 0 ? ready : pending.slice(0, 1));
    waves.push([...wave]);
    pending = pending.filter((step) => !wave.has(step));
  }
  return waves;
}
