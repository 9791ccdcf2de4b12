// Finds the edits behind a change, from what the build's units have read.
import { posix } from "node:path";
import type { CachedRun } from "../../compiler/cache/cache.ts";
import { lineMentioning, type FileEdit } from "./edits.ts";
import type { Cause } from "./result.ts";
import type { Sides } from "./sides.ts";

/** The properties of a product that differ, and the edited files that they may come from. */
export interface PropertyEdits {
  readonly names: ReadonlySet<string>;
  readonly edits: readonly FileEdit[];
}

export const SAME_PROPERTIES: PropertyEdits = { names: new Set(), edits: [] };

export function causeAt({ file, changed }: FileEdit, line = changed[0]?.line ?? 1): Cause {
  return { file, line };
}

/** The edits that have the name in a changed line. */
export function causesMentioning(edits: readonly FileEdit[], name: string): Cause[] {
  return edits.flatMap((edit) => {
    const line = lineMentioning(edit, name);
    return line === undefined ? [] : causeAt(edit, line);
  });
}

/** The edits to anything that these runs have read, on either side. */
export function causesOfRuns(sides: Sides, runs: readonly CachedRun[], properties: PropertyEdits): Cause[] {
  const { macroEdits } = sides;
  const dependencies = new Set(runs.flatMap((run) => run.dependencies));
  return [...dependencies].flatMap(({ read, fingerprint }): Cause[] => {
    const name = read.slice(read.indexOf(":") + 1);
    if (read.startsWith("file:")) return sides.edits.among([name]).map((edit) => causeAt(edit));
    if (read.startsWith("macro:"))
      // A macro's fingerprint starts with its file. A call into another file is a read of its own.
      return macroEdits.all
        .filter(
          (edit) =>
            fingerprint.startsWith(`${edit.file} `) && macroEdits.isUsedBy(edit, name.replace(/@.*/, "")),
        )
        .map(({ file, line, name: macro }) => ({ file, line, names: [macro] }));
    if (!read.startsWith("global:") || !properties.names.has(name)) return [];
    const mentions = causesMentioning(properties.edits, name);
    const causes = mentions.length > 0 ? mentions : properties.edits.map((edit) => causeAt(edit));
    return causes.map((cause) => ({ ...cause, names: [name] }));
  });
}

/** One for each file. `ownFolders` are those of the rule that they are the causes of. */
export function distinctCauses(causes: readonly Cause[], ownFolders: readonly string[] = []): Cause[] {
  const files = [...new Set(causes.map(({ file }) => file))].sort();
  return files.map((file) => {
    const all = causes.filter((cause) => cause.file === file);
    const names = [...new Set(all.flatMap((cause) => cause.names ?? []))].sort();
    return {
      file,
      line: Math.min(...all.map(({ line }) => line)),
      ...(names.length > 0 && { names }),
      ...(ownFolders.some((dir) => `${posix.dirname(file)}/`.startsWith(`${dir}/`)) && { own: true }),
    };
  });
}
