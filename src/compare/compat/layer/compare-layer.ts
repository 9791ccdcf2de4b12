// `content compat --lower NEW`: does another version of the lower tree break what this layer uses?
//
// The layer is built on both versions (stacks.ts, build.ts). What the compiler refuses on the new one breaks. For what
// it would let through, the usual checks compare the two builds, narrowed to what the layer's files name (uses.ts), and
// checks of their own follow what the layer overrides (definitions.ts, overrides.ts).
import {
  ContentError,
  type Diagnostic,
  inReadingOrder,
  UsageError,
} from "../../../base/diagnostics/diagnostic.ts";
import { isEmpty } from "../../../tree/files.ts";
import { allProducts, askIndex } from "../../../tree/index.ts";
import { requireProduct } from "../../../tree/layout.ts";
import { readTargets } from "../../../tree/targets.ts";
import { accept, staleAcceptances } from "../accepted-breaks.ts";
import { runChecks } from "../check.ts";
import {
  acceptedBreaks,
  historyOf,
  mergeShared,
  notesOf,
  type ReleaseOptions,
  type ReleaseVerdict,
  selectProduct,
} from "../compare-releases.ts";
import { type CompatFinding, verdictOf } from "../finding.ts";
import { hasProduct } from "../releases/pairs.ts";
import { compareLayerProduct, type LayerProduct } from "./compare-product.ts";
import { type Stack, type StackRequest, withStacks } from "./stacks.ts";
import { textOfLayer } from "./uses.ts";

export interface LayerRequest
  extends StackRequest, Pick<ReleaseOptions, "products" | "accepted" | "history"> {}

export interface LayerResult {
  readonly verdict: ReleaseVerdict;
  /** The findings as release notes. */
  notes(): string;
}

export function compareLayer(options: LayerRequest): Promise<LayerResult> {
  return withStacks(options, async (before, after) => {
    const verdict = await judgeLayer(before, after, options);
    return { verdict, notes: () => notesOf(before.lower, after.lower, verdict) };
  });
}

async function judgeLayer(before: Stack, after: Stack, options: LayerRequest): Promise<ReleaseVerdict> {
  const accepted = await acceptedBreaks(options.accepted, undefined);
  const { chosen, areNamed } = productsOf(before, options.products);
  const history = historyOf(before.lower, after.lower, options);
  const inputs = { before, after, history, text: textOfLayer(before) };
  const found: CompatFinding[] = [];
  const failed: string[] = [];
  const errors: Diagnostic[] = [];
  for (const product of chosen) {
    const { id, base } = product;
    try {
      const findings =
        base === undefined || hasProduct(after.lower, base)
          ? await compareLayerProduct(product, inputs)
          : runChecks([selectProduct], { id: base, isGone: true }).map((gone) => ({
              ...gone,
              breaking: areNamed,
            }));
      found.push(...findings.map((finding) => ({ ...finding, product: id })));
    } catch (cause) {
      if (!(cause instanceof ContentError) || chosen.length === 1) throw cause;
      failed.push(id);
      errors.push(...cause.diagnostics.map((each) => ({ ...each, products: [id] })));
    }
  }
  if (failed.length === chosen.length) throw new ContentError(...errors);

  const products = chosen.map(({ id }) => id).filter((id) => !failed.includes(id));
  const verdict = { ...verdictOf(mergeShared(accept(found, accepted), products)), products };
  const diagnostics = inReadingOrder([...errors, ...rangeReminders(after)]);
  if (failed.length > 0) return { ...verdict, compatible: false, failed, diagnostics };
  const relevant = accepted.filter(({ product }) => product === undefined || products.includes(product));
  return { ...verdict, diagnostics: [...diagnostics, ...staleAcceptances(found, relevant)] };
}

/**
 * The products that were asked for, else those for which the layer has a folder or a target, else all. `areNamed` is
 * false for the last: the layer can then do without any one of them.
 */
function productsOf(
  { tree, lower, isOwn }: Stack,
  wanted: readonly string[] | undefined,
): { chosen: LayerProduct[]; areNamed: boolean } {
  const all = askIndex(tree, allProducts).map(({ id, parts }) => ({
    id,
    base: parts.findLast((part) => hasProduct(lower, part.id))?.id,
  }));
  const ids = all.map(({ id }) => id);
  if (ids.length === 0) throw new UsageError("there are no products to compare");
  for (const id of wanted ?? []) requireProduct(id, ids);
  const targets = askIndex(tree, readTargets).filter(({ origin }) => isOwn(origin.file));
  const isOfLayer = (id: string): boolean =>
    targets.some(({ product }) => product === id) ||
    tree.layers.some(
      ({ products }) => isOwn(`${products}/${id}`) && !isEmpty(tree.files.list(`${products}/${id}`)),
    );
  const named = all.filter(({ id }) => wanted?.includes(id) ?? isOfLayer(id));
  return { chosen: named.length > 0 ? named : all, areNamed: named.length > 0 };
}

/** A version outside the range is why one asks, and so is no finding. */
function rangeReminders(after: Stack): Diagnostic[] {
  const notes = ["the build refuses that tree until this range includes it"];
  return after.objectionsToVersions().map((found) => ({ ...found, severity: "warning", notes }));
}
