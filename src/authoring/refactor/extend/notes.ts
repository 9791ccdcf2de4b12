import { posix } from "node:path";
import { locationIn } from "../../../base/diagnostics/diagnostic.ts";
import type { Product } from "../../../model/content.ts";
import { FIX_LANGUAGES } from "../../../model/languages.ts";
import { allBlocks, blocksOf } from "../../../syntax/edit/blocks.ts";
import { blankStrings } from "../../../syntax/jinja/tag-code.ts";
import { type Tag, tagsIn } from "../../../syntax/jinja/tags.ts";
import { stemOf } from "../../../tree/files.ts";
import type { RuleReport } from "../../inspect/report.ts";
import type { Draft } from "../draft.ts";

const NAMES_PRODUCT = /\b(?:products?|full_name|families)\b/;

/** Notes each choice that the rule's files make by product, and that no tool can make for a new one. */
export function noteWhatIsLeft(draft: Draft, report: RuleReport, product: Product): void {
  const dir = posix.dirname(report.file);
  const files = draft.filesBelow(dir);
  const implementations = report.rules.flatMap((rule) => rule.implementations);
  const serving = implementations.flatMap((each) => each.files);
  const scenarios = files.filter((file) => /\/tests\/.*\.sh$/.test(file.slice(dir.length)));
  const own = serving.filter(({ from }) => from !== "template").map(({ file }) => file);

  for (const file of new Set([report.file, ...own, ...scenarios])) noteConditions(draft, file, product);
  noteQualifiedKeys(draft, report.file, product);

  const folders = ["oval", "sce", ...FIX_LANGUAGES];
  for (const folder of new Set(files.map((file) => posix.dirname(file)))) {
    const inside = files.filter((file) => posix.dirname(file) === folder);
    const others = inside.filter((file) => stemOf(file) !== "shared" && !product.id.startsWith(stemOf(file)));
    const hasItsOwn = inside.some((file) => product.id.startsWith(stemOf(file)));
    if (!folders.includes(posix.basename(folder)) || others.length === 0 || hasItsOwn) continue;
    const names = others.map((file) => posix.basename(file)).join(", ");
    draft.note(
      `${folder}: other products have files of their own (${names}); ${product.id} may need one too.`,
    );
  }
  const unserved = new Map(
    serving.flatMap(({ file, language, applies }) => (applies ? [] : [[file, language]])),
  );
  for (const [file, language] of unserved)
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

function noteQualifiedKeys(draft: Draft, file: string, { id }: Product): void {
  const text = draft.text(file);
  for (const { children } of allBlocks(blocksOf(text))) {
    const qualified = children.filter(({ key }) => /^[\w-]+@[\w-]+$/.test(key));
    for (const name of new Set(qualified.map(({ key }) => key.replace(/@.*/, "")))) {
      const given = qualified.filter(({ key }) => key.startsWith(`${name}@`));
      const products = given.map(({ key }) => key.slice(name.length + 1));
      if (name === "cce" || products.includes(id)) continue;
      const gets = children.some(({ key }) => key === name) ? "the general value" : "none";
      const { line } = locationIn(file, text, given[0]?.start ?? 0);
      draft.note(
        `${file}:${line}: "${name}" has its own value for ${products.join(", ")}; ${id} gets ${gets}.`,
      );
    }
  }
}
