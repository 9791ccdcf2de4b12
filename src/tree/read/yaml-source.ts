import type { Data } from "../../base/data.ts";
import { ContentError, formatLocation, startOf } from "../../base/diagnostics/diagnostic.ts";
import type { Origin } from "../../model/content.ts";
import { locateYaml, parseYaml, YamlError, type Slip } from "../../syntax/yaml/index.ts";
import type { Reader } from "../reader.ts";
import { errorAt, reportWarnings, type Expansion, type Place } from "./place.ts";
import { reportLosses } from "./yaml-losses.ts";

/** The data in a YAML text. Its mistakes are reported where the author wrote them. */
export function parseSource(reader: Reader, source: Expansion): Data {
  try {
    const slips: Slip[] = [];
    reportWarnings(reader, source);
    const { value, duplicates } = parseYaml(source.text, slips);
    reportLosses(reader, source, { duplicates, slips });
    return value;
  } catch (cause) {
    throw cause instanceof YamlError
      ? new ContentError(errorAt(source.placeOf(cause.offset), "yaml", cause.message, noBreakNotes(source)))
      : cause;
  }
}

/** Text pasted from a web page or a word processor has spaces that look right and are not. */
function noBreakNotes(source: Expansion): string[] {
  const offset = source.text.search(/(?<=^ *(?:-|[\w@.-]+:)?)\u00a0/m);
  if (offset < 0) return [];
  return [`there is a no-break space at ${formatLocation(source.placeOf(offset).location)}: use a plain one`];
}

/** Where the author wrote the node at a path; with `text`, the first place in that node which holds the text. */
export function placeInSource(
  source: Expansion,
  path: Origin["path"],
  part: "key" | "value" = "value",
  text?: string,
): Place {
  const node = locateYaml(source.text, path);
  if (!node) return { location: startOf(source.file), notes: [] };

  const { start, end } = part === "key" || !node.exact ? (node.key ?? node.value) : node.value;
  const inner = text ? source.text.slice(start, end).indexOf(text) : -1;
  return inner < 0 ? source.placeOf(start, end - start) : source.placeOf(start + inner, text?.length);
}
