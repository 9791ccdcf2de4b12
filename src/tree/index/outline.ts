import { error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { ID_PATTERN } from "../../model/ids.ts";
import type { SourceFile } from "../layers.ts";
import type { Reader } from "../reader.ts";

export interface RuleFile extends SourceFile {
  /** The rule's folders in higher layers, the highest first. */
  readonly overlayDirs?: readonly string[];
}

/** The files of a benchmark or a group, before any of them is read. */
export interface Outline {
  readonly rules: readonly RuleFile[];
  readonly variables: readonly SourceFile[];
  readonly groups: readonly (SourceFile & Outline)[];
}

/** Everything in an outline, at any depth. */
export function flatten(outline: Outline): {
  rules: RuleFile[];
  variables: SourceFile[];
  groups: SourceFile[];
} {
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

/** Reports ids that are defined twice, or that could not name a file or an XML node. */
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
