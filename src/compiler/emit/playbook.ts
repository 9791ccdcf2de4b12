import { append } from "../../base/multimap.ts";
import type { Benchmark, BuiltProfile } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { rulesIn } from "../../model/resolved.ts";
import { dumpNodes, type YamlNode } from "../../syntax/yaml/index.ts";
import { NEEDS_ESCAPE } from "../../syntax/yaml/quoting.ts";
import type { OutputFile } from "./output-file.ts";
import { splitFix, type AnsibleFacts, type PlaybookStep, type SplitFix } from "./playbook-fix.ts";
import { inertValue, textWithValues } from "./playbook-values.ts";
import { headerComment, upgradesOf, valuesUnder } from "./profile-fixes.ts";

/** Tagged `always`, so that a run with `--tags` still has its facts. */
const GATHER: Readonly<Record<AnsibleFacts, string>> = {
  packages:
    "- name: Gather the package facts\n  ansible.builtin.package_facts:\n    manager: auto\n  tags:\n  - always\n",
  services: "- name: Gather the service facts\n  ansible.builtin.service_facts:\n  tags:\n  - always\n",
};

/** A playbook for each profile. */
export function emitPlaybooks(benchmark: Benchmark): OutputFile[] {
  const fixes = rulesIn(benchmark).flatMap((rule) => {
    const fix = rule.fixes.find(({ language }) => language === "ansible");
    const wanted = fix && benchmark.profiles.some(({ rulesThatRun }) => rulesThatRun.has(rule.id));
    return wanted ? { id: rule.id, ...splitFix(rule, fix) } : [];
  });
  return benchmark.profiles.map((profile) =>
    emitPlaybook(
      benchmark,
      profile,
      fixes.filter(({ id }) => profile.rulesThatRun.has(id)),
    ),
  );
}

function emitPlaybook(benchmark: Benchmark, profile: BuiltProfile, fixes: readonly SplitFix[]): OutputFile {
  const name = `${benchmark.product.id}-playbook-${profile.id}.yml`;
  const values = valuesUnder(benchmark, profile);
  const variables = fixes.flatMap((fix) => fix.variables);
  const play = new Map<string, YamlNode>([
    ["name", `Ansible Playbook for ${xccdfId(benchmark.product, "profile", profile.id)}`],
    ["hosts", "all"],
    ["vars", new Map(variables.map((id) => [id, inertValue(values.get(id) ?? "")]))],
  ]);
  const upgrades = upgradesOf(benchmark, profile).flatMap(({ ansible }) => ansible ?? []);
  const tasks = [...upgrades, ...writeSchedule(schedule(fixes), values)];
  // YAML refuses control characters even in a comment, and ends the comment at some of them.
  const header = headerComment(benchmark, profile, {
    kind: "Ansible Playbook",
    usage: `ansible-playbook -i INVENTORY --become ${name}`,
  }).replace(new RegExp(NEEDS_ESCAPE.source, "gu"), " ");
  const body = tasks.length > 0 ? `\n${tasks.join("\n").replace(/^(?=.)/gm, "  ")}` : " []\n";
  return { path: `ansible/${name}`, chunks: [`---\n${header}\n${dumpNodes([play])}  tasks:${body}`] };
}

/** A variable that a task sets outranks `vars`, so the next fix that reads it has to get the profile's value back. */
function writeSchedule(
  items: readonly (PlaybookStep | AnsibleFacts)[],
  values: ReadonlyMap<string, string>,
): string[] {
  const overwritten = new Set<string>();
  return items.flatMap((item) => {
    if (typeof item === "string") return GATHER[item];
    const resets = [...overwritten]
      .filter((id) => item.text.includes(id))
      .map((id) =>
        dumpNodes([
          new Map<string, YamlNode>([
            ["name", `Restore the profile's ${id}`],
            ["ansible.builtin.set_fact", new Map([[id, inertValue(values.get(id) ?? "")]])],
            ["tags", ["always"]],
          ]),
        ]),
      );
    for (const id of item.sets) if (values.has(id)) overwritten.add(id);
    return [...resets, textWithValues(item, values)];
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
