/** `content init` starts a tree: a copy of the starter content, or a small layer (see `layer.ts`) on another tree. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { ContentError, error, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { entryAt, realPathOf } from "../../base/files/real-path.ts";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import { shellWord } from "../../base/shell.ts";
import { Boundary } from "../../tree/boundary.ts";
import { allProducts, allRules, profileFiles } from "../../tree/index.ts";
import { versionOfLayers } from "../../tree/layers/versions.ts";
import { isTree, type Layout, OWN_LAYOUT, productIds, requireProduct } from "../../tree/layout.ts";
import { Reader } from "../../tree/reader.ts";
import { type Tree, withTree } from "../../tree/tree.ts";
import { planEditorSetup } from "../editors/setup.ts";
import { Draft } from "../refactor/draft.ts";
import type { FileChange, Plan } from "../refactor/plan.ts";
import { freeName, layerFiles, rangeFor } from "./layer.ts";

export interface InitRequest {
  /** The tree to put a layer on. Without one, the starter content is copied. */
  readonly extends?: string;
  readonly product?: string;
}

const STARTER_FOLDERS = ["content", "controls", "products"];
const USUAL_PRODUCT = "rhel9";

/** A plan that creates files. The only existing file that it edits is the editor's settings. */
export async function planInit(root: string, request: InitRequest): Promise<Plan> {
  if (existsSync(root) && !statSync(root).isDirectory()) throw new UsageError(`${root} is not a folder`);
  if (isTree(root)) throw new UsageError(`${root} is a content tree already`);
  const { files, product, layers } =
    request.extends === undefined ? starterCopy() : await layerOn(root, request.extends, request.product);

  const exists = (path: string): boolean => entryAt(join(root, path)) !== undefined;
  const taken = files.filter(({ path }) => exists(path));
  if (taken.length > 0) {
    throw new ContentError(
      ...taken.map(({ path }) =>
        error("refused", "this file already exists; nothing was written", startOf(path)),
      ),
    );
  }
  const boundary = new Boundary(root, layers);
  for (const { path } of files) boundary.check(path);

  const here = relative(".", root);
  const next = `build it: ${here && `cd ${shellWord(here)} && `}content build --product ${product}`;
  const editors = planEditorSetup(root, OWN_LAYOUT, layers);
  const ignore: Plan = exists(".gitignore")
    ? { changes: [], notes: [".gitignore was left as it is: have it ignore /build/"] }
    : { changes: [{ path: ".gitignore", after: Buffer.from("/build/\n") }], notes: [] };
  return {
    changes: [...ignore.changes, ...editors.changes, ...files],
    notes: [...ignore.notes, ...editors.notes, next],
  };
}

interface Scaffold {
  readonly files: readonly FileChange[];
  /** A product that the new tree builds. */
  readonly product: string;
  /** The layers of the new tree, with their roots as seen from it. */
  readonly layers: readonly Pick<Layout, "root">[];
}

function starterCopy(): Scaffold {
  const starter = new Draft(PACKAGE_ROOT);
  const paths = ["content.yml", ...STARTER_FOLDERS.flatMap((folder) => starter.filesBelow(folder))];
  const files = paths.map((path) => ({ path, after: readFileSync(join(PACKAGE_ROOT, path)) }));
  return { files, product: USUAL_PRODUCT, layers: [OWN_LAYOUT] };
}

async function layerOn(root: string, base: string, wanted: string | undefined): Promise<Scaffold> {
  if (!isTree(base)) throw new UsageError(`there is no content tree at ${base}`);
  const { known, lower, name, version } = await withTree(base, { python: false }, (tree) => ({
    known: productIds(tree.files, tree.layers),
    lower: tree.layers,
    name: nameFreeIn(tree),
    version: versionOfLayers(tree.files, tree.layers),
  }));
  const product = wanted ?? known.find((id) => id === USUAL_PRODUCT) ?? known[0];
  if (product === undefined) throw new UsageError(`the tree at ${base} has no products`);
  requireProduct(product, known);
  // `extends` is followed from where the folder really is, or will be.
  const pathToBase = relative(realPathOf(root), realpathSync(base));
  const texts = layerFiles(pathToBase, rangeFor(version), product, name);
  return {
    files: Object.entries(texts).map(([path, text]) => ({ path, after: Buffer.from(text) })),
    product,
    layers: [...lower.map((layer) => ({ root: join(pathToBase, layer.root) })), OWN_LAYOUT],
  };
}

/** Mistakes in the tree are left for its build to report. */
function nameFreeIn(tree: Tree): string {
  const reader = new Reader({ tree });
  const profiles = allProducts(reader).flatMap((product) => profileFiles(reader, product));
  return freeName(new Set(profiles.map(({ id }) => id)), new Set(allRules(reader).map(({ id }) => id)));
}
