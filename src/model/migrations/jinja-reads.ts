import { namesRead } from "../../syntax/jinja/tag-code.ts";
import { tagsIn } from "../../syntax/jinja/tags.ts";
import type { Migration } from "./migration.ts";

/**
 * The migrations that move a property or a parameter, all as moves of properties. To Jinja, the parameters are the
 * property `parameters`.
 */
export function movesForJinja(migrations: readonly Migration[]): Migration[] {
  return migrations.flatMap((migration): Migration[] => {
    const { kind, from, to } = migration;
    if (from === to || (kind !== "property" && kind !== "parameter")) return [];
    const prefix = kind === "parameter" ? "parameters." : "";
    return [{ ...migration, kind: "property", from: prefix + from, to: prefix + to }];
  });
}

/** The offsets at which Jinja code reads a name, or a path such as `ssh.port`. */
export function readsOf(text: string, path: string): number[] {
  if (!text.includes(path)) return [];
  const read = new RegExp(`${path.replace(/\W/g, "\\$&")}(?!\\w|\\s*=(?!=))`, "y");
  const offsets = tagsIn(text).flatMap((tag) => namesRead(tag).map(({ offset }) => offset));
  return offsets.filter((offset) => {
    read.lastIndex = offset;
    return read.test(text);
  });
}
