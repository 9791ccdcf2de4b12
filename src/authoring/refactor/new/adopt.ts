/** Puts a new rule into its controls, and sees to all the products whose profiles then change. */
import type { Product } from "../../../model/content.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import { allRules, askIndex } from "../../../tree/index.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";
import { buildEditedRule } from "../build-edited-rule.ts";
import type { Draft } from "../draft.ts";
import { followSelections } from "../extend/follow-selections.ts";
import { listInControl } from "./edit-control.ts";
import type { FoundControl } from "./find-control.ts";
import { movePolicyTexts } from "./policy-texts.ts";

/** The rule takes the place of others only in the first control. Later ones, often of a wider policy, just gain it. */
export function listInControls(
  draft: Draft,
  tree: Tree,
  controls: readonly FoundControl[],
  products: readonly Product[],
  { id, dir }: { readonly id: string; readonly dir: string },
  replaced: readonly string[],
): void {
  const oldRules = replaced.flatMap((old) => askIndex(tree, allRules).filter((rule) => rule.id === old));
  for (const found of controls) {
    const { name, control } = found;
    const isFirst = name === controls[0]?.name;
    listInControl(draft, found, id, isFirst ? replaced : []);
    if (isFirst) movePolicyTexts(draft, tree, found, products, oldRules, dir);
    const staying = isFirst ? [] : replaced.filter((old) => control.selections.includes(old));
    if (staying.length > 0)
      draft.note(`${name} still lists ${staying.join(", ")}: --replaces is for the first --control.`);
    if (control.status !== "automated")
      draft.note(
        `The status of ${name} is still "${control.status}"; change it if the rule meets the control.`,
      );
  }
}

interface Reach {
  /** The products whose profiles may select the rule's controls. */
  readonly users: readonly Product[];
  /** The products for which the rule has been built already. */
  readonly built: readonly Product[];
  /** The products that have a profile which names the rule itself. */
  readonly selectedIn: readonly Product[];
  readonly replaced: readonly string[];
}

/** Returns the products that now select the rule. A policy may serve more of them than the user named. */
export async function adoptInProfiles(
  tree: Tree,
  draft: Draft,
  rule: SourceFile,
  { users, built, selectedIn, replaced }: Reach,
): Promise<Product[]> {
  const selecting: Product[] = [];
  for (const product of new Set([...selectedIn, ...users])) {
    const profiles = (await followSelections(tree, draft, product.id)).filter(({ rules }) =>
      rules.has(rule.id),
    );
    if (profiles.length === 0) continue;
    selecting.push(product);
    if (!built.includes(product)) await buildEditedRule(tree, draft, product.id, rule);
    if (users.includes(product))
      draft.note(`${product.id} now selects the rule in: ${profiles.map(({ id }) => id).join(", ")}.`);
    for (const profile of profiles) noteRemovals(draft, profile, replaced);
  }
  return selecting;
}

function noteRemovals(
  draft: Draft,
  { origin, selections }: ResolvedProfile,
  replaced: readonly string[],
): void {
  for (const old of replaced.filter((id) => selections.includes(`!${id}`)))
    draft.note(`${origin.file} drops ${old} on purpose, but gets the new rule: check whether it should.`);
}
