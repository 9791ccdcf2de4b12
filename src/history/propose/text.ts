import { linesOfRecord } from "../../authoring/refactor/changelog.ts";
import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { oneLine } from "../query/log-text.ts";
import type { Proposal } from "./propose.ts";

/** YAML that can be pasted under `changelog`. A draft with no version is refused by the build until it has one. */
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
        printable(line).replace(/^ {2}version: ""$/, `$& ${paint("yellow", "# not known: fill it in")}`),
      ),
    ]),
  ];
}
