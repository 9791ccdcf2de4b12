import {
  type Block,
  blocksAt,
  blocksOf,
  endOutsideConditions,
  unquote,
} from "../../../syntax/edit/blocks.ts";
import { quote } from "../../../syntax/yaml/quoting.ts";
import type { Draft } from "../draft.ts";

/** A variant as it is to be written. */
export interface Declaration {
  readonly name: string;
  readonly platform: string;
  /** By product. */
  readonly cces: ReadonlyMap<string, string>;
}

/** Gives a plain rule its first variants. */
export function declareVariants(
  draft: Draft,
  file: string,
  mode: string,
  variants: readonly Declaration[],
): void {
  const text = draft.text(file);
  const blocks = blocksOf(text);
  const anchor = blocks.findLast((block) => canBeFollowed(text, block));
  if (!anchor) draft.refuse(file, 0, "found no place outside Jinja and block text to declare the variants");
  const step = stepOf(blocks);
  const items = variants.flatMap(({ name, platform, cces }) => [
    `- id: ${quote(name)}`,
    ...indented(2, [`platform: ${quote(platform)}`, ...identifierLines(cces, step)]),
  ]);
  draft.insertLines(file, anchor.end, ["", `polymorphism: ${mode}`, "variants:", ...indented(step, items)]);
}

/**
 * Lines put after a block must not cut it short, nor change the line breaks that end its text. Jinja drops the
 * last line break of a file, so even the end is no safe place after `|`.
 */
function canBeFollowed(text: string, block: Block): boolean {
  let last = block;
  for (let child: Block | undefined = block; child; child = child.children.at(-1)) last = child;
  return (
    last.conditions.length === 0 &&
    !/^[|>](?!\d?-)/.test(last.value) &&
    !text.slice(last.start, last.end).includes("{{") &&
    /^(?:\s*#.*)*(?:\s*$|(?:\s*\n)?\w+ *:)/.test(text.slice(block.end))
  );
}

/** The item of `variants` that declares one. It refuses any whose text cannot be narrowed and copied. */
function variantBlock(draft: Draft, file: string, name: string): { item: Block; platform: Block } {
  const text = draft.text(file);
  const blocks = blocksOf(text);
  const [item, twin] = blocksAt(blocks, "variants", "-").filter(({ children }) =>
    blocksAt(children, "id").some(({ value }) => unquote(value) === name),
  );
  if (!item || twin) {
    const offset = twin?.start ?? blocksAt(blocks, "variants")[0]?.start ?? 0;
    draft.refuse(file, offset, `cannot find the one place that declares the variant "${name}"`, [
      "write it once, with one key on each line and no Jinja in its id",
    ]);
  }
  const [platform, second] = item.children.filter(({ key }) => /^platforms?$/.test(key));
  const varies =
    platform && (isConditional(item, platform) || text.slice(platform.start, platform.end).includes("{{"));
  if (!platform || second || varies) {
    draft.refuse(file, (second ?? platform ?? item).valueStart, `cannot narrow the platform of "${name}"`, [
      'give it one "platform", without Jinja',
    ]);
  }
  return { item, platform };
}

/** Narrows a variant, and declares its new half after it with the same overrides. */
export function halveVariant(
  draft: Draft,
  file: string,
  old: Omit<Declaration, "cces">,
  half: Declaration,
): void {
  const text = draft.text(file);
  const { item, platform } = variantBlock(draft, file, old.name);
  const end = endOutsideConditions(text, item);
  const keyStart = (block: Block): number => block.start + block.indent;
  const platformEdit = (value: string): Edit => {
    // A comment on a one-line platform stays.
    const oneLine = !text.slice(platform.start, platform.end).trimEnd().includes("\n");
    const stop = oneLine ? platform.valueStart + platform.value.length : platform.end;
    return [keyStart(platform), stop, `platform: ${quote(value)}${oneLine ? "" : "\n"}`];
  };
  const edits = item.children.flatMap((child): Edit[] => {
    if (child === platform) return [platformEdit(half.platform)];
    if (child.key === "id")
      return [[child.valueStart, child.valueStart + child.value.length, quote(half.name)]];
    if (child.key !== "identifiers") return [];
    const stop = endOutsideConditions(text, child);
    return [child.start === item.start ? [keyStart(child), stop, "\n"] : [child.start, stop, ""]];
  });

  const copy = edits.reduceRight(
    (result, [start, stop, replacement]) => result.slice(0, start) + replacement + result.slice(stop),
    text.slice(0, end),
  );
  const identifiers = indented(platform.indent, identifierLines(half.cces, stepOf(blocksOf(text))));
  draft.insertLines(file, end, [copy.slice(item.start).replace(/\n$/, ""), ...identifiers]);
  draft.replace(file, ...platformEdit(old.platform));
}

type Edit = [start: number, end: number, replacement: string];

function isConditional(parent: Block, child: Block): boolean {
  return child.conditions.length > parent.conditions.length;
}

/** How far the file indents. */
function stepOf(blocks: readonly Block[]): number {
  return blocks.flatMap(({ children }) => children).find(({ indent }) => indent > 0)?.indent ?? 4;
}

function identifierLines(cces: Declaration["cces"], step: number): string[] {
  const lines = [...cces].map(([product, cce]) => `cce@${product}: ${cce}`);
  return lines.length > 0 ? ["identifiers:", ...indented(step, lines)] : [];
}

function indented(by: number, lines: readonly string[]): string[] {
  return lines.map((line) => " ".repeat(by) + line);
}
