import { type Data, entriesOf, isFields, isList, isMapping } from "../../../base/data.ts";
import { foldersOfRule } from "../../../model/content.ts";
import {
  type Block,
  blocksAt,
  blocksOf,
  endOutsideConditions,
  unquote,
} from "../../../syntax/edit/blocks.ts";
import { endOfValue } from "../../../syntax/edit/members.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { applyEdits, indented, lineEndOf, type TextEdit } from "../../../syntax/edit/text.ts";
import { hasTags } from "../../../syntax/jinja/tags.ts";
import { parseYaml } from "../../../syntax/yaml/index.ts";
import type { IndexedRule } from "../../../tree/index.ts";
import type { Draft } from "../draft.ts";
import { editFile } from "../edit-yaml.ts";

/** A variant as it is to be written. */
export interface VariantDeclaration {
  readonly name: string;
  readonly platform: string;
  /** By product, where it differs. */
  readonly platformFor: ReadonlyMap<string, string>;
  /** By product. */
  readonly cces: ReadonlyMap<string, string>;
}

/** Gives a plain rule its first variants. */
export function declareVariants(
  draft: Draft,
  file: string,
  mode: string,
  variants: readonly VariantDeclaration[],
): void {
  const text = draft.text(file);
  const blocks = blocksOf(text);
  const anchor = blocks.findLast((block) => canBeFollowed(text, block));
  if (!anchor) draft.refuse(file, 0, "found no place outside Jinja and block text to declare the variants");
  const indentation = indentationOf(blocks);
  const items = variants.flatMap(({ name, platform, platformFor, cces }) => [
    `- id: ${spell(name)}`,
    ...indented(2, [
      `platform: ${spell(platform)}`,
      ...platformForLines(platformFor, indentation),
      ...identifierLines(cces, indentation),
    ]),
  ]);
  draft.insertLines(file, anchor.end, [
    "",
    `polymorphism: ${mode}`,
    "variants:",
    ...indented(indentation, items),
  ]);
}

/**
 * True if lines can be added after a block without cutting it short or changing the line breaks that end its text.
 * Jinja drops the last line break of a file, so after a `|` block even the end of the file is not safe.
 */
