import { type Expression, formatExpression, join } from "../../../model/applicability/expression.ts";
import { parseExpression } from "../../../model/applicability/parse.ts";
import type { Product, Rule } from "../../../model/content.ts";
import { type Block, blocksAt, blocksOf, unquote } from "../../../syntax/edit/blocks.ts";
import type { TakeCce } from "../cce-pools.ts";
import type { Draft } from "../draft.ts";

/** Adds a top-level key where every product sees it: after the last of the given keys, else at the end. */
export function addKey(draft: Draft, file: string, line: string, after: readonly string[]): void {
  const text = draft.text(file);
  const blocks = blocksOf(text);
  const anchor = blocks
    .filter(({ key, conditions }) => after.includes(key) && conditions.length === 0)
    .at(-1);
  // Jinja may go on with a key's value past what looks like its end, but the next plain key is a safe place.
  const next = anchor && blocks[blocks.indexOf(anchor) + 1];
  const spaced = text.includes("\n\n");
  if (next?.conditions.length === 0 && !text.slice(anchor?.end, next.start).includes("#"))
    draft.insertLines(file, next.start, spaced ? [line, ""] : [line]);
  else draft.insertLines(file, text.length, spaced ? ["", line] : [line]);
}

/** Narrows each of the rule's platforms to a side. `someHaveNone` says that a product sees no platform. */
export function narrowPlatforms(draft: Draft, file: string, side: Expression, someHaveNone: boolean): void {
  const text = draft.text(file);
  const keys = blocksOf(text).filter(({ key }) => key === "platform" || key === "platforms");
  const own = `platform: ${formatExpression(side)}`;
  if (keys.length === 0) return addKey(draft, file, own, ["severity", "identifiers", "references"]);

  const operand = (source: string): string => (/\s(or|\|)\s|\{\{/i.test(source) ? `(${source})` : source);
  const narrowed = (value: string): string => {
    const both = `${operand(unquote(value))} and ${operand(formatExpression(side))}`;
    return unquote(value) === value ? both : value[0] + both + value[0];
  };
  const edit = ({ key, value, valueStart, children }: Block): void => {
    if (value === "") return [...children].reverse().forEach(edit);
    if (/^[|>]/.test(value)) draft.refuse(file, valueStart, "put this platform on one line first");
    const replacement =
      key === "platforms"
        ? value.replace(/"[^"]*"|'[^']*'|(?<=^\[\s*|,\s*)[^\s"',][^,]*?(?=\s*(,|\]$))/g, narrowed)
        : narrowed(value);
    draft.replace(file, valueStart, valueStart + value.length, replacement);
  };
  const last = keys.at(-1);
  const endif =
    last?.conditions.length === 1 ? /^\s*?^(?=[ ]*\{\{%[-+]?\s*endif)/m.exec(text.slice(last.end)) : null;
  if (someHaveNone && last && endif?.index === 0)
    draft.insertLines(file, last.end + endif[0].length, ["{{% else %}}", own]);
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
  const holders = blocksAt(blocksOf(draft.text(file)), "identifiers");
  const inline = holders.find(({ value }) => value.includes("CCE-"));
  if (inline) draft.refuse(file, inline.valueStart, "put each CCE on a line of its own first");
  const fresh = new Map(
    holders
      .flatMap(({ children }) => children)
      .map((block) => {
        const qualifier = block.key.split("@")[1];
        const product = qualifier
          ? products.find(({ id }) => id === qualifier)
          : products.length === 1
            ? products[0]
            : undefined;
        if (!product)
          draft.note(`No new CCE in place of "${block.key}": it is not for one product of this tree.`);
        return [block, product && takeCce(product)];
      }),
  );
  for (const holder of holders.reverse()) {
    for (const block of [...holder.children].reverse()) {
      const cce = fresh.get(block);
      if (cce) draft.replace(file, block.valueStart, block.valueStart + block.value.length, cce);
      else draft.replace(file, block.start, block.end, "");
    }
    if (holder.children.some((block) => fresh.get(block))) continue;
    const line = /^.*\n*/.exec(draft.text(file).slice(holder.start))?.[0] ?? "";
    draft.replace(file, holder.start, holder.start + line.length, "");
  }
}
