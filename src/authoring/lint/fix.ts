import { realpathSync } from "node:fs";
import { join } from "node:path";
import { count } from "../../base/diagnostics/format.ts";
import { withTree } from "../../tree/tree.ts";
import { Draft } from "../refactor/draft.ts";
import type { Plan } from "../refactor/plan.ts";
import { findConditions } from "./conditions.ts";
import { removeRedundantReferences } from "./fix-references.ts";
import { chosenProducts, type LintOptions } from "./lint.ts";
import { replacementFor, standInFinder } from "./stand-ins.ts";
import { filesBelow, type Survey, surveyTree } from "./survey.ts";

/** The rewrites that leave the output of every product as it is, whichever products are linted. */
export async function planFixes(options: LintOptions): Promise<Plan> {
  const draft = new Draft(options.root);
  await withTree(options.root, options, async (tree) => {
    const survey = await surveyTree(tree);
    await removeRedundantReferences(draft, survey, chosenProducts(survey, options), ownFileTest(survey));
  });
  await withTree(options.root, { ...options, overlay: draft.overlay() }, async (tree) => {
    const survey = await surveyTree(tree);
    replaceConditions(draft, survey, ownFileTest(survey));
  });
  return draft.plan();
}

/** A link, or a file that a link leads to, is also read in a place about which nothing was proved. */
function ownFileTest({ session, tree, products }: Survey): (file: string) => boolean {
  const root = realpathSync(tree.files.root);
  const realPath = (file: string): string | undefined =>
    tree.files.contains(file) && session.attempt(() => session.text(file)) !== undefined
      ? realpathSync(join(root, file))
      : undefined;
  const linked = new Set(
    [...new Set(products.flatMap(({ guideDirs }) => guideDirs))]
      .flatMap((dir) => filesBelow(session, dir))
      .flatMap((file) => (realPath(file) === join(root, file) ? [] : realPath(file))),
  );
  return (file) => realPath(file) === join(root, file) && !linked.has(join(root, file));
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
