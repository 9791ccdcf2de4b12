/** Finds the controls that `rule new --control` names. */
import { posix } from "node:path";
import { ContentError, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { apparentPolicyId, policyUnit, unpackPolicy } from "../../../compiler/load/policies.ts";
import { productFunctions } from "../../../compiler/load/product-names.ts";
import type { Control, Policy, Product } from "../../../model/content.ts";
import { askIndex, policyFiles } from "../../../tree/index.ts";
import type { SourceFile } from "../../../tree/layers.ts";
import type { Tree } from "../../../tree/tree.ts";
import { fileForKey } from "../own-files.ts";

export interface FoundControl {
  /** As the user wrote it: `policy:id`. */
  readonly name: string;
  readonly policy: Policy;
  readonly control: Control;
  /** The file in which the control is written. That may be a part of the policy, or a higher layer's file. */
  readonly file: string;
  /** The products that the policy is written for. None, if any product may use it. */
  readonly owners: readonly Product[];
}

/** One for each policy of that id that the `named` products see: each product may have its own. */
export async function findControls(
  tree: Tree,
  name: string,
  named: readonly Product[],
  all: readonly Product[],
): Promise<FoundControl[]> {
  const [, policyId, controlId] = /^([^:]+):(.+)$/.exec(name) ?? [];
  if (!policyId || !controlId) throw new UsageError(`--control takes POLICY:ID, not "${name}"`);
  const policies = policiesCalled(tree, policyId, named.length > 0 ? named : all);
  if (named.length === 0 && policies.length > 1)
    throw new UsageError(`several policies are called "${policyId}": choose with --product`, [
      `they are: ${policies.map(({ source }) => source.file).join(", ")}`,
    ]);

  const found: FoundControl[] = [];
  for (const { source, product } of policies) {
    const session = new Session({ tree, product, functions: productFunctions(all) });
    const packed = await session.run(policyUnit, source);
    if (!packed) throw new ContentError(...session.diagnostics);
    const policy = unpackPolicy(packed);
    const ids = policy.controls.map(({ id }) => id);
    const control = policy.controls.find(({ id }) => id === controlId);
    if (!control)
      throw new UsageError(`${source.file} has no control "${controlId}"`, didYouMean(controlId, ids));
    const isShared = tree.layers.some(({ controls }) => controls === posix.dirname(source.file));
    const owners = all.filter(({ id }) => policy.products?.includes(id) ?? (!isShared && id === product.id));
    found.push({ name, policy, control, owners, file: fileForKey(tree, control.origin, "controls") });
  }
  return found;
}

/** Each file once, with the first product that sees it. */
function policiesCalled(
  tree: Tree,
  id: string,
  products: readonly Product[],
): { source: SourceFile; product: Product }[] {
  return askIndex(tree, (reader) => {
    const known = new Set<string>();
    const byFile = new Map<string, { source: SourceFile; product: Product }>();
    for (const product of products) {
      const sources = new Map(
        policyFiles(reader, product).map((each) => [apparentPolicyId(reader, each.file), each]),
      );
      for (const each of sources.keys()) known.add(each);
      const source = sources.get(id);
      if (source && !byFile.has(source.file)) byFile.set(source.file, { source, product });
    }
    if (byFile.size === 0) throw new UsageError(`no policy "${id}"`, didYouMean(id, [...known]));
    return [...byFile.values()];
  });
}
