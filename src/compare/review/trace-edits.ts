import type { ReviewParts } from "./assemble.ts";
import type { ProductOutcome } from "./outcome.ts";
import { ScenarioEdits } from "./scenario-edits.ts";
import type { Sides } from "./sides.ts";

/** The edited files, and what each has done. `candidates` are the paths that git takes to differ. */
export function traceEdits(
  sides: Sides,
  outcomes: readonly ProductOutcome[],
  candidates: readonly string[],
): Pick<ReviewParts, "edits" | "editedScenarios" | "isTouched"> {
  const causes = new Set(
    outcomes
      .flatMap(({ changes }) =>
        [changes.rules, changes.profiles, changes.variables, changes.groups, changes.benchmark].flat(),
      )
      .flatMap((item) => item.causes?.map(({ file }) => file) ?? []),
  );
  // A cause is named as the build has read it, which may be through a link. Git names the link's target.
  const targets = new Set([...causes].map((file) => sides.head.files.realPath(file)));
  const edits = sides.edits.among([...candidates, ...causes].sort());
  const files = edits.map(({ file }) => file);
  const scenarios = new ScenarioEdits(sides, files);
  const editedScenarios = new Map(outcomes.map((outcome) => [outcome.id, scenarios.rulesOf(outcome)]));
  const ownFilesOf = ({ id, outline }: ProductOutcome): string[] => {
    const folders = outline?.folders ?? [`${sides.head.tree.layout.products}/${id}`];
    return files.filter((file) => folders.some((dir) => file.startsWith(`${dir}/`)));
  };
  const ofWholeProducts = outcomes
    .filter(({ state }) => state === "added" || state === "removed")
    .flatMap(ownFilesOf);
  const effective = new Set([...causes, ...targets, ...scenarios.effective, ...ofWholeProducts]);
  return {
    edits: edits.map(({ file, state, lines }) =>
      effective.has(file)
        ? { file, state, effective: true, lines }
        : { file, state, effective: false, lines: [] },
    ),
    editedScenarios,
    isTouched: (outcome) => ownFilesOf(outcome).length > 0,
  };
}