function canBeFollowed(text: string, block: Block): boolean {
  let last = block;
  for (let child: Block | undefined = block; child; child = child.children.at(-1)) last = child;
  return (
    last.conditions.length === 0 &&
    !/^[|>](?!\d?-)/.test(last.value) &&
    !hasTags(text.slice(last.start, last.end)) &&
    /^(?:\s*#.*)*(?:\s*$|(?:\s*\n)?\w+ *:)/.test(text.slice(block.end))
  );
}

/** The item of `variants` that declares one. It refuses any whose text cannot be narrowed and copied. */
function variantBlock(
  draft: Draft,
  file: string,
  name: string,
): { item: Block; platform: Block; platformFor?: Block } {
  const text = draft.text(file);
  const blocks = blocksOf(text);
  const [item, duplicate] = blocksAt(blocks, "variants", "-").filter(({ children }) =>
    blocksAt(children, "id").some(({ value }) => unquote(value) === name),
  );
  if (!item || duplicate) {
    const offset = duplicate?.start ?? blocksAt(blocks, "variants")[0]?.start ?? 0;
    draft.refuse(file, offset, `cannot find the one place that declares the variant "${name}"`, [
      "write it once, with one key on each line and no Jinja in its id",
    ]);
  }
  const [platform, second] = item.children.filter(({ key }) => /^platforms?$/.test(key));
  const [platformFor] = blocksAt(item.children, "platform_for");
  const varying = [platform, platformFor].find(
    (block) => block && (isConditional(item, block) || hasTags(text.slice(block.start, block.end))),
  );
  if (!platform || second || varying) {
    draft.refuse(file, (second ?? varying ?? item).valueStart, `cannot narrow the platform of "${name}"`, [
      'give it one "platform", without Jinja',
    ]);
  }
  return { item, platform, platformFor };
}

/** The platforms that a variant's declaration gives: any one of `usual`, or a product's own. */
export function writtenPlatforms(
  draft: Draft,
  file: string,
  name: string,
): { usual: string[]; byProduct: Map<string, string> } {
  const text = draft.text(file);
  const { platform, platformFor } = variantBlock(draft, file, name);
  const valueOf = ({ key, keyStart, indent, end }: Block): Data | undefined => {
    const { value } = parseYaml(" ".repeat(indent) + text.slice(keyStart, end));
    return isFields(value) ? value[key] : undefined;
  };
  const [usual, byProduct] = [valueOf(platform), platformFor && valueOf(platformFor)];
  return {
    usual: (isList(usual) ? usual : [usual]).map(String),
    byProduct: new Map(
      isMapping(byProduct) ? entriesOf(byProduct).map(([id, own]) => [id, String(own)]) : [],
    ),
  };
}

/** Narrows a variant, and declares its new half after it with the same overrides. */
export function halveVariant(
  draft: Draft,
  file: string,
  old: Omit<VariantDeclaration, "cces">,
  half: VariantDeclaration,
): void {
  const text = draft.text(file);
  const { item, platform, platformFor } = variantBlock(draft, file, old.name);
  const end = endOutsideConditions(text, item);
  const indentation = indentationOf(blocksOf(text));
  const removal = (child: Block): TextEdit => {
    const followsDash = child.start === item.start;
    const start = followsDash ? child.keyStart : child.start;
    return { start, end: endOutsideConditions(text, child), replacement: followsDash ? "\n" : "" };
  };
  const platformEdits = (side: Omit<VariantDeclaration, "cces">): TextEdit[] => {
    const valueEnd = endOfValue(text, platform);
    const lineEnd = lineEndOf(text, valueEnd);
    const lines = [
      `platform: ${spell(side.platform)}${text.slice(valueEnd, lineEnd)}`,
      ...indented(platform.indent, platformForLines(side.platformFor, indentation)),
    ];
    const edit = { start: platform.keyStart, end: lineEnd, replacement: lines.join("\n") };
    return platformFor ? [edit, removal(platformFor)] : [edit];
  };
  const ownEdits = item.children.flatMap((child): TextEdit[] => {
    const { key, value, valueStart } = child;
    if (key === "id")
      return [{ start: valueStart, end: valueStart + value.length, replacement: spell(half.name) }];
    return key === "identifiers" ? [removal(child)] : [];
  });

  const copy = applyEdits(text.slice(0, end), [...ownEdits, ...platformEdits(half)]);
  const identifiers = indented(platform.indent, identifierLines(half.cces, indentation));
  draft.insertLines(file, end, [copy.slice(item.start).replace(/\n$/, ""), ...identifiers]);
  editFile(draft, file, (current) => applyEdits(current, platformEdits(old)));
}

/** Copies a variant's checks, fixes and scenarios, from all layers, into one folder. */
export function copyVariantFiles(draft: Draft, rule: IndexedRule, name: string, target: string): void {
  const folders = foldersOfRule(rule)
    .map((dir) => `${dir}/variants/${name}`)
    .filter((folder) => draft.filesBelow(folder).length > 0);
  if (folders[0] && folders.length === 1) return draft.copy(folders[0], target);

  const copied = new Set<string>();
  for (const folder of folders) {
    const entries = draft
      .filesBelow(folder)
      .map((file) => file.slice(folder.length + 1).replace(/\/.*/, "/"));
    for (const entry of new Set(entries)) {
      // A higher layer's `shared.sh` wins over a lower layer's `rhel9.sh`. In one folder it would lose.
      if (copied.has(entry)) {
        draft.refuse(
          rule.overrides?.at(-1) ?? rule.file,
          0,
          `the variant "${name}" has files in ${entry} in several layers`,
          ["nothing was written; declare the variants by hand"],
        );
      }
      copied.add(entry);
      draft.copy(`${folder}/${entry}`, `${target}/${entry}`);
    }
  }
}

function isConditional(parent: Block, child: Block): boolean {
  return child.conditions.length > parent.conditions.length;
}

/** How far the file indents. */
function indentationOf(blocks: readonly Block[]): number {
  return blocks.flatMap(({ children }) => children).find(({ indent }) => indent > 0)?.indent ?? 4;
}

function platformForLines(platformFor: VariantDeclaration["platformFor"], indentation: number): string[] {
  const lines = [...platformFor].map(([product, platform]) => `${spell(product)}: ${spell(platform)}`);
  return lines.length > 0 ? ["platform_for:", ...indented(indentation, lines)] : [];
}

function identifierLines(cces: VariantDeclaration["cces"], indentation: number): string[] {
  const lines = [...cces].map(([product, cce]) => `cce@${product}: ${cce}`);
  return lines.length > 0 ? ["identifiers:", ...indented(indentation, lines)] : [];
}
