import { posix } from "node:path";
import { ContentError, error, startOf, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { ID_PATTERN, xccdfId } from "../../../model/ids.ts";
import { blocksAt, blocksOf, unquote } from "../../../syntax/edit/blocks.ts";
import type { FoundRule } from "../../inspect/find-rule.ts";
import { renameInOval } from "../copy/oval.ts";
import type { Draft } from "../draft.ts";
import { findMentions, literalPattern, type RuleName, type SourceTexts } from "../mentions.ts";

export interface RuleFolder extends RuleName {
  readonly file: string;
}

/** Profiles and controls name a rule by its id alone, so that id must mean one rule. */
export function soleFolderOf(draft: Draft, rules: readonly FoundRule[], { id, file }: FoundRule): RuleFolder {
  const twin = rules.find((other) => other.id === id && other.file !== file);
  if (twin) draft.refuse(twin.file, 0, `this rule is also called "${id}", so a mention could mean either`);
  return folderOf(file, draft.text(file));
}

function folderOf(file: string, text: string): RuleFolder {
  const dir = posix.dirname(file);
  const variants = blocksAt(blocksOf(text), "variants", "-").flatMap(({ value, children }) => {
    const name = blocksAt(children, "id")[0]?.value ?? /\bid: *([\w.-]+)/.exec(value)?.[1];
    return name ? unquote(name) : [];
  });
  return { id: posix.basename(dir), dir, file, variants };
}

/** Refuses an id that a rule, a variant or a check has, or that another rule had. */
export function checkIdIsFree(draft: Draft, texts: SourceTexts, rule: RuleFolder, id: string): void {
  if (!ID_PATTERN.test(id))
    throw new UsageError(`"${id}" cannot name a rule: use letters, digits, "_", "-" and "."`);
  for (const [path, text] of texts) {
    if (!/\/rule\.ya?ml$/.test(path) || !id.startsWith(posix.basename(posix.dirname(path)))) continue;
    const other = folderOf(path, text);
    const variants = path === rule.file ? [] : other.variants;
    if (id === other.id || variants.some((name) => id === `${other.id}_${name}`))
      draft.refuse(path, 0, `there is already a rule "${id}"`);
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

/** Copies a rule's files under another id. With a suffix, the copy's OVAL can stand beside the original's. */
export function copyFolder(draft: Draft, rule: RuleFolder, id: string, suffix?: string): RuleFolder {
  const dir = posix.join(rule.dir, "..", id);
  const fullId = new RegExp(`${literalPattern(xccdfId("rule", rule.id))}\\b`, "g");
  for (const source of draft.filesBelow(rule.dir)) {
    const inner = source.slice(rule.dir.length);
    const path = dir + inner;
    draft.copy(source, path);
    if (/\/oval\/[^/]+\.xml$/.test(inner))
      draft.write(path, renameInOval(draft.text(path), rule.id, id, suffix));
    else if (/\/tests\/.*\.(sh|ya?ml)$/.test(inner))
      draft.write(path, draft.text(path).replace(fullId, xccdfId("rule", id)));
  }
  return { ...rule, id, dir, file: dir + rule.file.slice(rule.dir.length) };
}
