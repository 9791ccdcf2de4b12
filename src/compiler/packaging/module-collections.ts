import type { YamlNode } from "../../syntax/yaml/index.ts";
import { withNested } from "../emit/playbook-task.ts";

/** Modules that have left Ansible's core, and that it still finds under their short names, as far as fixes have use for them. */
const MOVED_MODULES: Readonly<Record<string, readonly string[]>> = {
  "ansible.posix": [
    "acl",
    "at",
    "authorized_key",
    "firewalld",
    "mount",
    "patch",
    "seboolean",
    "selinux",
    "sysctl",
  ],
  "community.general": [
    "alternatives",
    "apk",
    "capabilities",
    "dconf",
    "filesystem",
    "ini_file",
    "kernel_blacklist",
    "modprobe",
    "nmcli",
    "pam_limits",
    "pamd",
    "sefcontext",
    "selogin",
    "seport",
    "timezone",
    "ufw",
    "xml",
    "zypper",
    "zypper_repository",
  ],
};
const PART_OF_CORE = ["ansible.builtin", "ansible.legacy"];

/** The collections that hold the modules of these tasks. */
export function collectionsOfModules(tasks: readonly YamlNode[]): string[] {
  const keys = tasks.flatMap(withNested).flatMap((task) => (task instanceof Map ? [...task.keys()] : []));
  const collections = [...new Set(keys)]
    .filter((key) => typeof key === "string")
    .flatMap(
      (key) =>
        /^(\w+\.\w+)\./.exec(key)?.[1] ??
        Object.keys(MOVED_MODULES).filter((collection) => MOVED_MODULES[collection]?.includes(key)),
    );
  return [...new Set(collections)].filter((collection) => !PART_OF_CORE.includes(collection)).sort();
}
