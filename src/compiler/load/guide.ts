import { posix } from "node:path";
import { error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { ID_PATTERN } from "../../model/ids.ts";
import { filesIn, findYaml, stemOf } from "../../tree/files.ts";
import type { SourceFile } from "../../tree/layers.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";
import { type RuleFile, withOverlay } from "./guide-overlay.ts";

/** The files of a benchmark or a group, before any of them is read. */
export interface Outline {
  readonly rules: readonly RuleFile[];
  readonly variables: readonly SourceFile[];
  readonly groups: readonly (SourceFile & Outline)[];
}

/** The first folder is the benchmark's; each other is a higher layer's guide, or a group at the top. */
export const outlineUnit = defineUnit(
  "outline",
  (reader, [dir = ".", ...others]: readonly string[]): Outline => {
    const overlays = others.filter((other) => reader.layers.some(({ guide }) => guide === other));
    const base = walk(
      reader,
      dir,
      others.filter((other) => !overlays.includes(other)),
    );
    const outline = overlays.reduce((below, overlay) => withOverlay(reader, below, overlay), base);
    for (const [kind, sources] of Object.entries(flatten(outline)))
      checkIds(reader, kind.slice(0, -1), sources);
    return outline;
  },
);

/** A folder with neither `rule.yml` nor `group.yml` only tidies: what it holds belongs to the group above. */
function walk(reader: Reader, dir: string, extraDirs: readonly string[] = []): Outline {
  const rules: SourceFile[] = [];
  const groups: (SourceFile & Outline)[] = [];
  const variables = filesIn(reader, dir, (name) => name.endsWith(".var")).map((file) => ({
    id: stemOf(file),
    file,
  }));
  for (const child of [...reader.list(dir).dirs.map((name) => `${dir}/${name}`), ...extraDirs]) {
    reader.attempt(() => {
      const id = posix.basename(child);
      const ruleFile = findYaml(reader, child, "rule");
      if (ruleFile) return void rules.push({ id, file: ruleFile });
      if (id === "tests") return;
      const inner = walk(reader, child);
      const groupFile = findYaml(reader, child, "group");
      if (groupFile) return void groups.push({ id, file: groupFile, ...inner });
      rules.push(...inner.rules);
      variables.push(...inner.variables);
      groups.push(...inner.groups);
    });
  }
  return { rules, variables, groups };
}

/** Everything in an outline, at any depth. */
export function flatten(outline: Outline): Record<keyof Outline, SourceFile[]> {
  const inner = outline.groups.map(flatten);
  return {
    rules: [...inner.flatMap(({ rules }) => rules), ...outline.rules],
    variables: [...outline.variables, ...inner.flatMap(({ variables }) => variables)],
    groups: [
      ...outline.groups.map(({ id, file, overrides }) => ({ id, file, overrides })),
      ...inner.flatMap(({ groups }) => groups),
    ],
  };
}

/** The same without some rules and variables. */
export function without(outline: Outline, unwanted: (source: SourceFile) => boolean): Outline {
  return {
    rules: outline.rules.filter((rule) => !unwanted(rule)),
    variables: outline.variables.filter((variable) => !unwanted(variable)),
    groups: outline.groups.map((group) => ({ ...group, ...without(group, unwanted) })),
  };
}

export function checkIds(reader: Reader, kind: string, sources: readonly SourceFile[]): void {
  const seen = new Map<string, string>();
  for (const { id, file } of sources) {
    const other = seen.get(id);
    if (other)
      reader.report(
        error("duplicate-id", `the ${kind} "${id}" is defined twice`, startOf(file), [
          `the other is ${other}`,
        ]),
      );
    if (!ID_PATTERN.test(id)) {
      reader.report(
        error(
          "invalid-id",
          `"${id}" cannot name a ${kind}: use letters, digits, "_", "-" and "."`,
          startOf(file),
        ),
      );
    }
    seen.set(id, file);
  }
}
