import { inReadingOrder } from "../../src/base/diagnostics/diagnostic.ts";
import { formatDiagnostic } from "../../src/base/diagnostics/format.ts";
import { resolveProduct } from "../../src/compiler/resolve/product.ts";
import { rulesIn } from "../../src/model/resolved.ts";
import { withTree } from "../../src/tree/tree.ts";
import { buildTree, makeTree, rule } from "./tree.ts";

export const PRODUCT = "products/acme/product.yml";
export const BASE = "products/acme/profiles/base.profile";
export const FOO = "content/guide/foo/rule.yml";

export const product = (more) => `product: acme\nfull_name: Acme Linux\n${more}`;

export const rules = (...paths) =>
  Object.fromEntries(paths.map((path) => [`content/guide/${path}/rule.yml`, rule()]));

export const VAR_X = {
  "content/guide/var_x.var":
    "title: X\ndescription: What.\ntype: number\noptions: {default: 1, two: 2, ten: 10}\n",
};

/** The rule `foo` gives one parameter to the template `pkg`, whose fix installs PKGNAME. */
export const templated = (parameter, { declared = "", hook = "" } = {}) => ({
  [FOO]: rule(`template:\n  name: pkg\n  vars:\n    ${parameter}\n`),
  "content/templates/pkg/template.yml": `supported_languages: [bash]\n${declared && `parameters:\n  ${declared}\n`}`,
  "content/templates/pkg/bash.template": "# platform = multi_platform_all\ninstall {{{ PKGNAME }}}\n",
  "content/templates/pkg/template.py": hook
    ? `def preprocess(data, lang):\n    ${hook}\n    return data\n`
    : null,
});

/** Resolves `acme` in the smallest tree with these files added. It throws on any diagnostic. */
export async function resolved(files) {
  const resolution = await withTree(makeTree(files), {}, (tree) => resolveProduct(tree, "acme"));
  const found = inReadingOrder(resolution.session.diagnostics);
  if (found.length > 0) throw new Error(found.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"));
  const base = resolution.profiles.find(({ id }) => id === "base");
  return {
    ...resolution,
    base,
    selected: [...base.rules],
    values: Object.fromEntries(base.variables),
    order: rulesIn(resolution).map(({ id }) => id),
    foo: rulesIn(resolution).find(({ id }) => id === "foo"),
  };
}

/** What a user sees when the build fails. It throws if the build does not. */
export async function failure(files, options = {}) {
  const { ok, messages } = await buildTree(makeTree(files), options);
  if (ok) throw new Error(`the build succeeded\n${messages}`);
  return messages;
}

/** The same without the excerpts of the source. */
export async function briefFailure(files, options = {}) {
  return (await failure(files, options)).replace(/\n[ \d]{5} \|.*/g, "");
}
