// A product with the property `independent_fixes` promises that each fix fails only if it could not meet its rule, and
// then leaves the system as it was. Its scripts and playbooks can so go on after a failure, and report it at the end.
// Without that promise, a Bash fix's status means nothing, and a task that fails may leave work half done.
import type { BuiltRule } from "../../model/benchmark.ts";
import type { Product } from "../../model/content.ts";
import type { YamlNode } from "../../syntax/yaml/index.ts";
import { field } from "./playbook-task.ts";

export function hasIndependentFixes({ properties }: Product): boolean {
  return String(properties.independent_fixes).toLowerCase() === "true";
}

const FAILURES = "content_failed_fixes | default([])";
const CAUSE =
  "ansible_failed_result.stderr | default('') or ansible_failed_result.msg | default('it failed')";

const mapping = (fields: Readonly<Record<string, YamlNode>>): YamlNode => new Map(Object.entries(fields));

/** The tasks of a fix as one block, whose failure is noted and stops no other. */
export function rescued({ id }: BuiltRule, tasks: readonly YamlNode[]): YamlNode {
  const note = mapping({
    name: `Note the failure of ${id}`,
    "ansible.builtin.set_fact": mapping({
      content_failed_fixes: `{{ ${FAILURES} + ['${id}: ' ~ (${CAUSE})] }}`,
    }),
    tags: ["always"],
  });
  return mapping({ name: `Fix ${id}`, block: tasks.map(withTightBrackets), rescue: [note] });
}

/** The last task. It fails if a block of `rescued` has. */
export const SUMMARY_TASK = mapping({
  name: "Sum up the fixes",
  "ansible.builtin.assert": mapping({
    that: `${FAILURES} | length == 0`,
    success_msg: "No fix failed.",
    fail_msg: `{{ ['These fixes failed, and all others have run:'] + ${FAILURES} }}`,
  }),
  tags: ["always"],
});

/** Platform conditions have spaces inside their brackets, as upstream's do, and ansible-lint warns of those. */
function withTightBrackets(task: YamlNode): YamlNode {
  const when = field(task, "when");
  if (!(task instanceof Map) || when === undefined) return task;
  const tighten = (condition: YamlNode): YamlNode =>
    typeof condition === "string"
      ? condition.replace(/("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|(?<=\() +| +(?=\))/g, "$1")
      : condition;
  return new Map(task).set("when", Array.isArray(when) ? when.map(tighten) : tighten(when));
}
