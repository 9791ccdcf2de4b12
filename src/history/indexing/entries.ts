import { nextTagStart, tagAt } from "../../syntax/jinja/tags.ts";
import type { ItemKind } from "../schema.ts";
import { commonEnds } from "./common-ends.ts";

/**
 * The formats of files that hold many items. An entry is the text of one item in such a file.
 * Entries are found by pattern, not by parsing: an old version need not be valid,
 * and is not YAML until Jinja has rendered it with properties that are long gone.
 */
export type MultiItemFormat = "selections" | "properties" | "macros" | "xccdf" | "xccdf-profile";

/** The text of each item in a file, by "<kind> <name>". */
type Entries = ReadonlyMap<string, string>;

type AddEntry = (kind: ItemKind, name: string, text: string) => void;

const READERS: Record<MultiItemFormat, (text: string, add: AddEntry) => void> = {
  selections(text, add) {
    const lists =
      /(?<![\w-])(?:selections|rules):[ \t]*(?:\[([^\]]*)\]|(?:#.*)?((?:\r?\n[ \t]*(?:[-#{].*)?$)*))/gm;
    for (const [, flow, block = ""] of text.matchAll(lists)) {
      const items = flow === undefined ? block : flow.replace(/^|,/g, "\n- ");
      for (const [, entry = "", name = ""] of items.matchAll(
        /^[ \t]*-\s+["']?(!?([\w-]+)(?:[.=][^\s"']*)?)["']?[ \t]*(?:#.*)?$/gm,
      ))
        add("selection", name, entry);
    }
  },

  properties(text, add) {
    // In a shared property file the keys are one level down, and Jinja between them chooses the products.
    const nested = /^(default|overrides):/m.test(text);
    const margin = nested ? (/^( +)\w+:/m.exec(text)?.[1] ?? "") : "";
    const conditions: string[] = [];
    let name: string | undefined;
    for (const line of text.split("\n")) {
      if (/^\s*(#|$)/.test(line)) continue;
      const branch = branchOpening(line.trim());
      if (branch === "if") conditions.push(line.trim());
      else if (branch === "endif") conditions.pop();
      else if (branch) conditions.push(`${conditions.pop()}${line.trim()}`);
      else if (!line.startsWith(margin)) name = undefined;
      else if ((name = /^(\w+):/.exec(line.slice(margin.length))?.[1] ?? name))
        add("property", name, conditions.join() + line.trim());
    }
  },

  macros(text, add) {
    const open: { name: string; start: number }[] = [];
    // The text may have been cut inside a comment, so each tag is read by itself, wherever it stands.
    for (let start = nextTagStart(text, 0); start >= 0; start = nextTagStart(text, start + 1)) {
      const tag = text[start + 2] === "%" ? tagAt(text, start) : undefined;
      const name = tag?.keyword === "macro" ? /^macro\s+(\w+)/.exec(tag.code)?.[1] : undefined;
      const closed = tag?.keyword === "endmacro" ? open.pop() : undefined;
      if (name) open.push({ name, start });
      else if (closed) add("macro", closed.name, text.slice(closed.start, start));
    }
  },

  xccdf(text, add) {
    for (const [element, tag, name = ""] of text.matchAll(/<(Rule|Value)\s[^>]*?\bid="([^"]+)".*?<\/\1>/gs))
      add(tag === "Rule" ? "rule" : "variable", name, element);
  },

  "xccdf-profile"(text, add) {
    const uncommented = text.replace(/<!--.*?-->/gs, "");
    for (const [element, name = ""] of uncommented.matchAll(
      /<(?:select|refine-value)\s[^>]*?\bidref="([^"]+)"[^>]*>/g,
    ))
      add("selection", name, element.replace(/\s/g, ""));
  },
};

/** The keyword of the `if`, `elif`, `else` or `endif` that starts a line, unless the line goes on to close it. */
function branchOpening(line: string): string | undefined {
  const tag = tagAt(line, 0);
  // Stored indexes were made with a tag that opens with "+" counting as text, and new rows must agree with theirs.
  if (!tag || line[3] === "+" || !["if", "elif", "else", "endif"].includes(tag.keyword)) return undefined;
  return line.includes("endif", tag.codeStart + tag.keyword.length) ? undefined : tag.keyword;
}

/** Text that is never found inside an entry, so a file may be cut just before it. */
const BOUNDARIES: Partial<Record<MultiItemFormat, string>> = {
  selections: "- id:",
  macros: "\n{{% macro ",
  xccdf: "<Rule ",
};

/** The entries of two versions of a file, less those in the start and the end that both have in common. */
export function entriesThatMayDiffer(
  format: MultiItemFormat,
  before: Buffer,
  after: Buffer,
): { before: Entries; after: Entries } {
  const boundary = BOUNDARIES[format];
  let [start, skippedAtEnd] = [0, 0];
  if (boundary) {
    const common = commonEnds(before, after);
    start = Math.max(0, before.subarray(0, common.start).lastIndexOf(boundary));
    const end = before.indexOf(boundary, before.length - common.end);
    skippedAtEnd = end < 0 ? 0 : before.length - end;
  }
  // Names are ASCII and the rest is only compared, so the cheapest decoding will do.
  const read = (content: Buffer): Entries =>
    entriesOf(format, content.toString("latin1", start, content.length - skippedAtEnd));
  return { before: read(before), after: read(after) };
}

function entriesOf(format: MultiItemFormat, text: string): Entries {
  const entries = new Map<string, string>();
  READERS[format](text, (kind, name, entry) => {
    const key = `${kind} ${name}`;
    entries.set(key, `${entries.get(key) ?? ""}${entry}\n`);
  });
  return entries;
}
