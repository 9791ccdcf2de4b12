import { posix } from "node:path";
import { type Block, blocksOf } from "../../syntax/edit/blocks.ts";
import { hasTags, maskTags, replaceTags, tagsIn } from "../../syntax/jinja/tags.ts";
import { filesBelow, textToSearch } from "../../tree/files.ts";
import { askIndex, sourceFiles } from "../../tree/index.ts";
import type { Tree } from "../../tree/tree.ts";

/** The text of every source file that could name a rule, by path. */
export type SourceTexts = ReadonlyMap<string, string>;

export interface RuleMention {
  /**
   * - `entry`: an item of a list of rules.
   * - `former`: an item of a rule's `formerly`.
   * - `definition`: another check extends the rule's.
   * - `oval-name`: another check refers to a longer name, which the rule's check may derive from the id.
   * - `namesake`: a definition outside the rule's folder has its id.
   * - `opaque`: Jinja or a template is given the id, or may build it.
   * - `prose`: anything else. The build does not depend on it.
   */
  readonly kind: "entry" | "former" | "definition" | "oval-name" | "namesake" | "opaque" | "prose";
  readonly path: string;
  /** Where the id starts. */
  readonly offset: number;
  /** The whole entry or name, such as `!rule` or `rule.severity=high`, with any quotes. */
  readonly start: number;
  readonly end: number;
}

export interface RuleName {
  readonly id: string;
  readonly dir: string;
  readonly variants: readonly string[];
}

/** Upstream pins what each profile selects here, one entry a line. */
const PINNED_PROFILES = "tests/data/profile_stability";
export const RULE_LISTS = ["selections", "rules", "related_rules", "requires", "conflicts"];
/** A template, a group or a control may share its name with a rule. */
const OTHER_NAMES = ["name", "id", "templates", "groups", "packages", "controls", "extends"];

/** The files of all layers. A picture or a link to nothing has no text, and so names no rule. */
export function readSourceTexts(tree: Tree): SourceTexts {
  return askIndex(tree, (reader) => {
    const paths = [...sourceFiles(reader, { scenarios: true }), ...filesBelow(reader, PINNED_PROFILES)];
    return new Map(paths.map((path) => [path, textToSearch(reader, path)]));
  });
}

