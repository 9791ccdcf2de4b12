/**
 * `rule split --scaffold` gives the new variant files of its own to edit: copies of the check, fixes and scenarios that
 * it would inherit, from the rule or from its template.
 *
 * A copy is kept only if every product renders it to the same text as its source, so scaffolding changes no output.
 * It starts with a mark of which the build warns, until the author has adapted the file and removed the mark.
 */
import { ContentError, hasErrors, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { append } from "../../../base/multimap.ts";
import { SCAFFOLD_MARK } from "../../../model/scaffold-mark.ts";
import type { Overlay } from "../../../tree/files.ts";
import { loadRuleInProducts } from "../../inspect/find-rule.ts";
import type { Draft } from "../draft.ts";
import type { Splitting } from "./splitting.ts";
import { type Part, PARTS, type Serving, servingFiles } from "./serving.ts";
import { valuesAsJinja } from "./template-values.ts";

/** `wanted` is a list with commas, or true for all. */
export function scaffoldParts(wanted: string | boolean | undefined): Part[] {
  if (typeof wanted !== "string") return wanted ? [...PARTS] : [];
  const names = wanted.split(",").map((name) => name.trim());
  const unknown = names.find((name) => !PARTS.some((part) => part === name));
  if (unknown !== undefined)
    throw new UsageError(`--scaffold cannot write "${unknown}"`, [`it can write: ${PARTS.join(", ")}`]);
  return PARTS.filter((part) => names.includes(part));
}

/** The draft must already declare the variant, whose files are to be in `folder`. */
export async function scaffoldVariant(
  { tree, draft, found }: Splitting,
  variant: string,
  folder: string,
  parts: readonly Part[],
): Promise<void> {
  const servingIn = (overlay: Overlay, onError: "throw" | "ignore"): Promise<Serving[]> =>
    tree.withOverlay(overlay, async (edited) => {
      const inProducts = await loadRuleInProducts(edited, found);
      const servings = await Promise.all(inProducts.map((each) => servingFiles(each, variant, parts)));
      const diagnostics = inProducts.flatMap(({ session }) => session.diagnostics);
      if (onError === "throw" && hasErrors(diagnostics))
        throw new ContentError(...diagnostics.filter(({ severity }) => severity === "error"));
      return servings.flat();
    });
  const before = await servingIn(draft.overlay(), "throw");
  const byName = new Map<string, Serving[]>();
  for (const serving of before) append(byName, serving.name, serving);
  const copies = [...byName]
    .map(([name, servings]) => ({ path: `${folder}/${name}`, ...copyOf(draft, servings, found.id) }))
    .filter(({ path }) => !draft.exists(path));

  // A copy can hide another file from a product, or reach a product that had none.
  const trial = new Map([
    ...draft.overlay(),
    ...copies.map(({ path, text }) => [path, Buffer.from(text)] as const),
  ]);
  const after = await servingIn(trial, "ignore");
  const changed = new Set(
    copies.map(({ role }) => role).filter((role) => renderingsOf(before, role) !== renderingsOf(after, role)),
  );
  const kept = copies.filter(({ role }) => !changed.has(role));
  for (const { path, text } of kept) draft.write(path, text);

  for (const role of changed)
    draft.warn(
      `${folder}/${role} is not scaffolded, as a copy would not be the same for every product. It is still inherited.`,
    );
  const inherited = after.filter(({ role, file }) => !changed.has(role) && !file.startsWith(`${folder}/`));
  for (const file of new Set(inherited.map((each) => each.file))) {
    const products = inherited.filter((each) => each.file === file).map(({ product }) => product.id);
    draft.warn(`On ${products.join(", ")}, "${variant}" still inherits ${file}.`);
  }
  const missing = parts.filter((part) => !before.some(({ name }) => name.startsWith(`${part}/`)));
  if (missing.length > 0) draft.note(`The rule has no ${missing.join(", no ")} to copy.`);
  if (kept.length === 0) return;
  draft.note(
    `Adapt each file in ${folder}/ and remove its SCAFFOLD comment, or delete the file. The build warns until then.`,
  );
  if (before.some(({ values }) => values))
    draft.note(
      `Copies of the template's files set its values themselves: "template" in rule.yml no longer reaches them.`,
    );
}

/** Where products take one name from several files, the rule's own is copied rather than the template's. */
function copyOf(draft: Draft, servings: readonly Serving[], ruleId: string): { role: string; text: string } {
  const { file = "", role = "" } = servings.find(({ values }) => !values) ?? servings[0] ?? {};
  const source = draft.text(file);
  const inProducts = servings.flatMap(({ product, values, file: own }) =>
    values && own === file ? { product, values } : [],
  );
  const mark = `${SCAFFOLD_MARK} a copy of ${file}. Adapt it to this variant, then remove this comment. -#}}`;
  const head = [mark, ...valuesAsJinja(source, inProducts, ruleId)].join("\n");
  return { role, text: `${head}\n${source}` };
}

/** The mark takes away the blank lines at the top of a file, which mean nothing in any of these languages. */
function renderingsOf(servings: readonly Serving[], role: string): string {
  return JSON.stringify(
    servings
      .filter((each) => each.role === role)
      .map(({ product, text }) => [product.id, text?.replace(/^\s*\n/, "")]),
  );
}
