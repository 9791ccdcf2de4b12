// `content compat`: can users of an old release move to a new one, and which version bump does that need?
// A release is a data stream, a tree or a git ref (releases/). Its products are paired, and each pair goes through the
// checks of data streams (checks/) and, if both are trees, of what layers build on (tree-checks/). The findings are
// then held against the accepted breaks and the declared version. stable/ runs the same checks during a build,
// and layer/ for what one layer uses of the tree below it.
import { basename, dirname } from "node:path";
import {
  ContentError,
  error,
  inReadingOrder,
  UsageError,
  warning,
  type Diagnostic,
} from "../../base/diagnostics/diagnostic.ts";
import { append } from "../../base/multimap.ts";
import type { Tailoring } from "../stream/model.ts";
import type { AcceptedBreak } from "./accepted-breaks.ts";
import { runChecks, type Check } from "./check.ts";
import { compareProduct, type ProductChanges } from "./compare-product.ts";
import { highestBump, verdictOf, type CompatFinding, type Verdict } from "./finding.ts";
import type { HistoricalSuccessors } from "./product-release.ts";
import { releaseNotes } from "./release-notes.ts";
import type { Release, TreeSource } from "./releases/open.ts";
import { hasProduct, pairsOf, type ProductChoice } from "./releases/pairs.ts";
import { judgeVersion, type VersionVerdict } from "./version.ts";

export interface ReleaseOptions extends ProductChoice {
  readonly tailoring?: Tailoring;
  /** The file of accepted breaks, in place of the new tree's own. */
  readonly accepted?: string;
  /** The new side is about to be released, so a version that was not raised is an error. */
  readonly release?: boolean;
  /** Asked at most once, and only about two trees, if a removed rule has no other successor. */
  readonly history?: (before: TreeSource, after: TreeSource) => Promise<HistoricalSuccessors>;
}

export interface ReleaseVerdict extends Verdict {
  /** The products that were compared, if a side is a tree. */
  readonly products: readonly string[];
  /** The products that a side cannot build, if there are any. The result is then never compatible. */
  readonly failed?: readonly string[];
  readonly version?: VersionVerdict;
  readonly diagnostics: readonly Diagnostic[];
}

export const selectProduct: Check<{ id: string; isGone: boolean }> = {
  id: "select-product",
  purpose: "A product is gone.",
  run: ({ id, isGone }) => [
    {
      breaking: isGone,
      kind: "product",
      subject: id,
      message: `the product "${id}" ${isGone ? "was removed" : "is new"}`,
    },
  ],
};

/** The version of a tree that declares none. */
const NO_VERSION = "0.0.0";

/** Compares two releases product by product, and holds the new one to its version and its accepted breaks. */
export async function compareReleases(
  before: Release,
  after: Release,
  options: ReleaseOptions = {},
): Promise<ReleaseVerdict> {
  const { tailoring, against } = options;
  const pairs = pairsOf(before, after, options);
  if (tailoring && pairs.length > 1)
    throw new UsageError("a tailoring is for one product; name it with --product");
  // A tree's version and accepted breaks are about its releases. They do not apply to a tailoring or to --against.
  const releasedTree = after.kind === "tree" && !tailoring && against === undefined ? after : undefined;
  const accepted = await acceptedBreaks(options.accepted, releasedTree);
  const productOptions = {
    tailoring,
    history: historyOf(before, after, options),
    ownPoliciesOnly: options.products !== undefined,
  };

  const compared = new Map<string, ProductChanges>();
  const failed: string[] = [];
  const errors: Diagnostic[] = [];
  for (const { oldId: old, newId: id } of pairs) {
    if (!hasProduct(before, old) || !hasProduct(after, id)) {
      const found = runChecks([selectProduct], { id, isGone: !hasProduct(after, id) });
      compared.set(id, { ...verdictOf(found), foreign: [] });
      continue;
    }
    try {
      compared.set(id, await compareProduct(await before.side(old), await after.side(id), productOptions));
    } catch (cause) {
      if (!(cause instanceof ContentError) || pairs.length === 1) throw cause;
      failed.push(id);
      errors.push(...cause.diagnostics.map((found) => ({ ...found, products: [id] })));
    }
  }
  if (compared.size === 0) throw new ContentError(...errors);

  const products = [...compared.keys()].filter(Boolean);
  const gathered = (part: "findings" | "foreign"): CompatFinding[] =>
    [...compared].flatMap(([id, changes]) =>
      changes[part].map((found) => ({ ...found, product: id || undefined })),
    );
  let findings = gathered("findings");
  const diagnostics = inReadingOrder(errors);
  if (accepted.length > 0) {
    const { accept, staleAcceptances } = await import("./accepted-breaks.ts");
    // An entry without a product may be meant for one that failed.
    const relevant = accepted.filter(({ product }) =>
      product === undefined ? failed.length === 0 : products.includes(product),
    );
    diagnostics.push(...staleAcceptances([...findings, ...gathered("foreign")], relevant));
    findings = accept(findings, accepted);
  }

  const requiredBump = highestBump([...compared.values()].map((changes) => changes.requiredBump));
  const verdict = { ...verdictOf(mergeShared(findings, products)), requiredBump, products };
  // The products that failed may need a higher bump, so the version cannot be judged.
  if (failed.length > 0) return { ...verdict, compatible: false, failed, diagnostics };
  const declared =
    releasedTree && releasedTree.catalog.version !== NO_VERSION ? releasedTree.catalog.version : undefined;
  const version =
    declared === undefined ? undefined : judgeVersion(versionOf(before), declared, requiredBump);
  if (declared !== undefined && requiredBump !== "none")
    diagnostics.push(...versionProblems(version, versionOf(before), declared, options.release));
  return { ...verdict, version, diagnostics };
}

