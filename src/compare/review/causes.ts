// Finds the edits behind a change, from what the build's units have read.
import { posix } from "node:path";
import type { CachedRun, Dependency } from "../../compiler/cache/cache.ts";
import { textToSearch } from "../../tree/files.ts";
import type { Read } from "../../tree/reader.ts";
import { isMacroFile } from "../../tree/tree.ts";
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
  const dependencies = new Set(runs.flatMap((run) => run.dependencies));
  const ofFiles = (wanted: (file: string) => boolean): Cause[] => {
    const files = [...dependencies].flatMap(({ read }) => (read.startsWith("file:") ? nameOf(read) : []));
    return sides.edits.among(files.filter(wanted)).map((edit) => causeAt(edit));
  };
  const causes = [
    ...ofFiles((file) => !isMacroFile(file)),
    ...[...dependencies].flatMap((dependency) => {
      if (dependency.read.startsWith("macro:")) return causesOfMacro(sides, dependency);
      return dependency.read.startsWith("global:")
        ? causesOfProperty(sides, nameOf(dependency.read), properties)
        : [];
    }),
  ];
  // A macro file is also read as a whole to place a warning, which says nothing of the macros that are called.
  return causes.length > 0 ? causes : ofFiles(isMacroFile);
}

function nameOf(read: Read): string {
  return read.slice(read.indexOf(":") + 1);
}

/** A macro's fingerprint starts with its file. A call into another file is a read of its own. */
function causesOfMacro({ macroEdits }: Sides, { read, fingerprint }: Dependency): Cause[] {
  const macro = nameOf(read).replace(/@.*/, "");
  return macroEdits.all
    .filter((edit) => fingerprint.startsWith(`${edit.file} `) && macroEdits.isUsedBy(edit, macro))
    .map(({ file, line, name }) => ({ file, line, names: [name] }));
}

/** The edits that name the property, else those to a file that does, else all that it may come from. */
function causesOfProperty({ head }: Sides, name: string, { names, edits }: PropertyEdits): Cause[] {
  if (!names.has(name)) return [];
  const setting = edits.filter(({ file }) => textToSearch(head.files, file).split(/\W+/).includes(name));
  const mentions = causesMentioning(edits, name);
  const causes =
    mentions.length > 0 ? mentions : (setting.length > 0 ? setting : edits).map((edit) => causeAt(edit));
  return causes.map((cause) => ({ ...cause, names: [name] }));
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
