import { posix } from "node:path";
import { ContentError, error, startOf, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { decodeLeniently } from "../../../base/text/decode.ts";
import { ID_PATTERN } from "../../../model/ids.ts";
import { Boundary } from "../../../tree/boundary.ts";
import { allRules, askIndex, type IndexedRule, variantNamesOf } from "../../../tree/index.ts";
import { filesOf, type SourceFile } from "../../../tree/layers.ts";
import { Reader } from "../../../tree/reader.ts";
import type { Tree } from "../../../tree/tree.ts";
import { renameInOval } from "../copy/oval.ts";
import type { Draft } from "../draft.ts";
import { findMentions } from "../mentions/find.ts";
import type { RuleMention, RuleName } from "../mentions/mention.ts";
import { literalPattern } from "../mentions/patterns.ts";
import type { SourceTexts } from "../mentions/source-texts.ts";

export interface RuleFolder extends RuleName {
  readonly file: string;
}

/** The folder of a rule that may move: the rule is the top layer's, and no other has its id. */
export function soleFolderOf(draft: Draft, tree: Tree, rule: IndexedRule): RuleFolder {
  const { id, dir, file } = rule;
  if (!tree.isOwn(file)) new Boundary(tree.files.root, tree.layers).check(file);
  // Profiles and controls name a rule by its id alone.
  const sameId = askIndex(tree, allRules).find((other) => other.id === id && other.file !== file);
  if (sameId)
    draft.refuse(sameId.file, 0, `this rule is also called "${id}", so a mention could mean either`);
  return { id, dir, file, variants: askIndex(tree, (reader) => variantNamesOf(reader, rule)) };
}

/** Refuses a `rule.yml` that is another rule's too, through a link: what is written there would hold for both. */
export function checkFileIsUnshared(
  draft: Draft,
  rules: readonly SourceFile[],
  { id, file }: SourceFile,
): void {
  const real = draft.realPath(file);
  const sharer = rules.find(
    (other) => other.id !== id && filesOf(other).some((path) => draft.realPath(path) === real),
  );
  if (sharer)
    draft.refuse(file, 0, `through a link, this file also defines the rule "${sharer.id}"`, [
      "put a copy in place of the link, and try again",
    ]);
}

/** The mentions of a rule, each once though links give its file several paths. */
export function distinctMentions(draft: Draft, texts: SourceTexts, rule: RuleFolder): RuleMention[] {
  const ownFiles = new Set(draft.filesBelow(rule.dir).map((path) => draft.realPath(path)));
  const seen = new Set<string>();
  return findMentions(texts, rule).filter(({ kind, path, offset }) => {
    const real = draft.realPath(path);
    // A file of the rule's own counts only under its path in the rule's folder, unless Jinja elsewhere may build the id.
    if (ownFiles.has(real) && !path.startsWith(`${rule.dir}/`) && kind !== "opaque") return false;
    const key = `${kind} ${offset} ${real}`;
    const isFirst = !seen.has(key);
    seen.add(key);
    return isFirst;
  });
}

/** Refuses an id that a rule, a variant or a check has, or that another rule had. */
export function checkIdIsFree(
  draft: Draft,
  tree: Tree,
  texts: SourceTexts,
  rule: RuleFolder,
  id: string,
): void {
  if (!ID_PATTERN.test(id))
    throw new UsageError(`"${id}" cannot name a rule: use letters, digits, "_", "-" and "."`);
  const reader = new Reader({ tree });
  for (const other of allRules(reader).filter((each) => id.startsWith(each.id))) {
    const variants = other.file === rule.file ? [] : variantNamesOf(reader, other);
    if (id === other.id || variants.some((name) => id === `${other.id}_${name}`))
      draft.refuse(other.file, 0, `there is already a rule "${id}"`);
  }
  const dir = posix.join(rule.dir, "..", id);
  const [occupant] = draft.filesBelow(dir);
  if (occupant)
    throw new ContentError(error("refused", `the folder ${dir} already exists`, startOf(occupant)));
  for (const { kind, path, offset } of findMentions(texts, { id, dir, variants: [] })) {
    if (kind === "namesake") draft.refuse(path, offset, `there is already a check "${id}"`);
    if (kind === "former" && path !== rule.file)
      draft.refuse(path, offset, `tailorings that name "${id}" still steer this other rule`);
  }
}

/** Copies a rule's folder under another id. With a suffix, the copy's OVAL can stand beside the original's. */
export function copyFolder(draft: Draft, rule: RuleFolder, id: string, suffix?: string): RuleFolder {
  const copy = renamedTo(rule, id);
  draft.copy(rule.dir, copy.dir);
  rewriteOwnId(draft, rule.id, copy, suffix);
  return copy;
}

export function moveFolder(draft: Draft, rule: RuleFolder, id: string): RuleFolder {
  const moved = renamedTo(rule, id);
  draft.move(rule.dir, moved.dir);
  rewriteOwnId(draft, rule.id, moved);
  return moved;
}

function renamedTo(rule: RuleFolder, id: string): RuleFolder {
  const dir = posix.join(rule.dir, "..", id);
  return { ...rule, id, dir, file: dir + rule.file.slice(rule.dir.length) };
}

function rewriteOwnId(draft: Draft, oldId: string, { id, dir }: RuleFolder, suffix?: string): void {
  const fullId = new RegExp(`(?<=xccdf_[^\\s_]+_rule_)${literalPattern(oldId)}\\b`, "g");
  // Links can give one file two paths, and it must not get the suffix twice.
  const rewritten = new Set<string>();
  for (const path of draft.filesBelow(dir)) {
    const inner = path.slice(dir.length);
    if (inner.includes("/.") || rewritten.has(draft.realPath(path))) continue;
    if (/\/oval\/[^/]+\.xml$/.test(inner))
      draft.write(path, renameInOval(draft.text(path), oldId, id, suffix));
    else if (/\/tests\/.*\.(sh|ya?ml)$/.test(inner) && decodeLeniently(draft.bytes(path)).search(fullId) >= 0)
      draft.write(path, draft.text(path).replace(fullId, id));
    else continue;
    rewritten.add(draft.realPath(path));
  }
}
