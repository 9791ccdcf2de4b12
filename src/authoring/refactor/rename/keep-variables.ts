/**
 * Lets a rule go on reading its variables under a new id. The variables are not renamed: profiles and tailorings name
 * them, and a template may find the same variable by other means in another language.
 *
 * In the rule's own files the old id is written out. A template serves other rules too, so it gets an optional
 * parameter that stands in for the id, and only this rule gives it. Upstream's build reads both forms.
 */
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import type { TemplateDefinition } from "../../../compiler/load/templates.ts";
import { type Block, blocksAt, unquote } from "../../../syntax/edit/blocks.ts";
import { allMembers, documentOf, flowOf, membersOf } from "../../../syntax/edit/members.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import {
  applyEdits,
  EditRefused,
  indented,
  insertLines,
  lineEndOf,
  splice,
  type TextEdit,
} from "../../../syntax/edit/text.ts";
import { doubleQuote } from "../../../syntax/yaml/quoting.ts";
import { askIndex, templateFiles } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { Draft } from "../draft.ts";
import { editFile } from "../edit-yaml.ts";
import { VARIABLE_STEM } from "../mentions/mention.ts";
import type { SourceTexts } from "../mentions/source-texts.ts";
import { type Derivation, type IdRead, idReadsIn } from "./derived-variables.ts";
import type { RuleFolder } from "./folder.ts";

const STEM_OR = `${VARIABLE_STEM.toUpperCase()} or `;
const DECLARATION = "{description: The id that the rule had when its variables were named.}";

/** `renamed` are the folders to which the rule has been moved or copied in the draft. */
export function keepVariables(
  draft: Draft,
  tree: Tree,
  derivations: readonly Derivation[],
  rule: RuleFolder,
  renamed: readonly RuleFolder[],
): void {
  for (const [file, template] of new Map(derivations.map(({ file, template }) => [file, template]))) {
    const readsIn = (path: string): IdRead[] =>
      idReadsIn(draft.text(path)).filter((_, index) =>
        derivations.some((each) => each.file === file && each.index === index),
      );
    if (template) offerStem(draft, tree, template, file, readsIn(file));
    else
      for (const path of renamed.map(({ dir }) => dir + file.slice(rule.dir.length)))
        editFile(draft, path, (text) => withIdWrittenOut(text, readsIn(path), rule.id));
  }
  const templates = derivations.flatMap(({ template }) => template?.name ?? []);
  for (const { file } of renamed) editFile(draft, file, (text) => withStem(text, templates, rule.id));
  for (const { variable } of derivations)
    draft.note(`The variable ${variable} keeps its id, so profiles and tailorings still set it.`);
}

/** Refuses to write the id out in a file that a link shares with another rule, where it stands for that rule's id. */
export function checkDerivationsAreUnshared(
  draft: Draft,
  texts: SourceTexts,
  derivations: readonly Derivation[],
  rule: RuleFolder,
): void {
  for (const { file, variable } of derivations.filter(({ template }) => !template)) {
    const real = draft.realPath(file);
    const sharer = [...texts.keys()].find(
      (path) =>
        !path.startsWith(`${rule.dir}/`) &&
        texts.get(path) === texts.get(file) &&
        draft.realPath(path) === real,
    );
    if (sharer)
      draft.refuse(file, 0, `this file finds "${variable}" by the rule's id, and is also ${sharer}`, [
        "put a copy in place of the link, and try again",
      ]);
  }
}

function withIdWrittenOut(text: string, reads: readonly IdRead[], id: string): string {
  const edits = reads.map(({ name, offset, tag }): TextEdit => {
    const isBare = text.slice(tag.start, tag.end).replace(/\s/g, "") === `{{{${name}}}}`;
    return isBare
      ? { start: tag.start, end: tag.end, replacement: id }
      : { start: offset, end: offset + name.length, replacement: doubleQuote(id) };
  });
  return applyEdits(text, edits);
}

/** Makes the reads in a template's file prefer the parameter. For a rule that does not give it, nothing changes. */
function offerStem(
  draft: Draft,
  tree: Tree,
  template: TemplateDefinition,
  file: string,
  reads: readonly IdRead[],
): void {
  const text = draft.text(file);
  const edits = reads
    .filter(({ offset }) => !text.endsWith(STEM_OR, offset))
    .map(({ name, offset, tag }): TextEdit => {
      const replacement = tag.code === name ? STEM_OR + name : `(${STEM_OR}${name})`;
      return { start: offset, end: offset + name.length, replacement };
    });
  if (edits.length === 0) return;
  if (!tree.isOwn(file)) {
    const message =
      "this template names a variable for the rule's id, and belongs to a tree that this one extends";
    const remedy = `copy ${template.dir} to ${tree.layout.templates}/${template.name}, and try again`;
    throw new ContentError(error("refused", message, startOf(file), [remedy]));
  }
  draft.write(file, applyEdits(text, edits));
  const source = askIndex(tree, templateFiles).find(({ id }) => id === template.name);
  if (source && template.parameters)
    editFile(draft, source.file, (yaml) =>
      blocksAt(documentOf(yaml).children, "parameters").reduceRight(
        (result, parameters) => withFirstEntry(result, parameters, VARIABLE_STEM, DECLARATION),
        yaml,
      ),
    );
  draft.note(
    `The template ${template.name} gains the optional parameter ${VARIABLE_STEM}. Its other rules do not change.`,
  );
}

/** Gives the parameter wherever a rule file names one of the templates: in each arm of an `if`, and in variants. */
function withStem(text: string, templates: readonly string[], id: string): string {
  const uses = allMembers(text, documentOf(text)).filter(
    (block) =>
      block.key === "template" &&
      blocksAt(membersOf(text, block), "name").some(({ value }) => templates.includes(unquote(value))),
  );
  const stem = spell(id, true);
  return uses.reduceRight((result, use) => {
    const lists = blocksAt(membersOf(text, use), "vars");
    if (lists.length === 0) return withFirstEntry(result, use, "vars", `{${VARIABLE_STEM}: ${stem}}`);
    return lists.reduceRight((inner, vars) => withFirstEntry(inner, vars, VARIABLE_STEM, stem), result);
  }, text);
}

/** Adds an entry that a mapping lacks. It goes first, where it is outside any Jinja condition in the mapping. */
function withFirstEntry(text: string, mapping: Block, key: string, value: string): string {
  const members = membersOf(text, mapping);
  if (members.some((member) => member.key === key)) return text;
  const entry = `${key}: ${value}`;
  const flow = flowOf(text, mapping);
  if (flow) return splice(text, flow.start + 1, flow.start + 1, members.length > 0 ? `${entry}, ` : entry);
  if (mapping.value !== "")
    throw new EditRefused(mapping.valueStart, `cannot add "${key}" to "${mapping.key}" as it is written`, [
      "give each entry a line of its own",
    ]);
  const nextLine = Math.min(lineEndOf(text, mapping.valueStart) + 1, text.length);
  return insertLines(text, nextLine, indented(members[0]?.indent ?? mapping.indent + 4, [entry]));
}
