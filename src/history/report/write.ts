// The static site of `changes report`: an index page, and a page for each component.
//
// gather.ts collects what the pages show (model.ts). component-page.ts puts a page together from timeline.ts,
// contents.ts and history-section.ts, inside the frame that frame.ts gives every page. This file writes them out.
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { publish } from "../../compiler/build/publish.ts";
import { componentPage } from "./component-page.ts";
import { fileOf, INDEX_FILE, SIGNATURE } from "./frame.ts";
import { indexPage } from "./index-page.ts";
import type { ComponentReport, ReportContext } from "./model.ts";

/** Replaces the report in a folder, and gives the names of its pages. Files of any other origin stay as they are. */
export function writeReport(
  out: string,
  context: ReportContext,
  reports: readonly ComponentReport[],
): string[] {
  const files = [
    { path: INDEX_FILE, chunks: [indexPage(context, reports)] },
    ...reports.map((report) => ({
      path: fileOf(report.view.name),
      chunks: [componentPage(context, report)],
    })),
  ];
  const names = files.map(({ path }) => path);
  const earlier = earlierPages(out);
  const foreign = names.find((name) => !earlier.includes(name) && existsSync(join(out, name)));
  if (foreign)
    throw new UsageError(`${join(out, foreign)} is not part of a report`, [
      "move it, or choose another --out",
    ]);

  publish(out, files);
  for (const name of earlier) if (!names.includes(name)) rmSync(join(out, name), { force: true });
  const staging = join(out, ".cache");
  if (readdirSync(staging).length === 0) rmdirSync(staging);
  return names;
}

function earlierPages(out: string): string[] {
  if (!existsSync(`${out}/.`)) return [];
  return readdirSync(out, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(index|component-.*)\.html$/.test(entry.name))
    .map(({ name }) => name)
    .filter((name) => readFileSync(join(out, name), "utf8").includes(SIGNATURE.toString()));
}