/** One answer serves all products. */
export function historyOf(
  before: Release,
  after: Release,
  { history }: ReleaseOptions,
): (() => Promise<HistoricalSuccessors>) | undefined {
  const [old, next] = [before, after].map((release) =>
    release.kind === "tree" ? release.source : undefined,
  );
  if (!history || !old || !next) return undefined;
  let answer: Promise<HistoricalSuccessors> | undefined;
  return () => (answer ??= history(old, next));
}

export function notesOf(before: Release, after: Release, { findings, products }: ReleaseVerdict): string {
  const [old, next] = [versionOf(before), versionOf(after)];
  const name = after.kind === "tree" ? `${after.catalog.name}: changes` : "Changes";
  const title =
    old && next && old !== next ? `${name} from ${old} to ${next}` : `${name} since ${old || before.spec}`;
  const components = [before, after].flatMap((release) =>
    release.kind === "tree" ? release.components : [],
  );
  return releaseNotes({ title, findings, components, products });
}

function versionOf(release: Release): string {
  return release.kind === "tree" ? release.catalog.version : release.stream.version;
}

export async function acceptedBreaks(
  file: string | undefined,
  release: Release | undefined,
): Promise<AcceptedBreak[]> {
  if (file === undefined && release?.kind !== "tree") return [];
  const [{ readAcceptedBreaks }, { Tree }] = await Promise.all([
    import("./accepted-breaks.ts"),
    import("../../tree/tree.ts"),
  ]);
  if (file === undefined) return release?.kind === "tree" ? readAcceptedBreaks(release.tree) : [];
  const folder = new Tree(dirname(file), { python: false, ignoresRanges: true });
  if (folder.files.text(basename(file)) === undefined) throw new UsageError(`there is no file ${file}`);
  return readAcceptedBreaks(folder, basename(file));
}

/** A finding that every product has is listed once, without a product. */
export function mergeShared(
  findings: readonly CompatFinding[],
  products: readonly string[],
): CompatFinding[] {
  const alike = new Map<string, CompatFinding[]>();
  for (const finding of findings) {
    const key = JSON.stringify({ ...finding, product: undefined });
    append(alike, key, finding);
  }
  return [...alike.values()].flatMap((group) =>
    products.every((id) => group.some(({ product }) => product === id))
      ? group.slice(0, 1).map((finding) => ({ ...finding, product: undefined }))
      : group,
  );
}

function versionProblems(
  verdict: VersionVerdict | undefined,
  old: string,
  declared: string,
  isRelease = false,
): Diagnostic[] {
  const report = isRelease || verdict?.status === "too-low" ? error : warning;
  if (!verdict)
    return [report("version", `"${old}" and "${declared}" cannot be compared as semantic versions`)];
  if (verdict.status === "sufficient") return [];
  return [
    report(
      "version",
      `the version is ${declared}, but the changes since ${old} need ${verdict.minimum} or later` +
        (verdict.minimum.startsWith("0.") ? " (below 1.0.0, a bump raises a lower part of the version)" : ""),
    ),
  ];
}
