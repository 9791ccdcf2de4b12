// Slips in test files that would otherwise go unnoticed, as they only make fewer scenarios run, or other ones.
// They are warnings: a tree that has them still builds, and its other scenarios still mean what they say.
import { posix } from "node:path";
import { type Diagnostic, locationIn, startOf } from "../base/diagnostics/diagnostic.ts";
import { isSlipOf } from "../base/diagnostics/slip.ts";
import { didYouMean } from "../base/diagnostics/suggest.ts";
import { dataTest, endOfLeadingComments } from "../compiler/render/headers/data-spans.ts";
import { nearMissesIn } from "../compiler/render/headers/near-misses.ts";
import { shortId } from "../model/ids.ts";
import { textToSearch } from "../tree/files.ts";
import { allProducts, profileFiles } from "../tree/index.ts";
import { strayFile } from "../tree/index/strays.ts";
import type { Reader } from "../tree/reader.ts";
import type { TestFolder } from "./discover.ts";
import { adviceOnName } from "./file-names.ts";
import { expectationOf, parseHeader, PROBE_FILE, SCENARIO_HEADERS } from "./scenario.ts";

/** ComplianceAsCode's runner reads this header too, and does nothing with it. */
const IDLE_HEADERS = ["templates"];
const HEADER = /^# ([a-z_]+) = (.*)$/gm;

interface Slip {
  readonly code: string;
  /** The line of the rendered file that has it. */
  readonly line: string;
  readonly message: string;
  readonly notes: readonly string[];
}

export function mistakesIn(reader: Reader, folder: TestFolder): Diagnostic[] {
  const texts = [...folder.values()].flatMap(({ text }) => (typeof text === "string" ? text : []));
  return [...folder].flatMap(([name, { file, text }]): Diagnostic[] => {
    if (name !== PROBE_FILE && !expectationOf(name)) {
      const advice = isSlipOf(name, PROBE_FILE) ? `did you mean "${PROBE_FILE}"?` : adviceOnName(name);
      // A helper may have any name.
      if (
        advice === undefined ||
        texts.some((other) => other !== text && other.includes(posix.basename(name)))
      )
        return [];
      const { message, notes } = strayFile(file, advice);
      return [{ severity: "warning", code: "stray-file", message, notes, location: startOf(file) }];
    }
    if (typeof text !== "string") return [];
    const isData = dataTest({ file, text });
    const keys = name === PROBE_FILE ? { packages: undefined } : SCENARIO_HEADERS;
    return [...headerSlips(text, keys, isData), ...profileSlips(reader, text, isData)].map(
      ({ line, ...slip }) => {
        // A line that Jinja made is not in the file.
        const written = textToSearch(reader, file);
        const offset = `\n${written}\n`.indexOf(`\n${line}\n`);
        const location = offset < 0 ? startOf(file) : locationIn(file, written, offset, line.length);
        return { severity: "warning", location, ...slip };
      },
    );
  });
}

function headerSlips(
  text: string,
  keys: Readonly<Record<string, string[] | undefined>>,
  isData: (offset: number) => boolean,
): Slip[] {
  const code = "scenario-header";
  const names = Object.keys(keys);
  const comments = [...text.matchAll(HEADER)]
    .map(({ 0: line, 1: key = "", index: offset }) => ({ line, key, offset }))
    .filter(({ offset }) => !isData(offset));
  const headers = comments.filter(({ key }) => names.includes(key));
  const misses = nearMissesIn(text, keys, (at) => isData(at) || headers.some(({ offset }) => offset === at));
  // Further down, such a comment is more likely a setting that the script is about.
  const top = endOfLeadingComments(text);
  const unknown = comments.filter(
    ({ key, offset }) =>
      offset < top &&
      ![...names, ...IDLE_HEADERS].includes(key) &&
      !misses.some((miss) => miss.offset === offset),
  );
  const repeats = headers.filter(
    ({ key, line }) => headers.find((first) => first.key === key)?.line.trim() !== line.trim(),
  );
  return [
    ...misses.map(({ offset, length, message, notes }) => ({
      code,
      line: text.slice(offset, offset + length),
      message,
      notes,
    })),
    ...unknown.map(({ key, line }) => ({
      code,
      line,
      message: `there is no header "${key}"`,
      notes: [`this file may have: ${names.join(", ")}`],
    })),
    ...repeats.map(({ key, line }) => ({
      code,
      line,
      message: `this "${key}" header has no effect, as only the first counts`,
      notes: ["give all its values in one header, with commas between them"],
    })),
  ];
}

/** A scenario may be for several products, so a profile of any of them will do. */
function profileSlips(reader: Reader, text: string, isData: (offset: number) => boolean): Slip[] {
  const { profiles } = parseHeader(text, isData);
  if (profiles.length === 0) return [];
  const known = allProducts(reader).flatMap((product) => profileFiles(reader, product).map(({ id }) => id));
  return profiles
    .map((name) => shortId("profile", name))
    .filter((name) => ![...known, "(all)", "ALL"].includes(name))
    .map((name) => ({
      code: "unknown-profile",
      line: /^# profiles = .*$/m.exec(text)?.[0] ?? "",
      message: `no product has a profile "${name}"`,
      notes: didYouMean(name, new Set(known)),
    }));
}
