import { posix } from "node:path";
import { locationIn } from "../../../base/diagnostics/diagnostic.ts";
import { append } from "../../../base/multimap.ts";
import type { Product } from "../../../model/content.ts";
import { FIX_LANGUAGES } from "../../../model/languages.ts";
import { type Block, blocksAt, blocksOf } from "../../../syntax/edit/blocks.ts";
import { blankStrings } from "../../../syntax/jinja/tag-code.ts";
import { type Tag, tagsIn } from "../../../syntax/jinja/tags.ts";
import { stemOf } from "../../../tree/files.ts";
import type { IndexedRule } from "../../../tree/index.ts";
import { filesOf } from "../../../tree/layers.ts";
import type { RuleReport } from "../../inspect/report.ts";
import type { Draft } from "../draft.ts";
import { filesOfRule } from "../own-files.ts";

const NAMES_PRODUCT = /\b(?:products?|full_name|families)\b/;

/** Notes each choice that the rule's files make by product, and that no tool can make for a new one. */
export function noteWhatIsLeft(draft: Draft, rule: IndexedRule, report: RuleReport, product: Product): void {
  const files = filesOfRule(draft, rule);
  const implementations = report.rules.flatMap((emitted) => emitted.implementations);
  const serving = implementations.flatMap((each) => each.files);
  const scenarios = [...files].filter(([path]) => /(^|\/)tests\/.*\.sh$/.test(path)).map(([, file]) => file);
  const own = serving.filter(({ from }) => from !== "template").map(({ file }) => file);

  for (const file of new Set([...filesOf(rule), ...own, ...scenarios])) noteConditions(draft, file, product);
  noteQualifiedKeys(draft, filesOf(rule), product);
  noteFilesOfOtherProducts(draft, files, product);
  for (const { file, language } of serving.filter(({ applies }) => !applies))
    draft.note(`${file}: this still leaves ${product.id} out, so it gets no ${language} from it.`);
  if (
    implementations.some(
      (each) => !each.files.some(({ language, applies }) => language === "oval" && applies),
    )
  )
    draft.note(`${product.id} has no OVAL check for the rule.`);
  for (const { name, source } of report.variants.filter(({ becomes }) => !becomes))
    draft.note(`${source.file}:${source.line}: the variant "${name}" cannot apply to ${product.id}.`);
}

/** A check or fix may be named for a product, as `bash/rhel9.sh` is. */
function noteFilesOfOtherProducts(draft: Draft, files: ReadonlyMap<string, string>, { id }: Product): void {
  const byFolder = new Map<string, string[]>();
  for (const [path, file] of files) append(byFolder, posix.dirname(path), file);
  for (const [folder, inside] of byFolder) {
    if (!["oval", "sce", ...FIX_LANGUAGES].includes(posix.basename(folder))) continue;
    if (inside.some((file) => id.startsWith(stemOf(file)))) continue;
    const others = inside.filter((file) => stemOf(file) !== "shared");
    if (!others[0]) continue;
    const names = others.map((file) => posix.basename(file)).join(", ");
    draft.note(
      `${posix.dirname(others[0])}: other products have files of their own (${names}); ${id} may need one too.`,
    );
  }
}

function noteConditions(draft: Draft, file: string, { id }: Product): void {
  const text = draft.text(file);
  for (const { code, start } of tagsIn(text).filter(isCondition)) {
    const condition = code.replace(/\s+/g, " ");
    const literals = [...condition.matchAll(/["']([^"']*)["']/g)].map((match) => match[1]);
    if (!NAMES_PRODUCT.test(condition) || literals.includes(id)) continue;
    draft.note(
      `${file}:${locationIn(file, text, start).line}: check that ${id} takes the right side of: ${condition}`,
    );
  }
}

function isCondition({ kind, keyword, code }: Tag): boolean {
  return kind === "expression" ? /\bif\b/.test(blankStrings(code)) : keyword === "if" || keyword === "elif";
}

/** Notes each key that has a value for other products, as `nist@rhel9`, but none for this one. */
function noteQualifiedKeys(draft: Draft, files: readonly string[], { id }: Product): void {
  const layers = files.map((file) => ({ file, blocks: blocksOf(draft.text(file)) }));

  const visit = (file: string, { children }: Block, path: readonly string[]): void => {
    // Layers merge the keys of a mapping, unless it is inside a list.
    const otherLayers = path.includes("-") ? [] : layers.filter((layer) => layer.file !== file);
    const merged = otherLayers
      .flatMap(({ blocks }) => blocksAt(blocks, ...path))
      .flatMap((block) => block.children);
    const keys = [...children, ...merged].map(({ key }) => key);
    const qualified = children.filter(({ key }) => /^[\w-]+@[\w-]+$/.test(key));
    for (const name of new Set(qualified.map(({ key }) => key.replace(/@.*/, "")))) {
      if (name === "cce" || keys.includes(`${name}@${id}`)) continue;
      const given = qualified.filter(({ key }) => key.startsWith(`${name}@`));
      const products = given.map(({ key }) => key.slice(name.length + 1));
      const gets = keys.includes(name) ? "the general value" : "none";
      const { line } = locationIn(file, draft.text(file), given[0]?.start ?? 0);
      draft.note(
        `${file}:${line}: "${name}" has its own value for ${products.join(", ")}; ${id} gets ${gets}.`,
      );
    }
    for (const child of children) visit(file, child, [...path, child.key]);
  };
  for (const { file, blocks } of layers) for (const block of blocks) visit(file, block, [block.key]);
}
