/**
 * The index of a tree: which products, rules, profiles and other things it holds, and in which files. The build and
 * every command ask here, so they cannot disagree about what exists.
 *
 * - It sees all layers. A thing is listed once, with the files of higher layers that override it.
 * - It follows links, as the build does. `linkedFiles` tells which paths share a file.
 * - It knows former ids, from `formerly` and from migrations.yml.
 * - It lists folders and reads product files, but renders no Jinja and runs no Python. What only rendering can tell,
 *   such as a key that a macro writes, belongs to compiler/load.
 *
 * Each answer is worked out when it is first asked for, and once for each tree. Errors, such as an id that is
 * defined twice, are reported to the reader that asks, and the things that they affect are left out of the answer.
 */
import { Reader } from "./reader.ts";
import type { Tree } from "./tree.ts";

export { allComponents } from "./index/components.ts";
export { formerIdsOf, type Successors, successorsIn } from "./index/former-ids.ts";
export { type Guide, guideOf } from "./index/guide.ts";
export {
  allGroups,
  allRules,
  allVariables,
  type IndexedItem,
  type IndexedRule,
  productsNamedIn,
  variantNamesOf,
  writtenBlocks,
} from "./index/items.ts";
export * from "./index/listings.ts";
export { currentRuleNamed, ruleNamed } from "./index/lookup.ts";
export { checkIds, flatten, type Outline, type RuleFile } from "./index/outline.ts";
export { allProducts, type IndexedProduct } from "./index/products.ts";
export { type Area, linkedFiles, sourceFiles } from "./index/source-files.ts";

/** Queries the index without a reader. Any reported error is thrown, as the answer could be incomplete. */
export function askIndex<Answer>(tree: Tree, question: (reader: Reader) => Answer): Answer {
  const reader = new Reader({ tree });
  try {
    return question(reader);
  } finally {
    // These also replace an error that `question` threw: a name may be unknown only because its file is broken.
    reader.throwErrors();
  }
}
