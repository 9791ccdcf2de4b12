import { ContentError, hasErrors } from "../../../base/diagnostics/diagnostic.ts";
import { openProduct } from "../../../compiler/load/sources.ts";
import { renderBenchmark } from "../../../compiler/render/benchmark.ts";
import { thinProfile } from "../../../compiler/render/thin-profile.ts";
import { resolveProduct } from "../../../compiler/resolve/product.ts";
import { askIndex, successorsIn } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { CompatFinding } from "../finding.ts";
import type { HistoricalSuccessors, ProductRelease } from "../product-release.ts";
import { sideOfBuild, successorsFrom } from "../releases/tree-side.ts";
import { attemptBuild, type BuiltProduct } from "./build.ts";
import { checkLayer } from "./checks.ts";
import type { BuiltSide, Side } from "./comparison.ts";
import { type Definitions, definitionsIn } from "./definitions.ts";
import { overridesIn } from "./overrides.ts";
import type { Stack } from "./stacks.ts";
import { type LayerText, usesOf } from "./uses.ts";

export interface LayerProduct {
  readonly id: string;
  /** The product of the lower tree that it is or extends, if any. */
  readonly base?: string;
}

export interface LayerInputs {
  readonly before: Stack;
  readonly after: Stack;
  readonly text: LayerText;
  /** Called only if a rule that the layer names is gone, and the lower tree declares no successor. */
  readonly history?: () => Promise<HistoricalSuccessors>;
}

/** Throws if the product does not build on the old lower tree, as nothing can then be blamed on the new one. */
export async function compareLayerProduct(
  { id, base }: LayerProduct,
  { before: oldStack, after: newStack, text, history }: LayerInputs,
): Promise<CompatFinding[]> {
  const sideOf = async (stack: Stack): Promise<Side & { readonly built?: BuiltProduct }> => {
    const attempt = await attemptBuild(stack.tree, id);
    stack.requireWholeFiles();
    return { ...attempt, stack, below: definitionsIn(stack.lower.tree, base) };
  };
  const old = await sideOf(oldStack);
  if (!old.built || hasErrors(old.diagnostics)) {
    const note = `on the old lower tree, ${oldStack.lower.spec}`;
    const errors = old.diagnostics.filter(({ severity }) => severity === "error");
    throw new ContentError(...errors.map((found) => ({ ...found, notes: [...found.notes, note] })));
  }
  oldStack.requireNoPathBelow(old.built.resolution.sources.product);
  const next = await sideOf(newStack);

  const withOwnCode = [...old.built.resolution.sources.rules.byId.values()]
    .filter(
      ({ dir, overlayDirs = [] }) =>
        !oldStack.isOwn(dir) && overlayDirs.some((overlay) => holdsCode(oldStack, overlay)),
    )
    .map((rule) => rule.id);
  const complete = async (side: Side, built: BuiltProduct): Promise<BuiltSide> => {
    const { tree } = side.stack.lower;
    return {
      ...side,
      ...built,
      overrides: overridesIn(side.stack, built.resolution),
      propertiesBelow: base === undefined ? {} : (await openProduct(tree, base)).product.properties,
      originals: base === undefined ? undefined : await buildRules(tree, base, withOwnCode),
    };
  };
  const before = await complete(old, old.built);
  const after = next.built ? await complete(next, next.built) : next;

  const uses = usesOf(oldStack, before.resolution, before.overrides, text);
  const successors = successorsFrom(askIndex(newStack.lower.tree, successorsIn), []);
  const isLost = (rule: string): boolean =>
    before.below.has(`rule ${rule}`) && !after.below.has(`rule ${rule}`) && !successors.rule?.has(rule);
  const removed = uses.entries.flatMap((entry) => (entry.kind === "rule" && entry.remove ? entry.rule : []));
  return checkLayer({
    before,
    after,
    own: ownDefinitions(oldStack, id),
    uses,
    successors,
    history: [...uses.rules, ...removed].some(isLost) ? await history?.() : undefined,
  });
}

function holdsCode({ tree, isOwn }: Stack, dir: string): boolean {
  return isOwn(dir) && tree.files.list(dir).dirs.some((name) => name !== "tests");
}

/** Each has only the layer's paths. */
function ownDefinitions({ tree, isOwn }: Stack, product: string): Definitions {
  return new Map(
    [...definitionsIn(tree, product)].flatMap(([key, definition]) => {
      const paths = definition.paths.filter(isOwn);
      return paths.length > 0 ? [[key, { ...definition, paths }] as const] : [];
    }),
  );
}

/** A data stream of just these rules, whether or not a profile selects them. Mistakes only leave something out. */
async function buildRules(
  tree: Tree,
  product: string,
  names: readonly string[],
): Promise<ProductRelease | undefined> {
  if (names.length === 0) return undefined;
  const resolution = await resolveProduct(tree, product);
  const profiles = names
    .filter((name) => resolution.ruleNames.rulesOf(name).some(({ usesCel }) => !usesCel))
    .map((name) => thinProfile(resolution, name));
  const benchmark = await renderBenchmark({ ...resolution, profiles }, { sce: true });
  return sideOfBuild(resolution, benchmark, askIndex(tree, successorsIn));
}
