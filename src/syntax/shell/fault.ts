// Says what is wrong with a script that failed in a batch, and where.
import { readWithBash, type BashOptions } from "./bash.ts";
import { allParse, parseInTurn } from "./batch.ts";
import { regionsOf, type Region } from "./regions.ts";
import { findUnclosed, type ShellRemark } from "./unclosed.ts";

export interface ShellFault extends ShellRemark {
  /** An earlier place that probably led to it. */
  readonly cause?: ShellRemark;
}

const ERROR = /^bash: (?:.*?: )??line (\d+): (?!warning: )(.*)/m;
const OPEN_HERE_DOCUMENT = /here-document at line (\d+) delimited by end-of-file \(wanted `(.*)'\)$/m;
const TURNS_ON_EXTGLOB = /^[^#\n]*\bshopt\s+-\w*s.*\bextglob\b/m;

/** Nothing, if the script is right after all. */
export async function findFault(script: string): Promise<ShellFault | undefined> {
  const fault = await faultUnder(script, {});
  if (!fault || !hasExtglobAt(script, fault.offset)) return fault;
  return (await allParse([script], { extglob: true })) ? undefined : faultUnder(script, { extglob: true });
}

/**
 * Bash reads a whole command, with all that is nested in it, before it runs any of it. So `shopt -s extglob` counts
 * only from the line after that command. Bash runs nothing here, and has to be told.
 */
function hasExtglobAt(script: string, offset: number): boolean {
  const regions = regionsOf(script);
  let start = script.lastIndexOf("\n", offset) + 1;
  for (const region of regions.toReversed())
    if (region.start < start && start <= region.end) start = script.lastIndexOf("\n", region.start) + 1;
  return TURNS_ON_EXTGLOB.test(script.slice(0, start));
}

async function faultUnder(script: string, options: BashOptions): Promise<ShellFault | undefined> {
  const { accepted, stderr } = await readWithBash(`${script}\n`, options);
  const [, openedAt, delimiter] = OPEN_HERE_DOCUMENT.exec(stderr) ?? [];
  const isWhole = accepted && (await parseInTurn([`${script}\n`], options));
  const regions = regionsOf(script);
  if (!isWhole && delimiter !== undefined) {
    const open = regions.find(({ kind, closed }) => kind === "here-document" && !closed);
    const offset = open?.hereDocument?.operator ?? placeIn(script, Number(openedAt), "<<").offset;
    const message = `this here-document never ends: no line holds "${delimiter}" and nothing else`;
    if (open || accepted) return { message, offset, length: 2 };
  }
  if (!accepted) return explain(script, regions, stderr);
  if (!isWhole) {
    const linesRead = (await readWithBash(`${script}\n`, { ...options, echo: true })).stderr.split("\n");
    const message = "Bash stops reading here: an expression is missing in [[ ]]";
    return { message, ...placeIn(script, linesRead.length - 1, "]]") };
  }
  if (await parseInTurn([`{ :\n${script}\n}`], options)) return undefined;
  if (script.endsWith("\\"))
    return { message: "this backslash joins the last line to whatever follows", offset: script.length - 1 };
  return { message: "it parses on its own, but not inside another command", offset: 0 };
}

/** Bash notices that something was left open only where it gives up, which is often the end of the script. */
function explain(script: string, regions: readonly Region[], stderr: string): ShellFault {
  const [, line = "1", said = "it nests too deeply"] = ERROR.exec(stderr) ?? [];
  const isAtEnd = /unexpected (EOF|end of file)/.test(said);
  const token = /`(.*)'/.exec(said)?.[1];
  const place = placeIn(script, Number(line), isAtEnd ? undefined : token);
  const unclosed = findUnclosed(script, regions, isAtEnd ? script.length : place.offset);
  if (isAtEnd && unclosed) return unclosed;
  const message = said.replace(/^syntax error(: | near )/, "").replace(/`(.*?)'/g, '"$1"');
  return { message, ...place, cause: unclosed };
}

/** A token on a line, or else the line's first word. A line past the end stands for the last that has any text. */
function placeIn(script: string, line: number, token?: string): { offset: number; length?: number } {
  const lines = script.trimEnd().split("\n").slice(0, Math.max(1, line));
  const text = lines.pop() ?? "";
  const start = lines.reduce((sum, { length }) => sum + length + 1, 0);
  const column =
    token && /^\w+$/.test(token) ? text.search(`\\b${token}\\b`) : token ? text.indexOf(token) : -1;
  if (column >= 0) return { offset: start + column, length: token?.length };
  return { offset: start + Math.max(0, text.search(/\S/)) };
}
