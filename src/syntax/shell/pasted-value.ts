// Whether a value stays data when it is pasted into a script as it is. A value may be written for its place: `\"` is
// fine between double quotes, `'\''` between single ones, and a list of words outside any.
import type { HereDocument, Region } from "./regions.ts";

/** A place in a script where a value goes. */
export interface Gap {
  /** The regions that hold it, the outermost first. */
  readonly within: readonly Region[];
  /** The rest of its line, on either side. */
  readonly before: string;
  readonly after: string;
}

export function gapAt(script: string, regions: readonly Region[], start: number, end: number): Gap {
  return {
    within: regions.filter((region) => region.start <= start && start < region.end),
    before: script.slice(script.lastIndexOf("\n", start) + 1, start),
    after: script.slice(end).split("\n", 1)[0] ?? "",
  };
}

const RUNS = "runs a command";
const EXPANDS = 'is expanded at its "$"';

/** True if the harm is one that an author may intend, as with the value `$(hostname)`. */
export function isExpansion(harm: string): boolean {
  return harm === RUNS || harm === EXPANDS;
}

/** What the value would do there, such as "ends the single quotes". Nothing, if it stays data. */
export function harmInShell(value: string, gap: Gap): string | undefined {
  // Bash finds the end of these before it reads what they hold, so no quotes inside them help.
  for (const { kind, hereDocument } of gap.within) {
    if (hereDocument && endsHereDocument(value, gap, hereDocument)) return "ends the here-document";
    if (kind !== "backticks") continue;
    if (withoutEscapes(value).includes("`")) return "ends the backticks";
    value = value.replace(/\\([\\$`])/g, "$1");
  }
  const [outer, inner] = [gap.within.at(-2), gap.within.at(-1)];
  switch (inner?.kind) {
    case "single-quotes":
      if (value.replace(/'\\''|'"'"'/g, "").includes("'")) return "ends the single quotes";
      // In "${name:-'text'}" the single quotes are plain text.
      return outer?.kind === "parameter" ? expansionIn(value, gap) : undefined;
    case "dollar-quotes":
      return withoutEscapes(value).includes("'") ? "ends the single quotes" : strayBackslash(value);
    case "double-quotes":
      return withoutEscapes(value).includes('"') ? "ends the double quotes" : expansionIn(value, gap);
    case "here-document":
      return inner.hereDocument?.expands ? expansionIn(value, gap) : undefined;
    case "comment":
      return value.includes("\n") ? "ends the comment with its line break" : undefined;
    case "name":
      return 'becomes the name of a shell variable, as it follows a "$"';
    case "parameter":
      return /[}'"]/.test(withoutEscapes(value)) ? "breaks out of the ${ }" : expansionIn(value, gap);
    case "arithmetic":
      return /^[\w\s#+*/%-]*$/.test(value) ? undefined : "is no number, in arithmetic";
    default:
      return harmOutsideQuotes(value, gap);
  }
}

/**
 * True if the value's own quotes pair up around plain text, as those of `rock'n'roll` do between single quotes. The
 * shell drops them, but the value stays one word and nothing runs.
 */
export function onlyLosesQuotes(value: string, gap: Gap): boolean {
  const kind = gap.within.at(-1)?.kind;
  if (kind !== "single-quotes" && kind !== "double-quotes") return false;
  if (gap.within.some(({ kind }) => /backticks|here-document|parameter/.test(kind))) return false;
  const pair =
    kind === "single-quotes" ? /'(?:\\[^'\n]|[^\s;&|<>()$`'"\\])*'/g : /(?<!\\)"[^\s;&|<>()$`'"\\]*"/g;
  return harmInShell(value.replace(pair, "_"), gap) === undefined;
}

function harmOutsideQuotes(value: string, gap: Gap): string | undefined {
  // A value may quote whole words of its own. An apostrophe inside a word is not meant as a quote.
  let expansion: string | undefined;
  const bare = value.replace(
    /\\[^]|(?<=^|[\s=|(])(?:'[^']*'|"((?:[^"\\]|\\[^])*)")(?=$|[\s|)])/g,
    (_, doubleQuoted: string | undefined) => {
      expansion ??= doubleQuoted && expansionIn(doubleQuoted, { after: "" });
      return "_";
    },
  );
  const kind = gap.within.at(-1)?.kind;
  const operator = (kind === "pattern" ? /[;&<>]/ : /[;&<>|()]/).exec(bare)?.[0];
  if (/['"]/.test(bare)) return "opens a quote";
  expansion ||= expansionIn(bare, gap);
  if (expansion) return expansion;
  if (operator) return `has a "${operator}" outside quotes, which the shell acts on`;
  if (kind !== "array" && bare.includes("\n")) return "starts a new command with its line break";
  if (kind === "assignment" && /[ \t]/.test(bare)) return "is cut at its first space, outside quotes";
  return /(^|[\s;&|()<>])#/.test(gap.before.slice(-1) + bare) ? "starts a comment" : undefined;
}

function expansionIn(value: string, { after }: Pick<Gap, "after">): string | undefined {
  // A "$" at its end joins what follows.
  const live = withoutEscapes(value).replace(/\$$/, () => `$${after.charAt(0)}`);
  if (/`|\$\(/.test(live)) return RUNS;
  return /\$[\w{[@*#?$!-]/.test(live) ? EXPANDS : strayBackslash(value);
}

function strayBackslash(value: string): string | undefined {
  return withoutEscapes(value).endsWith("\\") ? "escapes what follows it with its last backslash" : undefined;
}

/** The value with a character that means nothing to the shell for each escaped one. An escaped line break vanishes. */
function withoutEscapes(value: string): string {
  return value.replace(/\\[^]/g, (escape) => (escape === "\\\n" ? "" : "."));
}

function endsHereDocument(
  value: string,
  { before, after }: Gap,
  { delimiter, stripsTabs }: HereDocument,
): boolean {
  const lines = `${before}${value}${after}`.split("\n");
  return lines.some((line) => (stripsTabs ? line.replace(/^\t+/, "") : line) === delimiter);
}
