import { parse } from "yaml";
import { rule } from "../../support/tree.ts";

export const BASE = "products/acme/profiles/base.profile";

/** The files of a rule whose Ansible fix has these tasks. */
export const ruleWith = (id, tasks, more = "") => ({
  [`content/guide/${id}/rule.yml`]: rule(more),
  [`content/guide/${id}/ansible/shared.yml`]: `# platform = multi_platform_all\n# reboot = false\n${tasks.map((task) => `- ${task}\n`).join("")}`,
});

/** The file of a variable. Braces are escaped, so that the build's own Jinja leaves them alone. */
export const variable = (id, options) => ({
  [`content/guide/${id}.var`]: `title: V\ndescription: V.\ntype: string\noptions: ${JSON.stringify(options).replaceAll("{{", "\\x7b\\x7b")}\n`,
});

/** Reads YAML as Ansible does, and shows which values are tagged `!unsafe`. */
export const readYaml = (text) =>
  parse(text, { version: "1.1", customTags: [{ tag: "!unsafe", resolve: (unsafe) => ({ unsafe }) }] });
