import {
  ContentError,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from "../../base/diagnostics/diagnostic.ts";
import { buildInMemory, type BuildInMemory } from "../../compiler/build/in-memory.ts";
import { skippedCheck, UnitCache } from "../../compiler/cache/cache.ts";
import { pack } from "../../compiler/cache/packed.ts";
import { SharedRuns } from "../../compiler/cache/shared-runs.ts";
import { pathOf } from "../../compiler/cache/tracked-files.ts";
import { successorsIn } from "../../tree/index/former-ids.ts";
import { productIds } from "../../tree/layout.ts";
import { Reader } from "../../tree/reader.ts";
import { runChecks } from "../compat/check.ts";
import { selectProduct } from "../compat/compare-releases.ts";
import type { ProductRelease } from "../compat/product-release.ts";
import { missingBlob } from "../compat/releases/git-tree.ts";
import { sideOfStream } from "../compat/releases/tree-side.ts";
import type { Stream } from "../stream/model.ts";
import { changesBetween, findingsBetween, NO_CHANGES, withoutItems } from "./changes.ts";
import { Explainer } from "./explain.ts";
import { outlineOf, type ProductOutcome } from "./outcome.ts";
import { recall } from "./recall.ts";
import { forgetHead, inputsOf, recordOf, writeRecord } from "./record.ts";
import type { Side, Sides } from "./sides.ts";
import { skeletonOf, skeletonsOf } from "./skeleton.ts";

/** A side of a product has mistakes. */
class SideFailure extends Error {
  readonly failure: NonNullable<ProductOutcome["failure"]>;

  constructor({ name }: Side, diagnostics: readonly Diagnostic[]) {
    super(`the ${name} does not build`);
    this.failure = { side: name, diagnostics: inReadingOrder(diagnostics) };
  }
}

/** Reviews products one after another by building them. All builds share the units that read the same in both. */
export class SideBuilder {
  readonly #sides: Sides;
  readonly #reviewed: readonly string[];
  /** A run counts only for the layout that it was made with. */
  readonly #sharedByLayout = new Map<string, SharedRuns>();

  /** `reviewed` are the products that any thread builds. */
  constructor(sides: Sides, reviewed: readonly string[]) {
    this.#reviewed = reviewed;
    this.#sides = sides;
    const { tree } = sides.base;
    if (tree.layers.some(({ constants }) => constants)) tree.python.warmUp();
  }

  async review(id: string): Promise<ProductOutcome> {
    const { base, head } = this.#sides;
    const [inBase, inHead] = [base, head].map(({ tree }) => productIds(tree.files, tree.layers).includes(id));
    try {
      return await (inBase && inHead ? this.#compare(id) : this.#listWhole(id, inHead ? head : base));
    } catch (cause) {
      if (!(cause instanceof SideFailure)) throw cause;
      return { id, state: "failed", failure: cause.failure, changes: NO_CHANGES, findings: [] };
    }
  }

  async #compare(id: string): Promise<ProductOutcome> {
    const sides = this.#sides;
    const before = await this.#build(sides.base, id);
    const record = recordOf(before);
    forgetHead(sides.plan, id);
    if (isTrusted(sides.base, before)) writeRecord(sides.plan, "base", id, record);
    const recalled = await recall(sides, id, record);
    if (recalled) return recalled;

    const after = await this.#build(sides.head, id, before);
    const outcome = compareBuilds(sides, before, after);
    if (isTrusted(sides.head, after))
      writeRecord(sides.plan, "head", id, pack({ inputs: inputsOf(after.paths), outcome }));
    return outcome;
  }

  async #listWhole(id: string, side: Side): Promise<ProductOutcome> {
    const build = await this.#build(side, id);
    const stream = skeletonOf(build.benchmark);
    const isGone = side.name === "base";
    return {
      id,
      state: isGone ? "removed" : "added",
      outline: outlineOf(build),
      changes: isGone
        ? changesBetween(stream, withoutItems(stream))
        : changesBetween(withoutItems(stream), stream),
      findings: runChecks([selectProduct], { id, isGone }),
    };
  }

  async #build(side: Side, id: string, earlier?: BuildInMemory): Promise<BuildInMemory> {
    const { tree, files } = side;
    const layout = JSON.stringify(tree.layers);
    const shared = this.#sharedByLayout.get(layout) ?? new SharedRuns();
    this.#sharedByLayout.set(layout, shared);
    const isAlike = JSON.stringify(earlier?.resolution.session.layers) === layout;
    const cache = new UnitCache(files, isAlike ? earlier?.cache.used : undefined, shared);
    // Every build reads the file of every product. A mistake there is shown for its own product, and hides no other.
    const excused = this.#reviewed
      .filter((other) => other !== id)
      .flatMap((other) =>
        tree.layers.flatMap(({ products }) =>
          ["yml", "yaml"].map((end) => `${products}/${other}/product.${end}`),
        ),
      );
    const [outcome] = await Promise.allSettled([buildInMemory(tree, files, id, cache, excused)]);
    if (!files.changedInUse) shared.add(cache.used.values());
    // A file that the repository lacks matters only if it was read, and is then the cause of any other error.
    const lacking =
      side.lacking.size > 0 ? files.usedStates().filter(({ read }) => side.lacking.has(read)) : [];
    if (lacking.length > 0)
      throw new SideFailure(
        side,
        lacking.map(({ read }) => missingBlob(pathOf(read))),
      );
    if (outcome.status === "fulfilled") return outcome.value;
    const cause: unknown = outcome.reason;
    throw cause instanceof ContentError ? new SideFailure(side, cause.diagnostics) : cause;
  }
}

function isTrusted({ files }: Side, { resolution }: BuildInMemory): boolean {
  const { diagnostics } = resolution.session;
  return !files.changedInUse && !skippedCheck(diagnostics) && !hasErrors(diagnostics);
}

function compareBuilds(sides: Sides, before: BuildInMemory, after: BuildInMemory): ProductOutcome {
  const [old, current] = skeletonsOf(before.benchmark, after.benchmark);
  const changes = changesBetween(old, current);
  const release = ({ resolution }: BuildInMemory, stream: Stream): ProductRelease =>
    sideOfStream(resolution, stream, successorsIn(new Reader({ tree: resolution.session.scope.tree })));
  const explainer = new Explainer(sides, before, after);
  return {
    id: after.benchmark.product.id,
    state: "changed",
    outline: outlineOf(after),
    changes: explainer.explain(changes),
    findings: findingsBetween(release(before, old), release(after, current)),
    editedProperties: [...explainer.properties.names],
  };
}
