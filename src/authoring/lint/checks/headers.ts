// The headers of checks, fixes and scenarios as they are written, for what no build reports.
import { posix } from "node:path";
import { locationIn } from "../../../base/diagnostics/diagnostic.ts";
import { unknownNames } from "../../../compiler/load/platform-names.ts";
import type { PlatformList } from "../../../compiler/render/headers/coverage.ts";
import { dataTest } from "../../../compiler/render/headers/data-spans.ts";
import { nearMissesIn } from "../../../compiler/render/headers/near-misses.ts";
import { hasTags, maskTags, tagsIn } from "../../../syntax/jinja/tags.ts";
import { expectationOf, SCENARIO_HEADERS } from "../../../testing/scenario.ts";
import { textToSearch } from "../../../tree/files.ts";
import { sourceFiles } from "../../../tree/index.ts";
import { LANGUAGE_FOLDERS } from "../../../tree/index/strays.ts";
import type { Remark, TreeLintCheck } from "../check.ts";
import type { SourceText, Survey } from "../survey.ts";
import { testFiles } from "./unread.ts";

/** Stands for each character of a Jinja tag. Only a build can tell what the tag gives. */
const COMPUTED = "\ue000";

export const unknownPlatformName: TreeLintCheck = {
  id: "unknown-platform-name",
  purpose:
    "A `platform` header or an `<affected>` has a name that means no product. If a product loses a check or fix by it, the build warns instead.",
  run(survey) {
    const { products } = survey;
    const remarksOn = (source: SourceText, isBuilt: boolean): Remark[] =>
      platformLists(source).flatMap(({ names, offset, matching }) => {
        const isComputed = names.some((name) => name.includes(COMPUTED));
        return unknownNames(names, products, matching)
          .filter(({ name, consequence }) => !name.includes(COMPUTED) && !(isBuilt && consequence.length > 0))
          .map(({ name, message, suggestion, consequence }) => {
            const notes = [...suggestion, ...(isComputed ? [] : consequence)];
            const location = locationIn(
              source.file,
              source.text,
              source.text.indexOf(name, offset),
              name.length,
            );
            return { message, location, notes, subject: name, group: [name, ...notes].join("\n") };
          });
      });
    return [
      ...checksAndFixes(survey).flatMap((source) => remarksOn(source, true)),
      ...scenarios(survey).flatMap((source) => remarksOn(source, false)),
    ];
  },
};

function checksAndFixes({ session }: Survey): SourceText[] {
  const areas = ["guide", "templates", "checks", "applicability"] as const;
  return sourceFiles(session, { areas, scenarios: false })
    .filter(
      (file) => /\.(xml|template)$/.test(file) || LANGUAGE_FOLDERS.has(posix.basename(posix.dirname(file))),
    )
    .map((file) => ({ file, text: textToSearch(session, file) }));
}

function scenarios(survey: Survey): SourceText[] {
  return testFiles(survey)
    .filter(({ name }) => expectationOf(name))
    .map(({ file }) => ({ file, text: textToSearch(survey.session, file) }));
}

function platformLists({ file, text: written }: SourceText): PlatformList[] {
  const text = maskTags(written, COMPUTED);
  if (/\.xml$|oval\.template$/.test(file)) {
    const elements = text.matchAll(/<!--[^]*?-->|<affected\b[^>]*(?<!\/)>([^]*?)<\/affected>/g);
    return [...elements].flatMap(({ 1: inner, index }) => {
      if (inner === undefined) return [];
      // A name with an entity is not written as it reads.
      const names = inner.replaceAll("&", COMPUTED).split(/<!--[^]*?-->|<[^>]*>/);
      return { names, offset: index, matching: "within" as const };
    });
  }
  const isData = dataTest({ file, text });
  return [...text.matchAll(/^(#+[ \t]*platform[ \t]*=)([^=\n]*)$/gm)]
    .filter(({ index }) => !isData(index))
    .map(({ 1: start = "", 2: names = "", index }) => ({
      names: names.split(","),
      offset: index + start.length,
      matching: "whole",
    }));
}

export const scenarioHeader: TreeLintCheck = {
  id: "scenario-header",
  purpose: "A scenario has a header that is misspelt or given twice, so it runs without what that asks for.",
  run: (survey) => scenarios(survey).flatMap(idleHeaders),
};

const HEADER = new RegExp(`^# (${Object.keys(SCENARIO_HEADERS).join("|")}) = (.*)$`, "gm");

function idleHeaders({ file, text }: SourceText): Remark[] {
  const masked = maskTags(text, " ");
  const isData = dataTest({ file, text: masked });
  const headers = [...masked.matchAll(HEADER)].map(({ 0: { length }, 1: key = "", index: offset }) => ({
    key,
    offset,
    length,
    line: text.slice(offset, offset + length).trim(),
  }));
  const isOtherLine = (offset: number): boolean =>
    headers.some((header) => header.offset === offset) ||
    isData(offset) ||
    !/^[ \t]*#/.test(text.slice(offset));
  const misses = nearMissesIn(masked, SCENARIO_HEADERS, isOtherLine).map(({ notes, ...miss }) => ({
    ...miss,
    notes: hasTags(text.slice(miss.offset, miss.offset + miss.length)) ? [`write "# ${miss.key} = "`] : notes,
  }));

  // Two headers with a Jinja statement between them may be for different products.
  const statements = tagsIn(text).filter(({ kind }) => kind === "statement");
  const repeats = headers.flatMap((header, index) => {
    const earlier = headers.slice(0, index).findLast(({ key }) => key === header.key);
    if (!earlier || earlier.line === header.line || isData(header.offset)) return [];
    if (statements.some(({ start }) => earlier.offset < start && start < header.offset)) return [];
    const message = `this "${header.key}" header has no effect, as only the first counts`;
    return { ...header, message, notes: ["give all its values in one header, with commas between them"] };
  });
  return [...misses, ...repeats].map(({ key, offset, length, message, notes }) => ({
    message,
    location: locationIn(file, text, offset, length),
    notes,
    subject: key,
  }));
}
