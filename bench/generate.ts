import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../src/base/package-root.ts";

export const GENERATED_PRODUCT = "rhel9";
const RULES_PER_GROUP = 25;

/**
 * The starter content with this many more rules, each in a control and a profile. Every other rule is made from
 * a template; the rest have a check and fixes of their own.
 */
export function generateTree(root: string, rules: number): void {
  for (const part of ["content.yml", "content", "controls", "products"])
    cpSync(join(PACKAGE_ROOT, part), join(root, part), { recursive: true });
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };

  const ids = Array.from({ length: rules }, (_, index) => `generated_${index}`);
  ids.forEach((id, index) => {
    const group = `content/guide/generated_group_${Math.floor(index / RULES_PER_GROUP)}`;
    if (index % RULES_PER_GROUP === 0) write(`${group}/group.yml`, "title: Generated rules\n");
    for (const [path, text] of Object.entries(index % 2 === 0 ? templated(index) : standalone(id)))
      write(`${group}/${id}/${path}`, text);
  });
  const controls = ids.map(
    (id, index) => `  - {id: GEN-${index}, title: Control ${index}, rules: [${id}]}\n`,
  );
  write(
    "controls/generated.yml",
    `id: generated\ntitle: Generated\nreference_type: nist\ncontrols:\n${controls.join("")}`,
  );
  write(
    `products/${GENERATED_PRODUCT}/profiles/generated.profile`,
    "title: Generated\ndescription: All of it.\nselections: ['generated:all']\n",
  );
}

const PROSE = `title: Set {{{ rule_id }}}
description: |-
    On {{{ full_name }}}, set <tt>{{{ rule_id }}}</tt> in the configuration.
rationale: |-
    A setting that is left alone is a setting that nobody has thought about.
severity: medium
ocil: Look for <tt>{{{ rule_id }}}</tt> in the configuration.
ocil_clause: it is not set
platform: package[openssh-server]
`;

function templated(index: number): Record<string, string> {
  return {
    "rule.yml": `${PROSE}template:\n    name: sshd_option\n    vars: {parameter: Option${index}, value: "yes"}\n`,
  };
}

function standalone(id: string): Record<string, string> {
  const header = "# platform = multi_platform_all\n";
  return {
    "rule.yml": PROSE,
    "bash/shared.sh": `${header}touch /etc/{{{ rule_id }}}\n`,
    "ansible/shared.yml": `${header}- name: "{{{ rule_title }}}"\n  ansible.builtin.file: {path: /etc/${id}, state: touch}\n`,
    "oval/shared.xml": `<def-group>
  <definition id="{{{ rule_id }}}"><criteria><criterion test_ref="${id}"/></criteria></definition>
  <unix:file_test id="${id}" check="all"><unix:object object_ref="${id}"/></unix:file_test>
  <unix:file_object id="${id}"><unix:filepath>/etc/${id}</unix:filepath></unix:file_object>
</def-group>
`,
  };
}
