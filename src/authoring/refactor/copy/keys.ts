import { type Expression, formatExpression, join } from "../../../model/applicability/expression.ts";
import { parseExpression } from "../../../model/applicability/parse.ts";
import type { Product, Rule } from "../../../model/content.ts";
import { type Block, blocksAt, blocksOf, unquote } from "../../../syntax/edit/blocks.ts";
import { replaceValue } from "../../../syntax/edit/collections.ts";
import { flowOf } from "../../../syntax/edit/members.ts";
import { lineStartOf } from "../../../syntax/edit/text.ts";
import { hasTags, maskTags, tagAt } from "../../../syntax/jinja/tags.ts";
import type { TakeCce } from "../cce-pools.ts";
import type { Draft } from "../draft.ts";
import { addKey, editFile } from "../edit-yaml.ts";

/** Narrows each of the rule's platforms to a side, which may hold Jinja. `someHaveNone` says that a product sees no platform. */
export function narrowPlatforms(draft: Draft, file: string, side: string, someHaveNone: boolean): void {
  const text = draft.text(file);
  const keys = blocksOf(text).filter(({ key }) => key === "platform" || key === "platforms");
  const own = `platform: ${side}`;
  if (keys.length === 0) return addKey(draft, file, own, ["severity", "identifiers", "references"]);

  const operand = (source: string): string =>
    /\s(or|\|)\s/i.test(source) || hasTags(source) ? `(${source})` : source;
  const narrowed = ({ value, inFlow }: Block): string => {
    const both = `${operand(unquote(value))} and ${operand(side)}`;
    if (unquote(value) !== value) return value[0] + both + value[0];
    return inFlow && /[[\],]/.test(maskTags(both, " ")) ? `'${both}'` : both;
  };
  const edit = (block: Block): void => {
    const items = flowOf(text, block)?.members ?? (block.value === "" ? block.children : undefined);
    if (items) return items.toReversed().forEach(edit);
    if (/^[|>]/.test(block.value))
      draft.refuse(file, block.valueStart, "put this platform on one line first");
    editFile(draft, file, (current) => replaceValue(current, block, narrowed(block)));
  };
  const last = keys.at(-1);
  const next =
    last?.conditions.length === 1
      ? tagAt(text, text.length - text.slice(last.end).trimStart().length)
      : undefined;
  if (someHaveNone && next?.keyword === "endif")
    draft.insertLines(file, lineStartOf(text, next.start), ["{{% else %}}", own]);
  [...keys].reverse().forEach(edit);
}

/** Whether the platforms of the copy are those of the original, narrowed to the side. */
export function isNarrowed(original: Rule, copy: Rule, side: Expression): boolean {
  const [before = [], after = []] = [original, copy].map(({ platforms }) =>
    platforms.map(({ text }) => parseExpression(text)),
  );
  const terms = (expression: Expression): Expression[] =>
    expression.kind === "and" ? expression.operands.flatMap(terms) : [expression];
  const spell = (all: readonly Expression[]): string =>
    all.map((each) => formatExpression(join("and", terms(each)))).join("\n");
  return spell(after) === spell(before.length > 0 ? before.map((each) => join("and", [each, side])) : [side]);
}

/** Gives a copy CCEs of its own, for the products that the original has one for. */
export function replaceCces(
  draft: Draft,
  takeCce: TakeCce,
  products: readonly Product[],
  file: string,
): void {
  const mappings = blocksAt(blocksOf(draft.text(file)), "identifiers");
  const inline = mappings.find(({ value }) => value.includes("CCE-"));
  if (inline) draft.refuse(file, inline.valueStart, "put each CCE on a line of its own first");
  const fresh = new Map(
    mappings
      .flatMap(({ children }) => children)
      .map((block) => {
        const qualifier = block.key.split("@")[1];
        const soleProduct = products.length === 1 ? products[0] : undefined;
        const product = qualifier ? products.find(({ id }) => id === qualifier) : soleProduct;
        if (!product)
          draft.note(`No new CCE in place of "${block.key}": it is not for one product of this tree.`);
        return [block, product && takeCce(product)];
      }),
  );
  for (const mapping of mappings.reverse()) {
    for (const block of [...mapping.children].reverse()) {
      const cce = fresh.get(block);
      if (cce) editFile(draft, file, (text) => replaceValue(text, block, cce));
      else draft.replace(file, block.start, block.end, "");
    }
    if (mapping.children.some((block) => fresh.get(block))) continue;
    const line = /^.*\n*/.exec(draft.text(file).slice(mapping.start))?.[0] ?? "";
    draft.replace(file, mapping.start, mapping.start + line.length, "");
  }
}
