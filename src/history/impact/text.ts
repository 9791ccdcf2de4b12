import { section } from "../../authoring/components/text.ts";
import { count, type Paint, printable } from "../../base/diagnostics/format.ts";
import { numberOf } from "../query/log-text.ts";
import type { CrossedChange } from "./declared.ts";
import type { Impact } from "./impact.ts";
import type { AffectedRule } from "./rules.ts";

export function formatImpact(impact: Impact, paint: Paint): string[] {
  const { component, product, from, to, direction, declared, starts, stops, controls, profiles } = impact;
  const unanswered = declared.filter(({ id }) => impact.unanswered.includes(id));
  const uncovered = controls.filter(({ remaining }) => remaining.length === 0);
  const controlRows = (some: Impact["controls"]): string[][] =>
    some.map(({ policy, id, lost, remaining }) => [
      `${policy}:${id}`,
      `loses ${lost.join(", ")}${remaining.length > 0 ? `; keeps ${count(remaining.length, "rule")}` : ""}`,
    ]);
  const heading = `${component} ${from} -> ${to} on ${product}${direction === "downgrade" ? " (a downgrade)" : ""}`;
  return [
    paint("bold", printable(heading)),
    ...(impact.changelogEntries > 0 ? [] : nothingDeclared(printable(component), paint)),
    ...section(
      paint,
      direction === "downgrade" ? "Declared changes that are undone" : "Declared changes",
      declared.flatMap(changeRows),
    ),
    ...section(
      paint,
      "Declared with no version to compare",
      impact.unplaced.map((entry) => [
        typeof entry === "string" ? entry : `${entry.version}: ${entry.summary}`,
      ]),
    ),
    ...section(paint, "Stop applying", stops.flatMap(affectedRuleRows)),
    ...section(paint, "Start applying", starts.flatMap(affectedRuleRows)),
    ...section(paint, "Controls left with no rule", controlRows(uncovered)),
    ...section(
      paint,
      "Controls that lose a rule",
      controlRows(controls.filter((each) => !uncovered.includes(each))),
    ),
    ...section(
      paint,
      "Profiles that lose a rule",
      profiles.map(({ id, lost }) => [id, `loses ${lost.join(", ")}`]),
    ),
    ...section(
      paint,
      "No reaction yet",
      unanswered.map(({ version, id }) => [version, id]),
    ),
    "",
    (impact.changelogEntries > 0
      ? `${count(declared.length, "declared change")}, ${unanswered.length} with no reaction. `
      : "") +
      `Rules and variants: ${stops.length} out, ${starts.length} in. ` +
      `${count(uncovered.length, "control")} left with no rule.`,
  ];
}

function nothingDeclared(component: string, paint: Paint): string[] {
  return [
    "",
    paint("yellow", `Nothing is declared for ${component}, so this cannot tell whether the move is safe.`),
    `Only the rules' platforms were compared. "content changes propose ${component}" drafts changelog records.`,
  ];
}

function changeRows({ version, kind, summary, adapted, unadapted, reactions }: CrossedChange): string[][] {
  const details = [
    ...(adapted.length > 0 ? [`adapted: ${adapted.join(", ")}`] : []),
    ...(unadapted.length > 0 ? [`no variant or platform at ${version}: ${unadapted.join(", ")}`] : []),
    ...reactions.map(
      ({ pr, commit, title, inferred, evidence }) =>
        `${numberOf({ pr, commit })} ${title}${inferred ? ` (inferred: ${evidence})` : ""}`,
    ),
  ];
  return [[version, kind, summary], ...details.map((detail) => ["", "", `  ${detail}`])];
}

function affectedRuleRows({ rule, variant, polymorphism, platform, example }: AffectedRule): string[][] {
  return [
    [rule, variant === undefined ? "" : `${polymorphism} ${variant}`, platform],
    ...(example === undefined ? [] : [["", "", `  only on some systems, such as: ${example}`]]),
  ];
}
