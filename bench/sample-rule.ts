import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

/** The file of a rule to edit: the middle one in path order, among the given ids or among all. */
export function someRuleFile(tree: string, ids?: ReadonlySet<string>): string {
  const files = readdirSync(tree, { recursive: true, encoding: "utf8" })
    .filter((path) => /^rule\.ya?ml$/.test(basename(path)) && !/(^|\/)(tests|node_modules)\//.test(path))
    .filter((path) => ids?.has(basename(dirname(path))) ?? true)
    .sort();
  const file = files[files.length >> 1];
  if (!file) throw new Error(`${tree} has no rule to edit`);
  return join(tree, file);
}
