import type { Product } from "../../../model/content.ts";
import type { IndexedRule } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Draft } from "../draft.ts";
import { filesOfRule } from "../own-files.ts";
import type { FoundControl } from "./find-control.ts";

/**
 * A rule's `policy/stig/rhel10.yml` holds the wording of the requirement that it meets in that product's STIG. So the
 * file goes to the rule that takes over the control. It belongs to a policy whose id has the folder's name as a word.
 */
export function movePolicyTexts(
  draft: Draft,
  tree: Tree,
  { policy, control, owners }: FoundControl,
  products: readonly Product[],
  replaced: readonly IndexedRule[],
  dir: string,
): void {
  const served = (owners.length > 0 ? owners : products).map(({ id }) => id);
  for (const old of replaced) {
    const other = policy.controls.find(
      ({ id, selections }) => id !== control.id && selections.includes(old.id),
    );
    for (const [path, file] of filesOfRule(draft, old)) {
      const [, kind, product = ""] = /^policy\/([^/]+)\/([^/]+)\.ya?ml$/.exec(path) ?? [];
      if (!served.includes(product) || !`_${policy.id}_`.includes(`_${kind}_`)) continue;
      if (other) draft.note(`${file} stays, as ${policy.id}:${other.id} still lists that rule.`);
      else if (!tree.isOwn(file)) draft.note(`${file} stays, as it belongs to a lower layer.`);
      else if (draft.exists(`${dir}/${path}`))
        draft.note(`${file} stays, as the new rule has a ${path} now.`);
      else draft.move(file, `${dir}/${path}`);
    }
  }
}
