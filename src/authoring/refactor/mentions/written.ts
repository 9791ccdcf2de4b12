import { posix } from "node:path";
import { type Block, blocksOf } from "../../../syntax/edit/blocks.ts";
import { lineStartOf } from "../../../syntax/edit/text.ts";
import { type Tag, tagsIn } from "../../../syntax/jinja/tags.ts";
import { RULE_LISTS, type RuleMention, type RuleName, VARIABLE_STEM } from "./mention.ts";
import { literalPattern } from "./patterns.ts";
import { isPinnedProfile } from "./pinned-profiles.ts";

/** Keys that name a template, a group or a control, which may have the same name as a rule. */
const KEYS_OF_OTHER_NAMES = ["name", "id", "templates", "groups", "packages", "controls", "extends"];
const PROSE_KEYS = ["title", "notes", "description"];
/** What precedes a name by which one part of OVAL refers to another. */
const BEFORE_OVAL_REFERENCE = /\w_ref="$|<(\w+:)?(filter[^>]*|object_reference|var_ref)>$/;
const BEFORE_DEFINITION_ID = /<definition\s[^>]*\bid="$/;

/** The search of one file for one rule. */
interface FileSearch {
  readonly path: string;
  readonly text: string;
  /** Empty unless the file is YAML. */
  readonly blocks: readonly Block[];
  readonly tags: readonly Tag[];
  /** True if the file is in the rule's folder. */
  readonly isOwn: boolean;
  readonly id: string;
  /** The rule's id, and those of its variants. */
  readonly ids: readonly string[];
  /** Matches an entry for one of `ids`, such as `rule`, `"!rule"` or `rule.severity=high`. */
  readonly entryPattern: RegExp;
}

/** A word that holds the id. */
type Occurrence = Pick<RuleMention, "offset" | "start" | "end">;

/** The places in a file that spell out a rule's id. */
export function writtenMentions(path: string, text: string, { id, dir, variants }: RuleName): RuleMention[] {
  const isOwn = path.startsWith(`${dir}/`);
  if (isOwn && path.endsWith(".xml")) return [];
  const ids = [id, ...variants.map((name) => `${id}_${name}`)];
  const search: FileSearch = {
    path,
    text,
    blocks: /\.(ya?ml|profile)$/.test(path) ? blocksOf(text) : [],
    tags: tagsIn(text),
    isOwn,
    id,
    ids,
    entryPattern: new RegExp(`^(["']?)!?(?:${ids.map(literalPattern).join("|")})(?:\\.\\w+=.*)?\\1$`),
  };

  const byOffset = new Map<number, RuleMention>();
  for (const occurrence of occurrencesOf(text, id)) {
    if (byOffset.has(occurrence.offset)) continue;
    const kind = kindOf(search, occurrence);
    if (kind) byOffset.set(occurrence.offset, { kind, path, ...occurrence });
  }
  return [...byOffset.values()];
}

/** A word in double quotes comes twice: first without them, as an XML attribute's value, and then with them. */
function occurrencesOf(text: string, id: string): Occurrence[] {
  const attributes = new RegExp(`(?<=")[\\w.-]*?(${literalPattern(id)})[\\w.-]*(?=")`, "dg");
  const words = new RegExp(`(?<![\\w.!"'=-])["']?[\\w.!=-]*?(${literalPattern(id)})[\\w.=-]*["']?`, "dg");
  return [...text.matchAll(attributes), ...text.matchAll(words)].map(
    ({ 0: word, index: start, indices }) => ({
      offset: indices?.[1]?.[0] ?? start,
      start,
      end: start + word.length,
    }),
  );
}

/** Undefined if the word does not mean the rule. */
function kindOf(search: FileSearch, occurrence: Occurrence): RuleMention["kind"] | undefined {
  const { path, text, tags, isOwn, id, ids, entryPattern } = search;
  const { offset, start, end } = occurrence;
  const word = text.slice(start, end);
  const before = text.slice(lineStartOf(text, start), start);

  if (BEFORE_OVAL_REFERENCE.test(before))
    return ids.includes(word) && before.endsWith('definition_ref="') ? "definition" : "oval-name";
  if (word === id && BEFORE_DEFINITION_ID.test(text.slice(Math.max(0, start - 200), start)))
    return "namesake";
  // It is not OVAL, so it is judged when it comes again with its quotes.
  if (/["']$/.test(before)) return undefined;
  // The XCCDF id in the rule's own scenarios is rewritten when its folder is moved or copied.
  if (isOwn && path.includes("/tests/") && text.endsWith("content_rule_", offset)) return undefined;
  if (!entryPattern.test(word)) return isWholeId(text, offset, id) ? "prose" : undefined;

  const tag = tags.find((each) => each.start < start && start < each.end);
  if (tag) return tag.kind !== "comment" && /^["']/.test(word) && !isOwn ? "opaque" : "prose";
  if (isPinnedProfile(path) && before === "") return "entry";
  return kindInYaml(search, occurrence);
}

/** False if the id is only a part of a longer name. The rule's XCCDF id counts as the id. */
function isWholeId(text: string, offset: number, id: string): boolean {
  const before = text.slice(Math.max(0, offset - "content_rule_".length), offset);
  return /(^|\W|content_rule_)$/.test(before) && !/[\w=]/.test(text[offset + id.length] ?? "");
}

/** Judges a word by the YAML keys that it stands under. */
function kindInYaml(
  { path, text, blocks, isOwn }: FileSearch,
  { start, end }: Occurrence,
): RuleMention["kind"] | undefined {
  const enclosing: Block[] = [];
  const encloses = (block: Block): boolean => block.start <= start && start < block.end;
  for (let block = blocks.find(encloses); block; block = block.children.find(encloses)) enclosing.push(block);
  const innermost = enclosing.at(-1);
  if (!innermost) return "prose";

  const keys = enclosing.map(({ key }) => key).filter((key) => key !== "-");
  const key = keys.at(-1) ?? "";
  const valueBefore = text.slice(innermost.valueStart, start);
  const inComment = text.slice(lineStartOf(text, start), start).includes("#");
  const isWholeValue = innermost.valueStart === start && innermost.value.length === end - start;
  const inFlow = /^\s*[[{]/.test(valueBefore) && !inComment;

  if (key === "filter_rules") return "opaque";
  if (!isWholeValue && !inFlow) return RULE_LISTS.includes(key) && !inComment ? "opaque" : "prose";
  // A group's `requires` and `conflicts` name groups.
  if (posix.basename(path).startsWith("group.")) return undefined;
  if (key === "formerly") return "former";
  if (text.slice(lineStartOf(text, start), start).trimEnd().endsWith(`${VARIABLE_STEM}:`)) return undefined;
  if (keys.includes("vars")) return isOwn ? "prose" : "opaque";
  const flowKey = inFlow ? /(\w+):\s*\[[^\]]*$/.exec(valueBefore)?.[1] : undefined;
  if (RULE_LISTS.includes(flowKey ?? key)) return "entry";
  if (KEYS_OF_OTHER_NAMES.includes(key)) return undefined;
  return isOwn || PROSE_KEYS.includes(key) ? "prose" : "opaque";
}
