// Points at the source edits behind a change.
import type { Cause, SourceEdit } from "../result.ts";
import { hunkFrom } from "./diff-lines.ts";
import type { Detail, Phrase } from "./entry.ts";
import { distinct, groupBy, type Several } from "./folding.ts";

const SERIES = { one: "source", many: "sources" };

/** A file that is added or removed gets no diff, as that says no more than the built change does. */
export function causeDetails(causes: readonly Cause[], edits: ReadonlyMap<string, SourceEdit>): Detail[] {
  const stateOf = ({ file }: Cause): string => edits.get(file)?.state ?? "changed";
  const isOwnAndWhole = (cause: Cause): boolean => cause.own === true && stateOf(cause) !== "changed";
  const single = (cause: Cause): Detail => {
    const { file, line, names = [], own } = cause;
    const text = [
      "source: ",
      { code: `${file}:${line}`, file },
      ...(names.length > 0 ? [" (", { names }, ")"] : []),
    ];
    const edit = edits.get(file);
    if (edit?.state !== "changed")
      return { text: edit ? [...text, `, ${edit.state}`] : text, series: SERIES };
    // Only a macro or a property has a place of its own in its file.
    if (own || names.length !== 1) return { text, series: SERIES, diff: edit.lines, source: file };
    return { text, series: SERIES, diff: hunkFrom(edit.lines, line), source: `${file}:${line}` };
  };
  return [
    ...groupBy(causes.filter(isOwnAndWhole), stateOf).map((same) => wholeFiles(same, stateOf(same[0]))),
    ...causes.filter((cause) => !isOwnAndWhole(cause)).map(single),
  ];
}

function wholeFiles(causes: Several<Cause>, state: string): Detail {
  const folder = causes.length > 1 ? commonFolder(causes) : "";
  const files = causes.flatMap(({ file }, at) => [
    at > 0 ? ", " : "",
    { code: file.slice(folder.length), file },
  ]);
  return { text: [`source: ${state} `, ...files, ...(folder ? [" in ", { code: folder }] : [])] };
}

/** In a few words: the macros and properties, then the other files, or their folder where they share one. */
export function nameOfCauses(causes: readonly Cause[]): Phrase {
  const unnamed = causes.filter(({ names }) => !names?.length);
  const places = groupBy(unnamed, (cause) => commonFolder([cause])).flatMap((same) =>
    same.length > 1 && commonFolder(same) ? commonFolder(same) : same.map(({ file }) => file),
  );
  return [{ names: distinct([...causes.flatMap(({ names = [] }) => names), ...places]), shown: 3 }];
}

/** With its last slash, or empty. */
function commonFolder(causes: readonly Cause[]): string {
  const parts = causes[0]?.file.split("/").slice(0, -1) ?? [];
  const folders = parts.map((_, at) => `${parts.slice(0, at + 1).join("/")}/`);
  return folders.findLast((folder) => causes.every(({ file }) => file.startsWith(folder))) ?? "";
}
