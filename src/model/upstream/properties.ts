import { posix } from "node:path";
import type { Fields } from "../../base/data.ts";

const IRREGULAR_NAMES: Readonly<Record<string, string>> = {
  ssh_distributed_config: "sshd_distributed_config",
  ssh_runtime_check: "sshd_runtime_check",
};

/** The property whose default a constant in upstream's Python is, if it is one: `DEFAULT_X` gives `x`. */
export function propertyOfConstant(constant: string): string | undefined {
  const name = /^DEFAULT_(.*)/.exec(constant)?.[1]?.toLowerCase();
  return name && (IRREGULAR_NAMES[name] ?? name);
}

/** The properties that follow from others, for a product that does not give them itself. */
export function derivedProperties({ sshd_main_config_file: sshdConfig }: Fields): Fields {
  return typeof sshdConfig === "string" ? { sshd_config_base_dir: posix.dirname(sshdConfig) } : {};
}
