import { variablesOfFix, type BuiltRule, type Fix } from "../../model/benchmark.ts";
import { rulesIn, valueUnder, type Selection } from "../../model/resolved.ts";
import { HOSTS_PLACEHOLDER } from "../../model/upstream/ansible.ts";
import { dumpNodes, Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";
import type { OutputFile } from "../emit/output-file.ts";
import { tasksOfFix } from "../emit/playbook-fix.ts";
import { SPECIAL_TAGS, tagsOf } from "../emit/playbook-task.ts";
import { inertValue, inertValues, tasksWithValues } from "../emit/playbook-values.ts";
import type { CompiledProduct } from "./compiled-product.ts";
import { renderUnselectedFixes } from "./unselected-fixes.ts";

/** The folder that has every rule of the product, with the default values. */
const EVERY_RULE = "all";

/** For each profile, hidden or not, a playbook for each rule that it selects and that has an Ansible fix. */
export async function emitRulePlaybooks({ resolution, benchmark }: CompiledProduct): Promise<OutputFile[]> {
  const { product, variables } = resolution.sources;
  if (!product.fixLanguages.includes("ansible")) return [];
  const rules = [...rulesIn(benchmark), ...(await renderUnselectedFixes(resolution, benchmark, "ansible"))];
  const profiles = resolution.profiles.filter(({ usesCel }) => !usesCel);

  return rules.flatMap((rule) => {
    const fix = rule.fixes.find(({ language }) => language === "ansible");
    const tasks = fix ? tasksOfFix(fix) : [];
    if (!fix || tasks.length === 0) return [];
    const read = variablesOfFix(fix).flatMap((id) => variables.byId.get(id) ?? []);
    const emit = (folder: string, selection: Pick<Selection, "variables">): OutputFile => {
      const values = new Map(read.map((variable) => [variable.id, valueUnder(selection, variable)]));
      return {
        path: `${product.id}/playbooks/${folder}/${rule.id}.yml`,
        chunks: [headerOf(fix), dumpNodes([playOf(rule, tasks, values)])],
      };
    };
    return [
      emit(EVERY_RULE, { variables: new Map() }),
      ...profiles
        .filter((profile) => profile.rules.has(rule.id))
        .map((profile) => emit(profile.id === EVERY_RULE ? `${EVERY_RULE}~profile` : profile.id, profile)),
    ];
  });
}

function headerOf({ attributes }: Fix): string {
  return Object.entries(attributes)
    .map(([key, value]) => `# ${key} = ${value}\n`)
    .join("");
}

/** The tags move from the tasks to the play, except those that would change which tasks run by default. */
function playOf(rule: BuiltRule, tasks: readonly YamlNode[], values: ReadonlyMap<string, string>): YamlNode {
  const tags = [...new Set(tasks.flatMap(tagsOf))].filter((tag) => !SPECIAL_TAGS.includes(tag)).sort();
  const play = new Map<string, YamlNode>([
    ["name", inertValue(rule.title)],
    ["hosts", HOSTS_PLACEHOLDER],
    ["become", new Verbatim("true")],
  ]);
  if (values.size > 0) play.set("vars", inertValues([...values.keys()], values));
  play.set("tags", tags);
  return play.set("tasks", tasksWithValues({ rule, tasks }, values).map(withSpecialTagsOnly));
}

function withSpecialTagsOnly(task: YamlNode): YamlNode {
  if (!(task instanceof Map)) return task;
  const copy = new Map(task);
  const special = tagsOf(task).filter((tag) => SPECIAL_TAGS.includes(tag));
  if (special.length > 0) copy.set("tags", special);
  else copy.delete("tags");
  return copy;
}
