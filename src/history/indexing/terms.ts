// The names that a change is about, from which episodes are found. A term is anything in its edited lines that may name
// an option, a path or a tool. Most are only the words of Bash, OVAL or Ansible: episodes/topics.ts tells them apart.
import type { ItemKind } from "../schema.ts";
import type { FileEdit } from "./edits.ts";
import type { PathOwner } from "./paths.ts";

export interface EditedTerms {
  /** Those that the edited files hold more often after the change. */
  readonly added: readonly string[];
  readonly removed: readonly string[];
  /** Those on edited lines that the files hold as often as before. */
  readonly kept: readonly string[];
  /** The terms that its prose sets in code type for the reader, in lower case, whether or not it is about them. */
  readonly quoted: readonly string[];
}

/** Where one term stands in the edits of a change. */
interface Tally {
  /** As it was first spelt. */
  readonly term: string;
  /** How many more times the files hold it afterwards. */
  surplus: number;
  files: number;
  readonly items: Set<string>;
  isInSharedCode: boolean;
  lastEdit?: FileEdit;
}

/** The edits of a larger change are an import or a reformatting, and are about no one name. */
const MAX_LINES = 2500;

const KINDS_WITH_TERMS: readonly ItemKind[] = ["rule", "variable", "group", "template", "check", "platform"];

/** A path, or a word with any dots and hyphens inside it. */
const TERM = /(?<![\w.}*/-])(?:\/[\w.-]*\w){2,}|(?<!\w)[A-Za-z]\w+(?:[.-]\w+)*/g;

/** What code says to its reader, and the ids by which the parts of a check find each other. */
const COMMENTS_AND_IDS =
  /^(?:#|<!--|\{\{#|- name:|<(?:title|description|platform)>).*|\b(?:comment|id|\w+_ref|msg|description)="[^"\n]*"/gm;

/** Prose marks a name with a tag, gives it to a macro or a template, or shows it by its spelling. */
const NAMES_IN_PROSE =
  /<(?:tt|pre|code)>[^<\n]*|^\{\{[{%].*|^(?!title)[a-z_@\d]+: +\S+$|(?<!\S)(?=\S*?(?:[a-z][A-Z]|\w[_/]\w))\S+/gm;
const QUOTED = /<(?:tt|pre|code)>[^<\n{]+/g;

/** The words of a text that may be terms. A path counts whole, and by each of its parts. */
export function termsIn(text: string): string[] {
  const terms: string[] = text.match(TERM) ?? [];
  if (!text.includes("/")) return terms;
  const parts = terms.filter((term) => term.startsWith("/")).flatMap((path) => path.split("/"));
  return terms.concat(parts.filter((part) => /^[A-Za-z]../.test(part)));
}

/** `wording` is the change's title and messages. */
export function termsOf(allEdits: readonly FileEdit[], wording: string): EditedTerms {
  const edits = allEdits.filter(({ file }) => hasTerms(file.owner));
  const lines = edits.reduce((sum, { added, removed }) => sum + added.length + removed.length, 0);
  const tallies = lines > MAX_LINES ? [] : tally(edits);
  const said = new Set(tallies.length > 0 ? termsIn(wording.toLowerCase()) : []);
  const items = new Set(edits.map(({ file }) => file.owner.name)).size;
  // A change that edits forty rules is not about the option of each.
  const central = tallies.filter(
    (each) =>
      said.has(each.term.toLowerCase()) ||
      (each.surplus === 0
        ? each.files * 2 >= edits.length
        : each.isInSharedCode || each.items.size * 4 >= items),
  );
  const withSign = (sign: number): string[] =>
    central.filter(({ surplus }) => Math.sign(surplus) === sign).map(({ term }) => term);
  const quoted = edits.flatMap(({ added }) => added.join("\n").match(QUOTED) ?? []);
  return {
    added: withSign(1),
    removed: withSign(-1),
    kept: withSign(0),
    quoted: [
      ...new Set(
        termsIn(
          quoted
            .map((text) => text.slice(text.indexOf(">") + 1))
            .join(" ")
            .toLowerCase(),
        ),
      ),
    ],
  };
}

function tally(edits: readonly FileEdit[]): Tally[] {
  const tallies = new Map<string, Tally>();
  const count = (edit: FileEdit, lines: readonly string[], amount: number): void => {
    const { owner } = edit.file;
    for (const term of termsIn(technicalText(owner, lines.join("\n")))) {
      const key = term.toLowerCase();
      let entry = tallies.get(key);
      if (!entry)
        tallies.set(key, (entry = { term, surplus: 0, files: 0, items: new Set(), isInSharedCode: false }));
      entry.surplus += amount;
      if (entry.lastEdit === edit) continue;
      entry.lastEdit = edit;
      entry.files += 1;
      entry.items.add(owner.name);
      entry.isInSharedCode ||= owner.kind === "template" || owner.format === "macros";
    }
  };
  for (const edit of edits) {
    count(edit, edit.added, 1);
    count(edit, edit.removed, -1);
  }
  return [...tallies.values()];
}

function hasTerms({ format, kind, part }: PathOwner): boolean {
  if (format) return ["macros", "properties", "xccdf"].includes(format);
  return KINDS_WITH_TERMS.includes(kind) && part !== "policy";
}

function technicalText({ kind, format, part }: PathOwner, text: string): string {
  const isProse =
    kind === "variable" ||
    kind === "group" ||
    format === "xccdf" ||
    (kind === "rule" && part === "definition");
  const code = isProse ? (text.match(NAMES_IN_PROSE) ?? []).join("\n") : text.replace(COMMENTS_AND_IDS, " ");
  // In a pattern, "\." is a part of a name, and "\s" is not.
  return code.replace(/\\+([./-])/g, "$1").replace(/\\[A-Za-z]/g, " ");
}
