/** Reads the parts of an Ansible task. */
import { Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";

/** Ansible runs a task that has one of these whatever tags are chosen, or only if one of its tags is. */
export const SPECIAL_TAGS = ["always", "never"];

/** The Ansible variables that a task registers or sets. */
export function namesSet(task: YamlNode): string[] {
  const facts = argumentsOf(task, "set_fact");
  const names = [field(task, "register"), ...(facts instanceof Map ? facts.keys() : [])];
  return names.filter((name) => typeof name === "string");
}

export function tagsOf(task: YamlNode): string[] {
  return listOf(field(task, "tags")).filter((tag) => typeof tag === "string");
}

export function withNested(task: YamlNode): YamlNode[] {
  const inner = ["block", "rescue", "always"].flatMap((key) => listOf(field(task, key)));
  return [task, ...inner.flatMap(withNested)];
}

export function argumentsOf(task: YamlNode, module: string): YamlNode | undefined {
  return (
    field(task, module) ??
    field(task, `ansible.builtin.${module}`) ??
    field(task, `community.general.${module}`)
  );
}

export function field(node: YamlNode | undefined, key: string): YamlNode | undefined {
  return node instanceof Map ? node.get(key) : undefined;
}

export function listOf(node: YamlNode | undefined): YamlNode[] {
  if (node === undefined || (node instanceof Verbatim && node.text === "")) return [];
  return Array.isArray(node) ? node : [node];
}
