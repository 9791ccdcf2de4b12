// A file may be read although its name and place say otherwise: through another file that includes it or links to it.
import { posix } from "node:path";
import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import { append } from "../../../base/multimap.ts";
import { STRING_PATTERN, tagsIn } from "../../../syntax/jinja/tags.ts";
import { isYamlName, textToSearch } from "../../files.ts";
import { oncePerTree } from "../../once.ts";
import type { Reader } from "../../reader.ts";
import { sourceFiles } from "../source-files.ts";
import { looksLikeSource } from "./names.ts";
import type { Stray } from "./stray.ts";

/** The ways in which a tree's files reach others. */
interface Borrowings {
  /** They match the paths that Jinja includes or imports, and those in the folders that policies name. */
  readonly paths: readonly RegExp[];
  /** Texts that may name a file in ways that cannot be followed: Python, and what feeds a computed `include`. */
  readonly texts: readonly string[];
  /** For each file that links lead to, the paths that pass through those links. */
  readonly links: ReadonlyMap<string, readonly string[]>;
}

/** The first of a stray's files that no other file reaches. This reads the whole tree, once. */
export function firstUnreadFile(reader: Reader, { path, files }: Stray): string | undefined {
  const { paths, texts, links } = borrowingsOf(reader);
  const realPath = (of: string): string => realPathOf(reader, of);
  const isLink = realPath(path) !== posix.join(realPath(posix.dirname(path)), posix.basename(path));
  return files.find((file) => {
    const isLinkedTo = !isLink && links.get(realPath(file))?.some((other) => other !== file);
    const name = posix.basename(file);
    const isNamed = texts.some((text) => ["/", '"', "'", " "].some((before) => text.includes(before + name)));
    return !isLinkedTo && !isNamed && !paths.some((pattern) => pattern.test(file));
  });
}

const borrowingsOf = oncePerTree((reader): Borrowings => {
  const paths: RegExp[] = [];
  const links = new Map<string, string[]>();
  const texts = new Map<string, string>();
  let hasComputedPath = false;
  for (const file of sourceFiles(reader, { scenarios: true })) {
    const real = realPathOf(reader, file);
    if (real !== file) append(links, real, file);
    const text = reader.attempt(() => textToSearch(reader.scope.tree.files, file)) ?? "";
    reader.reads.add(real === file && isPlain(file, text) ? `skim:${file}` : `file:${file}`);
    texts.set(file, text);
    const parts = isYamlName(file) && /^controls_dir: *["']?([^\s"']+)/m.exec(text)?.[1];
    if (parts) paths.push(pathPattern(posix.join(posix.dirname(file), parts, ANY)));
    for (const target of includedBy(text)) {
      if (target === ANY) hasComputedPath = true;
      else {
        const bases = [posix.dirname(file), ...reader.layers.map(({ root }) => root)];
        paths.push(...bases.map((base) => pathPattern(posix.join(base, target))));
      }
    }
  }
  // What is wrong with a file is for the work that needs the file to report.
  reader.diagnostics.length = 0;
  const naming = [...texts].filter(
    ([file]) => file.endsWith(".py") || (hasComputedPath && looksLikeSource(posix.basename(file))),
  );
  for (const [file] of naming) reader.reads.add(`file:${file}`);
  return { paths, links, texts: naming.map(([, text]) => text) };
});

const INCLUDING_TAG = /\{\{%[-+]?\s*(include|import|from)\b/;

function isPlain(file: string, text: string): boolean {
  return !file.endsWith(".py") && !text.includes("controls_dir") && !INCLUDING_TAG.test(text);
}

/** True for a file that this search passes over, whatever else it holds. An edit that keeps it so changes no result. */
export function reachesNoOtherFile(reader: Reader, file: string): boolean {
  const text = reader.attempt(() => textToSearch(reader, file));
  return text !== undefined && realPathOf(reader, file) === file && isPlain(file, text);
}

/** Stands for a part of a path that Jinja computes. */
const ANY = "\0";
const STRING = new RegExp(`(${STRING_PATTERN})`);

/** The paths in a text's `include`, `import` and `from` tags. */
function includedBy(text: string): string[] {
  if (!INCLUDING_TAG.test(text)) return [];
  return tagsIn(text)
    .filter(({ keyword }) => ["include", "import", "from"].includes(keyword))
    .flatMap(({ code, keyword }) => {
      // `split` puts the strings between the pieces of code.
      const pieces = code.slice(keyword.length).split(STRING);
      const path = pieces
        .map((piece, index) => (index % 2 === 1 ? piece.slice(1, -1) : gapOf(piece)))
        .join("");
      return path.split("\n").filter(Boolean);
    });
}

/** What the code beside a string adds to a path. A line break parts two paths, as in a list or a conditional. */
function gapOf(code: string): string {
  const rest = code.replace(/\b(as|import|ignore missing|with(out)? context)\b[^]*/, "");
  if (/[[\],]|\b(if|else)\b/.test(rest)) return "\n";
  return /\w/.test(rest) ? ANY : "";
}

function pathPattern(path: string): RegExp {
  const literals = path.split(ANY).map((literal) => literal.replace(/[^\w/]/g, "\\$&"));
  return new RegExp(`^${literals.join("[^/]*")}$`);
}

function realPathOf({ scope }: Reader, path: string): string {
  try {
    return scope.tree.files.realPath(path);
  } catch (cause) {
    if (cause instanceof ContentError) return path;
    throw cause;
  }
}
