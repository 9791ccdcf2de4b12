// Every product can read the policies in the tree's shared folder, though most of them are written for one product.
import { posix } from "node:path";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Policy } from "../../../model/content.ts";
import { filesIn } from "../../../tree/files.ts";

/** The policy in a list item such as `- cis:all:level_1`. */
const POLICY_ENTRY = /(?:^\s*-|[[,])\s*["']?!?([\w.-]+):\S/gm;

/**
 * The ids of the shared policies that this product does not use, and that are another's: they name other products, or
 * the profiles of others select from them. A policy that nobody uses is not among them, as it is there for layers.
 */
export function foreignPolicies({ session, sources, policies }: Resolution): Set<string> {
  const { product, summary } = sources;
  const withImports = (ids: Iterable<string>): Set<string> => {
    const reached = new Set(ids);
    for (const id of reached) {
      const imports = sources.policies.byId.get(id)?.controls.flatMap(({ includes }) => includes) ?? [];
      for (const { text } of imports) if (text.includes(":")) reached.add(text.slice(0, text.indexOf(":")));
    }
    return reached;
  };
  // Their text is searched, as rendering them would mean loading every product.
  const profileTexts = summary.products
    .filter(({ id }) => id !== product.id)
    .flatMap(({ profileDirs }) => profileDirs)
    .flatMap((dir) => filesIn(session, dir, (name) => name.endsWith(".profile")))
    .map((file) => session.attempt(() => session.text(file)) ?? "");
  const usedByOthers = withImports(
    profileTexts.flatMap((text) => [...text.matchAll(POLICY_ENTRY)].map(([, id = ""]) => id)),
  );
  const used = withImports(policies.map(({ id }) => id));

  const isShared = ({ origin }: Policy): boolean =>
    summary.products.every(({ policyDirs }) => policyDirs.includes(posix.dirname(origin.file)));
  const isForOthers = ({ id, products }: Policy): boolean =>
    products ? !products.some((name) => product.lineage.includes(name)) : usedByOthers.has(id);
  return new Set(
    [...sources.policies.byId.values()]
      .filter((policy) => !used.has(policy.id) && isShared(policy) && isForOthers(policy))
      .map(({ id }) => id),
  );
}
