/**
 * Finds where a rule's files and its template build the id of a variable from the rule's id, as in
 * `{{{ rule_id }}}_value`. Jinja can do that in any number of ways, so the text is not interpreted. Each read of the
 * id gets a numbered mark, the files are rendered, and the marks that end up inside a variable's id tell which reads
 * made it.
 */
import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import type { Session } from "../../../compiler/cache/session.ts";
import { instantiate, ownerContext } from "../../../compiler/load/template-instance.ts";
import type { TemplateDefinition } from "../../../compiler/load/templates.ts";
import { applyEdits } from "../../../syntax/edit/text.ts";
import { type NameUse, namesRead } from "../../../syntax/jinja/tag-code.ts";
import { type Tag, tagsIn } from "../../../syntax/jinja/tags.ts";
import { stemOf } from "../../../tree/files.ts";
import { allVariables, askIndex } from "../../../tree/index.ts";
import { expand } from "../../../tree/read/expand.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { FoundRule } from "../../inspect/find-rule.ts";
import { Draft } from "../draft.ts";
import type { SourceTexts } from "../mentions/source-texts.ts";
import type { RuleFolder } from "./folder.ts";
import { implementationsOf, type LoneImplementation, sessionsFor } from "./implementations.ts";

/** A place where Jinja reads the rule's id. */
export interface IdRead extends NameUse {
  readonly tag: Tag;
}

/** A read of the rule's id that becomes a part of a variable's id. */
export interface Derivation {
  readonly file: string;
  /** Absent if the file is the rule's own. */
  readonly template?: TemplateDefinition;
  /** Its index in `idReadsIn(text)`. Unlike an offset, that survives the other edits of a rename. */
  readonly index: number;
  readonly variable: string;
}

type MarkedRead = Omit<Derivation, "variable">;

/** A mark is made of letters and digits, so that filters which escape a name keep it. */
const markFor = (number: number): string => `zq${number}qz`;
/** An id that passes through a macro's parameter gets a second mark there. The group captures that innermost one. */
const MARKS = /(?:zq(\d+)qz)+/gi;
const MARKED_WORD = /(?<![\w.-])[\w.-]*zq\d+qz[\w.-]*/gi;
const BEFORE_OVAL_VARIABLE = /(?:var_ref="|var_ref>\s*|external_variable\s(?:[^>]*\s)?id=")$/;

export function idReadsIn(text: string): IdRead[] {
  return tagsIn(text)
    .filter(({ keyword }) => keyword !== "macro")
    .flatMap((tag) => namesRead(tag).map((use) => ({ ...use, tag })))
    .filter(({ name }) => name === "rule_id" || name === "_RULE_ID");
}

export async function findDerivations(
  tree: Tree,
  found: FoundRule,
  rule: RuleFolder,
  texts: SourceTexts,
): Promise<Derivation[]> {
  const variables = new Set(askIndex(tree, allVariables).map(({ id }) => id));
  if (variables.size === 0) return [];
  const byProduct = new Map<string, LoneImplementation[]>();
  for (const session of sessionsFor(tree, found))
    byProduct.set(session.product("id"), await implementationsOf(session, rule));
  const templates = [...byProduct.values()].flat().flatMap(({ template }) => template?.definition ?? []);

  const marked = new Draft(tree.files.root);
  const reads = markReads(marked, texts, rule, templates);
  const derivations = new Map<MarkedRead, Derivation>();
  await tree.withOverlay(marked.overlay(), async (edited) => {
    for (const session of sessionsFor(edited, found))
      for (const implementation of byProduct.get(session.product("id")) ?? [])
        for (const text of await renderMarkedFiles(session, implementation, reads))
          for (const { mark, variable } of marksInVariables(text, variables)) {
            const read = reads[mark];
            if (read) derivations.set(read, { ...read, variable });
          }
  });
  return [...derivations.values()];
}

/** Marks each read in the files of the rule and of its templates. The number of a mark is its index in the result. */
function markReads(
  draft: Draft,
  texts: SourceTexts,
  rule: RuleFolder,
  templates: readonly TemplateDefinition[],
): MarkedRead[] {
  const reads: MarkedRead[] = [];
  const seen = new Set<string>();
  for (const [file, text] of texts) {
    const template = templates.find(({ dir }) => file.startsWith(`${dir}/`));
    if (!template && !file.startsWith(`${rule.dir}/`)) continue;
    if (idReadsIn(text).length === 0 || seen.has(draft.realPath(file))) continue;
    seen.add(draft.realPath(file));
    const edits = idReadsIn(draft.text(file)).map(({ name, offset }, index) => {
      const mark = markFor(reads.push({ file, template, index }) - 1);
      return { start: offset, end: offset + name.length, replacement: `(${name} ~ "${mark}")` };
    });
    draft.write(file, applyEdits(draft.text(file), edits));
  }
  return reads;
}

/** Many files do not render for products that never use them. Those are left out. */
async function renderMarkedFiles(
  session: Session,
  { job, template: call, variant }: LoneImplementation,
  reads: readonly MarkedRead[],
): Promise<string[]> {
  const owner = { ...job, variant: variant?.name };
  const render = async ({ file, template }: MarkedRead): Promise<string | undefined> => {
    if (!template) return expand(session, file, ownerContext(session, owner)).text;
    if (call?.definition.dir !== template.dir) return undefined;
    const language = template.languages.find((each) => each === stemOf(file)) ?? "tests";
    return (await instantiate(session, call, owner, [language])).expand(language, file)?.text;
  };
  const rendered: string[] = [];
  for (const firstRead of reads.filter(({ index }) => index === 0)) {
    try {
      rendered.push((await render(firstRead)) ?? "");
    } catch (cause) {
      if (!(cause instanceof ContentError)) throw cause;
    }
  }
  return rendered;
}

function marksInVariables(
  text: string,
  variables: ReadonlySet<string>,
): { mark: number; variable: string }[] {
  const isOval = text.includes("<def-group");
  const externals = [...text.replace(MARKS, "").matchAll(/external_variable\s(?:[^>]*\s)?id="([^"]*)"/g)];
  return [...text.matchAll(MARKED_WORD)].flatMap(({ 0: word, index }) => {
    const variable = word.replace(MARKS, "").replace(/^(?:XCCDF_VALUE_|xccdf_[^_]+_value_)|[.-]+$/g, "");
    if (!variables.has(variable)) return [];
    // A check's own definitions, states and local variables may happen to have the name of a variable.
    const isExternal =
      externals.some(([, name]) => name === variable) &&
      BEFORE_OVAL_VARIABLE.test(text.slice(text.lastIndexOf("<", index), index));
    if (isOval && !isExternal) return [];
    return [...word.matchAll(MARKS)].map(([, mark]) => ({ mark: Number(mark), variable }));
  });
}
