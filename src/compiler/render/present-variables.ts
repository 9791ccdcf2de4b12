import { error, startOf } from "../../base/diagnostics/diagnostic.ts";
import type { BenchmarkText, Profile } from "../../model/content.ts";
import { groupsIn, variablesIn, type Members } from "../../model/resolved.ts";
import { variablesShownBy, variablesShownIn } from "../../model/shown-variables.ts";
import { reportUnknown } from "../../tree/read/document.ts";
import type { Resolution } from "../resolve/product.ts";

/** The variables that the benchmark's own texts and those of its profiles show. */
export function variablesOfFrontPages(
  text: BenchmarkText | undefined,
  profiles: readonly Profile[],
): string[] {
  const texts = [
    text?.description,
    text?.frontMatter,
    text?.rearMatter,
    ...profiles.map(({ prose }) => prose.description),
  ];
  return texts.flatMap(variablesShownIn);
}

/**
 * Reports each variable that the stream names and does not hold. `readByRules` has been checked for unknown names
 * already, but a known variable is missing too if its group is unfinished.
 */
export function checkVariablesArePresent(
  { session, sources }: Resolution,
  tree: Members,
  profiles: readonly Profile[],
  readByRules: Iterable<string>,
): void {
  const { byId, broken } = sources.variables;
  const present = new Set(variablesIn(tree).map(({ id }) => id));
  const reportUnfinished = (id: string): void => {
    const variable = byId.get(id);
    if (!variable || present.has(id)) return;
    const message = `the variable "${id}" is in use, but a group around it has "documentation_complete: false"`;
    session.report(error("unfinished", message, startOf(variable.origin.file)));
  };
  for (const id of readByRules) reportUnfinished(id);

  const users = [...groupsIn(tree), ...variablesIn(tree), ...profiles].map(({ origin, prose }) => ({
    origin,
    ids: variablesShownBy(prose),
  }));
  if (sources.text?.origin)
    users.push({ origin: sources.text.origin, ids: variablesOfFrontPages(sources.text, []) });
  for (const { origin, ids } of users) {
    for (const id of ids) {
      if (byId.has(id) || broken.has(id)) reportUnfinished(id);
      else reportUnknown(session, "variable", id, origin, byId.keys());
    }
  }
}
