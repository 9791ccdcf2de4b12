import { count } from "../../base/diagnostics/format.ts";
import { linkedFiles, sourceFiles } from "../../tree/index.ts";
import type { Tree } from "../../tree/tree.ts";
import { Draft } from "../refactor/draft.ts";
import type { Plan } from "../refactor/plan.ts";
import { editFor, findConditions } from "../refactor/property/conditions.ts";
import { removeRedundantReferences } from "./fix-references.ts";
import { chosenProducts } from "./lint.ts";
import { replacementFor, propertyTestFinder } from "./property-tests.ts";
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
 * Tells which files may be edited. Those of a lower layer may not. Nor may a link or its target, because a fix is
 * verified for only one of the paths by which the file is read.
 */
function ownFileTest({ session, tree }: Survey): (file: string) => boolean {
  const linked = linkedFiles(session, sourceFiles(session, { scenarios: false }));
  return (file) => tree.isOwn(file) && !linked.has(file);
}

function replaceConditions(draft: Draft, survey: Survey, mayEdit: (file: string) => boolean): void {
  const testsPicking = propertyTestFinder(survey.products);
  const conditions = findConditions(survey.session, survey.products);
  let replaced = 0;
  // From the end, so that the offsets still to be used stay right.
  for (const condition of conditions.toReversed()) {
    const { file, picked } = condition;
    const test = replacementFor(condition, testsPicking(picked), survey.products);
    if (!test || !mayEdit(file)) continue;
    const { start, end, replacement } = editFor(condition, test.expression);
    draft.replace(file, start, end, replacement);
    replaced++;
  }
  if (conditions.length > 0)
    draft.note(
      `A property test stands in for ${replaced} of ${count(conditions.length, "condition")} on product names.`,
    );
}
