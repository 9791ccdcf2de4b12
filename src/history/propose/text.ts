import { linesOfRecord } from "../../authoring/refactor/changelog.ts";
import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { oneLine } from "../query/log-text.ts";
import type { Proposal } from "./propose.ts";

/** YAML that can be pasted under `changelog`. */
export function formatProposal({ component, file, drafts }: Proposal, paint: Paint): string[] {
  const comment = (text: string): string => paint("dim", `# ${oneLine(text)}`);
  if (drafts.length === 0)
    return [comment(`${component} has no episode or version test that its changelog lacks.`)];
  return [
    comment(`${count(drafts.length, "draft")} for the changelog in ${file}. Nothing was written.`),
    comment(
      "They are inferred. Check each against the software's release notes, and say in its summary what changed.",
    ),
    ...drafts.flatMap(({ evidence, version, ...record }) => [
      "",
      ...evidence.map(comment),
      ...linesOfRecord({ ...record, version: version ?? "" }).map((line) =>
        version === null && line.startsWith("  version:")
          ? paint("yellow", "  # version: not known; a build refuses this record until it has one")
          : printable(line),
      ),
    ]),
  ];
}
