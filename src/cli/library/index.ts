// What `import ... from "content"` gives. All of it is a promise to users: see docs/building.md before adding to it.
// Each function imports its work when it is called, so that SQLite is loaded only for the change index.
import { resolve } from "node:path";
import { hasErrors, inReadingOrder, UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { ReleaseOptions, ReleaseVerdict } from "../../compare/compat/compare-releases.ts";
import type { Release } from "../../compare/compat/releases/open.ts";
import { stableGate } from "../../compare/compat/stable/gate.ts";
import type { BuildResult } from "../../compiler/build/result.ts";
import type { QueryResult } from "../../history/query/result.ts";
import { chooseKinds } from "../../model/output-kinds.ts";
import { rulesIn } from "../../model/resolved.ts";
import { isTree } from "../../tree/layout.ts";
import type {
  BuildOptions,
  ChangesOptions,
  CompatOptions,
  CompatResult,
  LoadOptions,
  LoadResult,
} from "./types.ts";

export { ContentError, UsageError, type Diagnostic } from "../../base/diagnostics/diagnostic.ts";
export type { BuildResult } from "../../compiler/build/result.ts";
export type { QueryResult as ChangesResult } from "../../history/query/result.ts";
export type * from "./types.ts";

/** Reads a product's rules and profiles, and writes nothing. */
export async function load({ root, product, python }: LoadOptions): Promise<LoadResult> {
  const [{ withTree }, { withoutMuted }, { resolveProduct }] = await Promise.all([
    import("../../tree/tree.ts"),
    import("../../tree/settings.ts"),
    import("../../compiler/resolve/product.ts"),
  ]);
  const resolution = await withTree(treeAt(root), { python }, (tree) => resolveProduct(tree, product));
  const diagnostics = inReadingOrder(
    withoutMuted(resolution.session.scope.tree, resolution.session.diagnostics),
  );
  return {
    ok: !hasErrors(diagnostics),
    rules: rulesIn(resolution).map(({ id, title, severity, cce, references }) => ({
      id,
      title,
      severity,
      cce,
      references,
    })),
    profiles: resolution.profiles.map(({ id, title, rules, variables }) => ({
      id,
      title,
      rules: [...rules].sort(),
      variables: Object.fromEntries(variables),
    })),
    diagnostics,
  };
}

/** Compiles products, as `content build` does. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  const { root, products, out = "build", only, strict, time, python } = options;
  if (products.length === 0) throw new UsageError('name a product in "products", or give "all"');
  const kinds = chooseKinds("build", { ...options, only: typeof only === "string" ? [only] : only });
  const compiler = await import("../../compiler/build/build.ts");
  return compiler.build(
    { root: treeAt(root), products, out: resolve(out), kinds, strict, time, python },
    stableGate,
  );
}

/** Tells whether a new release can replace an old one, as `content compat` does. */
export async function compat(options: CompatOptions): Promise<CompatResult> {
  const { products, python, db } = options;
  const [{ openRelease }, { compareReleases }, { readTailoring }] = await Promise.all([
    import("../../compare/compat/releases/open.ts"),
    import("../../compare/compat/compare-releases.ts"),
    import("../../compare/stream/tailoring.ts"),
  ]);
  // A comparison of nothing would pass.
  if (products?.length === 0) throw new UsageError('name a product in "products", or leave it out');
  const root = options.root === undefined ? undefined : treeAt(options.root);
  const tailoring = options.tailoring === undefined ? undefined : readTailoring(options.tailoring);
  const history: ReleaseOptions["history"] =
    db === undefined
      ? undefined
      : async (old, next) => {
          const { historyForCompat } = await import("../compat-history.ts");
          return historyForCompat(old, next, { root: next.root, file: resolve(db) }, () => undefined);
        };
  if (options.layer !== undefined) {
    if (tailoring) throw new UsageError('give "layer" or "tailoring", but not both');
    const { compareLayer } = await import("../../compare/compat/layer/compare-layer.ts");
    const { before, after } = options;
    const request = { root: treeAt(options.layer), before, after, products, python, history };
    return withOk((await compareLayer(request)).verdict);
  }
  const before = await openRelease(options.before, { root, python });
  let after: Release | undefined;
  try {
    after = await openRelease(options.after, { root, python });
    return withOk(await compareReleases(before, after, { products, tailoring, history }));
  } finally {
    before.close();
    after?.close();
  }
}

function withOk(verdict: ReleaseVerdict): CompatResult {
  return { ...verdict, ok: verdict.compatible && !hasErrors(verdict.diagnostics) };
}

/** A component's declared changes and its history, as `content changes query` gives them. */
export async function changes(options: ChangesOptions): Promise<QueryResult> {
  const { root, name, db = "build/changes.sqlite", ...filters } = options;
  const [{ openQueryIndex }, { queryChanges }] = await Promise.all([
    import("../../history/open.ts"),
    import("../../history/query.ts"),
  ]);
  const index = await openQueryIndex({ root: treeAt(root), file: resolve(db) }, { focus: name });
  try {
    return queryChanges(index, name, filters);
  } finally {
    index.db.close();
  }
}

function treeAt(root: string): string {
  if (!isTree(root)) throw new UsageError(`there is no content tree at ${root}`);
  return resolve(root);
}
