import { count } from "../../base/diagnostics/format.ts";
import { linkedFiles, sourceFiles } from "../../tree/index.ts";
import { Tree } from "../../tree/tree.ts";
import { Draft } from "../refactor/draft.ts";
import type { Plan } from "../refactor/plan.ts";
import { findConditions } from "./conditions.ts";
import { removeRedundantReferences } from "./fix-references.ts";
import { chosenProducts } from "./lint.ts";
import { replacementFor, standInFinder } from "./stand-ins.ts";
import { type Survey, surveyTree } from "./survey.ts";

/** The rewrites that leave the output of every product as it is, whichever products are linted. */
export async function planFixes(tree: Tree, products?: readonly string[]): Promise<Plan> {
  const draft = new Draft(tree.files.root);
  const survey = await surveyTree(tree);
  await removeRedundantReferences(draft, survey, chosenProducts(survey, products), ownFileTest(survey));
  await tree.withOverlay(draft.overlay(), async (edited) => {
    const again = await surveyTree(edited);
    replaceConditions(draft, again, ownFileTest(again));
  });
  return draft.plan();
}

/**
 * A lower layer is never edited. A link, or a file that a link leads to, is also read in a place about which nothing
 * was proved.
 */
function ownFileTest({ session, tree }: Survey): (file: string) => boolean {
  const linked = linkedFiles(session, sourceFiles(session, { scenarios: false }));
  return (file) => tree.isOwn(file) && !linked.has(file);
}

function replaceConditions(draft: Draft, survey: Survey, mayEdit: (file: string) => boolean): void {
  const standInsFor = standInFinder(survey.products);
  const conditions = findConditions(survey);
  let replaced = 0;
  // From the end, so that the offsets still to be used stay right.
  for (const condition of conditions.toReversed()) {
    const { file, start, expression, picked } = condition;
    const standIn = replacementFor(condition, standInsFor(picked), survey.products);
    if (!standIn || !mayEdit(file)) continue;
    draft.replace(file, start, start + expression.length, standIn.expression);
    replaced++;
  }
  if (conditions.length > 0)
    draft.note(
      `A property test stands in for ${replaced} of ${count(conditions.length, "condition")} on product names.`,
    );
}