export function literalPattern(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/** Matches what a name with Jinja expressions in it could come to, with a group for each expression. */
export function builtPattern(name: string): RegExp {
  const fixedParts = replaceTags(name, () => "\0").split("\0");
  return new RegExp(`^${fixedParts.map(literalPattern).join("(.*)")}$`);
}

/** Every mention of a rule, but for the names in its own OVAL, which move with its folder. */
export function findMentions(texts: SourceTexts, rule: RuleName): RuleMention[] {
  return [...texts].flatMap(([path, text]) => [
    ...(text.includes(rule.id) ? writtenMentions(path, text, rule) : []),
    ...(path.startsWith(`${rule.dir}/`) ? [] : builtMentions(texts, path, text, rule.id)),
  ]);
}

function writtenMentions(path: string, text: string, { id, dir, variants }: RuleName): RuleMention[] {
  const isOwn = path.startsWith(`${dir}/`);
  if (isOwn && path.endsWith(".xml")) return [];
  const ids = [id, ...variants.map((name) => `${id}_${name}`)];
  const entry = new RegExp(`^(["']?)!?(?:${ids.map(literalPattern).join("|")})(?:\\.\\w+=.*)?\\1$`);
  const blocks = /\.(ya?ml|profile)$/.test(path) ? blocksOf(text) : [];
  const tags = tagsIn(text);
  const words = new RegExp(`(?<![\\w.!"'=-])["']?[\\w.!=-]*?(${literalPattern(id)})[\\w.=-]*["']?`, "dg");
  const attributes = new RegExp(`(?<=")[\\w.-]*?(${literalPattern(id)})[\\w.-]*(?=")`, "dg");
  const found = [...text.matchAll(attributes), ...text.matchAll(words)];
  const mentions = new Map<number, RuleMention>();

  for (const { 0: word, index: start, indices } of found) {
    const offset = indices?.[1]?.[0] ?? start;
    const end = start + word.length;
    const before = text.slice(text.lastIndexOf("\n", start) + 1, start);
    const classify = (): RuleMention["kind"] | undefined => {
      if (/\w_ref="$|<(\w+:)?(filter[^>]*|object_reference|var_ref)>$/.test(before))
        return ids.includes(word) && before.endsWith('definition_ref="') ? "definition" : "oval-name";
      if (word === id && /<definition\s[^>]*\bid="$/.test(text.slice(Math.max(0, start - 200), start)))
        return "namesake";
      if (/["']$/.test(before)) return undefined;
      // The rule's own scenarios are told its new XCCDF id when they are copied.
      if (isOwn && path.includes("/tests/") && text.endsWith("content_rule_", offset)) return undefined;
      if (!entry.test(word)) return standsAlone(text, offset, id) ? "prose" : undefined;
      const tag = tags.find((each) => each.start < start && start < each.end);
      if (tag) return tag.kind !== "comment" && /^["']/.test(word) && !isOwn ? "opaque" : "prose";
      if (path.startsWith(`${PINNED_PROFILES}/`) && before === "") return "entry";
      return kindOfValue(path, text, blocks, start, end, isOwn);
    };
    const kind = mentions.has(offset) ? undefined : classify();
    if (kind) mentions.set(offset, { kind, path, offset, start, end });
  }
  return [...mentions.values()];
}

function standsAlone(text: string, offset: number, id: string): boolean {
  const before = text.slice(Math.max(0, offset - 13), offset);
  return /(^|\W|content_rule_)$/.test(before) && !/[\w=]/.test(text[offset + id.length] ?? "");
}

function kindOfValue(
  path: string,
  text: string,
  blocks: readonly Block[],
  start: number,
  end: number,
  isOwn: boolean,
): RuleMention["kind"] | undefined {
  const chain: Block[] = [];
  const holds = (block: Block): boolean => block.start <= start && start < block.end;
  for (let block = blocks.find(holds); block; block = block.children.find(holds)) chain.push(block);
  const inner = chain.at(-1);
  if (!inner) return "prose";
  const keys = chain.map(({ key }) => key).filter((key) => key !== "-");
  const key = keys.at(-1) ?? "";
  const line = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const isWhole = inner.valueStart === start && inner.value.length === end - start;
  const inFlow = /^\s*[[{]/.test(text.slice(inner.valueStart, start)) && !line.includes("#");
  if (key === "filter_rules") return "opaque";
  if (!isWhole && !inFlow) return RULE_LISTS.includes(key) && !line.includes("#") ? "opaque" : "prose";
  if (posix.basename(path).startsWith("group.")) return undefined;
  if (key === "formerly") return "former";
  if (keys.includes("vars")) return isOwn ? "prose" : "opaque";
  const flowKey = inFlow ? /(\w+):\s*\[[^\]]*$/.exec(text.slice(inner.valueStart, start))?.[1] : undefined;
  if (RULE_LISTS.includes(flowKey ?? key)) return "entry";
  if (OTHER_NAMES.includes(key)) return undefined;
  return isOwn || ["title", "notes", "description"].includes(key) ? "prose" : "opaque";
}

/** A name such as `package_{{{ NAME }}}_installed` counts if something that feeds its file has the missing part. */
function builtMentions(texts: SourceTexts, path: string, text: string, id: string): RuleMention[] {
  if (!hasTags(text)) return [];
  // In these patterns, \0 is a character of a Jinja expression.
  const names = /\.(ya?ml|profile)$/.test(path)
    ? /^ *- +["']?!?([\w.\0-]*\0[\w-]*)(?:\.\w+=\w+)?["']? *$/dgm
    : /definition_ref="([\w.-]*\0[\w.\0-]*)"/dg;
  return [...maskTags(text, "\0").matchAll(names)].flatMap(({ indices }): RuleMention[] => {
    const [start = 0, end = 0] = indices?.[1] ?? [];
    const name = text.slice(start, end);
    const parts = builtPattern(name).exec(id)?.slice(1);
    if (!parts || parts.includes(id) || /rule_id/i.test(name)) return [];
    const feeders = feedersOf(texts, path, text.slice(0, start));
    const isGiven = (part: string): boolean => {
      const value = new RegExp(`["']${literalPattern(part)}["']|[:-] ${literalPattern(part)} *$`, "m");
      return feeders.some((feeder) => value.test(feeder));
    };
    return parts.every(isGiven) ? [{ kind: "opaque", path, offset: start, start, end }] : [];
  });
}

/** The file itself, the products' properties, and the callers of the template or macro that it is. */
function feedersOf(texts: SourceTexts, path: string, textBefore: string): string[] {
  const callee = path.endsWith(".template")
    ? posix.basename(posix.dirname(path))
    : tagsIn(textBefore)
        .findLast(({ keyword }) => keyword === "macro")
        ?.code.match(/^macro\s+(\w+)/)?.[1];
  const feeds = ([other, text]: [string, string]): boolean =>
    other === path ||
    /\/product\.ya?ml$|properties\//.test(other) ||
    (callee !== undefined && text.includes(callee));
  return [...texts].filter(feeds).map(([, text]) => text);
}
