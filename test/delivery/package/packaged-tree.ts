import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { rule } from "../../support/tree.ts";

/** Adds to the smallest tree a little of everything that is packaged. */
export const PACKAGED = {
  "content.yml": "name: Acme Baselines\nversion: 1.2.3\n",
  LICENSE: "Do as you like.\n",
  "README.md": "# Acme\n",
  "products/acme/kickstart/ssg-acme-base-ks.cfg": "lang en_US\n",
  "content/guide/foo/rule.yml": rule("identifiers: { cce: CCE-80901-2 }\n"),
  "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\ntrue\n",
  "content/guide/foo/ansible/shared.yml":
    "# platform = multi_platform_all\n- name: Touch\n  ansible.builtin.command: touch /foo\n",
};

export function filesBelow(dir) {
  return readdirSync(dir, { recursive: true, encoding: "utf8" })
    .filter((path) => statSync(join(dir, path)).isFile())
    .sort();
}
