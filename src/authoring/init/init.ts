import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { ContentError, error, startOf, UsageError } from "../../base/diagnostics/diagnostic.ts";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import { shellWord } from "../../base/shell.ts";
import { isTree, OWN_LAYOUT, productIds, requireProduct } from "../../tree/layout.ts";
import { withTree } from "../../tree/tree.ts";
import { planEditorSetup } from "../editors/setup.ts";
import { Draft } from "../refactor/draft.ts";
import type { FileChange, Plan } from "../refactor/plan.ts";
import { layerFiles } from "./layer.ts";

export interface InitRequest {
  /** The tree to put a layer on. Without one, the starter content is copied. */
  readonly extends?: string;
  readonly product?: string;
}

const STARTER_FOLDERS = ["content", "controls", "products"];
const USUAL_PRODUCT = "rhel9";

/** A plan that creates files. Of the user's own, it only adds to the editor's settings. */
export async function planInit(root: string, request: InitRequest): Promise<Plan> {
  if (existsSync(root) && !statSync(root).isDirectory()) throw new UsageError(`${root} is not a folder`);
  if (isTree(root)) throw new UsageError(`${root} is a content tree already`);
  const { files, product } =
    request.extends === undefined ? starterCopy() : await layerOn(root, request.extends, request.product);

  const exists = (path: string): boolean =>
    existsSync(dirname(join(root, path)) + "/.") && !!lstatSync(join(root, path), { throwIfNoEntry: false });
  const taken = files.filter(({ path }) => exists(path));
  if (taken.length > 0) {
    throw new ContentError(
      ...taken.map(({ path }) =>
        error("refused", "this file already exists; nothing was written", startOf(path)),
      ),
    );
  }
  const here = relative(".", root);
  const next = `build it: ${here && `cd ${shellWord(here)} && `}content build --product ${product}`;
  const editors = planEditorSetup(root, OWN_LAYOUT, request.extends !== undefined);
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
  /** One that the new tree builds. */
  readonly product: string;
}

function starterCopy(): Scaffold {
  const starter = new Draft(PACKAGE_ROOT);
  const paths = ["content.yml", ...STARTER_FOLDERS.flatMap((folder) => starter.filesBelow(folder))];
  const files = paths.map((path) => ({ path, after: readFileSync(join(PACKAGE_ROOT, path)) }));
  return { files, product: USUAL_PRODUCT };
}

async function layerOn(root: string, base: string, wanted: string | undefined): Promise<Scaffold> {
  if (!isTree(base)) throw new UsageError(`there is no content tree at ${base}`);
  const known = await withTree(base, {}, async ({ files, layers }) => productIds(files, layers));
  const product = wanted ?? known.find((id) => id === USUAL_PRODUCT) ?? known[0];
  if (product === undefined) throw new UsageError(`the tree at ${base} has no products`);
  requireProduct(product, known);
  const texts = layerFiles(relative(realPathOf(root), realpathSync(base)), product);
  return {
    files: Object.entries(texts).map(([path, text]) => ({ path, after: Buffer.from(text) })),
    product,
  };
}

/** `extends` is followed from where the folder really is, or will be. */
function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(realPathOf(dirname(path)), basename(path));
}
