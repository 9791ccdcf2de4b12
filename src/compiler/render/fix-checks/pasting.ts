// What goes wrong when a value is pasted into a fix as it is, in each language. The scanner never escapes one.
import { textOfFix, type Fix } from "../../../model/benchmark.ts";
import { isShell } from "../../../model/languages.ts";
import { unnested } from "../../../syntax/shell/nesting.ts";
import {
  gapAt,
  harmInShell,
  isExpansion,
  onlyLosesQuotes,
  type Gap,
} from "../../../syntax/shell/pasted-value.ts";
import { regionsOf } from "../../../syntax/shell/regions.ts";
import { parseNodes, Verbatim, YamlError, type YamlNode } from "../../../syntax/yaml/index.ts";
import { doubleQuote } from "../../../syntax/yaml/quoting.ts";
import type { Reader } from "../../../tree/reader.ts";
import { shellFaultIn } from "./shell-syntax.ts";

export interface Harm {
  /** Which of the variable's placeholders in the fix, counted from 0. */
  readonly occurrence: number;
  /** It completes "the value ...". */
  readonly effect: string;
  /** Why the fix is of use all the same, if it is. */
  readonly mitigation?: string;
}

/** Stands for every value but the one that is tried. It is a word, a number, and in no fix. */
const NEUTRAL = "7391740561";
const TRIED = "7391740562";

/** The first harm that each value does to the fix, when it is that of the variable. */
export function harmsOf(
  reader: Reader,
  fix: Fix,
  variable: string,
  values: readonly string[],
): Promise<(Harm | undefined)[]> {
  const marked = textOfFix(fix, (id) => (id === variable ? TRIED : NEUTRAL));
  if (fix.language === "ansible") {
    // Most of a fix is tasks in which the value has no part. Each starts at the margin, as the build wrote them.
    const tasks = marked.split(/^(?=- )/m).filter((task) => task.includes(TRIED));
    return Promise.resolve(values.map((value) => harmInTasks(tasks.join(""), value)));
  }
  const text = isShell(fix.language) ? unnested(marked) : marked;
  const regions = isShell(fix.language) ? regionsOf(text) : [];
  const gaps = [...text.matchAll(new RegExp(TRIED, "g"))].map(({ index }) =>
    gapAt(text, regions, index, index + TRIED.length),
  );
  const harmOf = async (value: string): Promise<Harm | undefined> => {
    if (isShell(fix.language)) return harmInScript(reader, text, gaps, value);
    return harmsAt(gaps, (gap) => harmInLine(fix, value, gap.before))[0];
  };
  return Promise.all(values.map(harmOf));
}

function harmsAt(gaps: readonly Gap[], effectAt: (gap: Gap) => string | undefined): (Harm & { gap: Gap })[] {
  return gaps.flatMap((gap, occurrence) => {
    const effect = effectAt(gap);
    return effect ? { gap, occurrence, effect } : [];
  });
}

/** Quoting tells whether the value would run or be changed. Whether the script still parses is for Bash to say. */
async function harmInScript(
  reader: Reader,
  script: string,
  gaps: readonly Gap[],
  value: string,
): Promise<Harm | undefined> {
  const harms = harmsAt(gaps, (gap) => harmInShell(value, gap));
  const grave = harms.find(({ gap, effect }) => !isExpansion(effect) && !onlyLosesQuotes(value, gap));
  if (grave) return grave;
  const fault = await shellFaultIn(
    reader,
    script.replaceAll(TRIED, () => value),
  );
  // A fix that does not parse with a plain value either has been reported for that.
  if (fault && !(await shellFaultIn(reader, script)))
    return { occurrence: 0, effect: `breaks the syntax (${fault.message})` };
  const expansion = harms.find(({ effect }) => isExpansion(effect));
  if (expansion)
    return {
      ...expansion,
      mitigation: "the check sees the value as it is; to keep it data, put the placeholder in single quotes",
    };
  const mitigation = "its quotes pair up and nothing runs, but the fix gets the value without them";
  return harms[0] && { occurrence: harms[0].occurrence, effect: "loses its quotes", mitigation };
}

/** True if none of the values can do harm, which is seen at once for nearly every fix. */
export function isPlainlyHarmless(fix: Fix, variable: string, values: readonly string[]): boolean {
  if (!values.every((value) => /^[\w/.][\w.,/@+=-]*$/.test(value))) return false;
  // Outside quotes even a plain word may be a keyword of the shell, or follow a "$".
  const followsQuote = (part: Fix["parts"][number], index: number): boolean =>
    typeof part === "string" || part.variable !== variable || /['"]$/.test(String(fix.parts[index - 1]));
  return !isShell(fix.language) || fix.parts.every(followsQuote);
}

/** YAML must give the same tasks as with a plain value, and have the value in them unchanged. */
function harmInTasks(text: string, value: string): Harm | undefined {
  const mitigation = "this spoils a playbook that the scanner generates; those of the build are safe";
  const harm = (effect: string): Harm => ({ occurrence: 0, effect, mitigation });
  if (/\{[{%#]/.test(value)) return harm("is read as a Jinja template");
  try {
    const expected = canonical(parseNodes(text), (scalar) => scalar.replaceAll(TRIED, () => value));
    const actual = canonical(parseNodes(text.replaceAll(TRIED, () => value)), (scalar) => scalar);
    return expected === actual ? undefined : harm("is changed by YAML");
  } catch (cause) {
    if (cause instanceof YamlError) return harm("breaks the YAML");
    throw cause;
  }
}

/** The structure and the texts of a node, without the types and quotes that their spelling gives them. */
function canonical(node: YamlNode, change: (scalar: string) => string): string {
  if (typeof node === "string") return doubleQuote(change(node));
  if (node instanceof Verbatim) {
    const untagged = node.text.replace(/^!\S* /, "");
    const inner = untagged.startsWith('"') ? parseNodes(untagged) : untagged;
    return canonical(inner, change);
  }
  const members = Array.isArray(node) ? node : [...node];
  return `[${members.map((member) => canonical(member, change)).join()}]`;
}

/** Blueprints, kickstarts and the like have a setting on each line, and quotes much like those of the shell. */
function harmInLine({ language }: Fix, value: string, before: string): string | undefined {
  const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/g;
  const open = /["'#]/.exec(before.replace(QUOTED, ""))?.[0];
  const isInQuotes = open === '"' || open === "'";
  if (value.includes("\n") && !(language === "puppet" && isInQuotes))
    return "ends the line with its line break";
  if (open === "#") return undefined;
  if (!isInQuotes) {
    const bare = value.replace(QUOTED, "_");
    if (/["']/.test(bare)) return "opens a quote";
    return /(^|\s)#/.test(before.slice(-1) + bare) ? "starts a comment" : undefined;
  }
  const hasEscapes = open === '"' || language === "puppet";
  const escape = language === "blueprint" ? /\\(?:[btnfr"\\]|u[\da-fA-F]{4}|U[\da-fA-F]{8})/g : /\\[^]/g;
  const live = hasEscapes ? value.replace(escape, "_") : value;
  if (live.includes(open)) return `ends the ${open === '"' ? "double" : "single"} quotes`;
  if (hasEscapes && live.includes("\\")) return "has a backslash that is no valid escape";
  return language === "puppet" && open === '"' && /\$[\w{:]/.test(live)
    ? 'is expanded at its "$"'
    : undefined;
}
