import * as v from "valibot";
import { ContentError, type Diagnostic, type Location, warning } from "../../base/diagnostics/diagnostic.ts";
import { within } from "../../model/content.ts";
import { listOf, text } from "../../model/schema/scalars.ts";
import { findYaml, stemOf } from "../../tree/files.ts";
import { originOf, placeOf, readDocument } from "../../tree/read/document.ts";
import { Reader } from "../../tree/reader.ts";
import type { Tree } from "../../tree/tree.ts";
import type { CompatFinding } from "./finding.ts";

/** It lies beside content.yml. */
export const ACCEPTED_BREAKS_FILE = "accepted-breaks.yml";

const acceptedBreakSchema = v.strictObject({
  check: text,
  subject: text,
  detail: v.optional(text),
  product: v.optional(text),
  reason: v.pipe(text, v.trim(), v.nonEmpty("say why this break is accepted")),
});

export const acceptedBreaksSchema = v.strictObject({ accepted: listOf(acceptedBreakSchema) });

export type AcceptedBreak = v.InferOutput<typeof acceptedBreakSchema> & { readonly location: Location };

/** A file that is not there accepts nothing. */
export function readAcceptedBreaks(tree: Tree, named?: string): AcceptedBreak[] {
  const reader = new Reader({ tree });
  const file = named ?? findYaml(reader, ".", stemOf(ACCEPTED_BREAKS_FILE));
  if (file === undefined || reader.text(file) === undefined) return [];
  const origin = originOf(file);
  const { accepted } = readDocument(reader, origin, acceptedBreaksSchema);
  // Warnings count as errors: with two `accepted` keys, the entries under the first would be lost.
  if (reader.diagnostics.length > 0)
    throw new ContentError(...reader.diagnostics.map((found) => ({ ...found, severity: "error" as const })));
  return accepted.map((entry, index) => ({
    ...entry,
    location: placeOf(reader, within(origin, "accepted", index, "subject")).location,
  }));
}

function covers({ check, subject, detail, product }: AcceptedBreak, finding: CompatFinding): boolean {
  return (
    finding.breaking &&
    check === finding.check &&
    subject === finding.subject &&
    (detail === undefined || detail === finding.detail) &&
    (product === undefined || product === finding.product)
  );
}

/** Gives each break that an entry covers that entry's reason. */
export function accept(
  findings: readonly CompatFinding[],
  entries: readonly AcceptedBreak[],
): CompatFinding[] {
  return findings.map((finding) => {
    const entry = entries.find((candidate) => covers(candidate, finding));
    return entry ? { ...finding, accepted: entry.reason } : finding;
  });
}

/** Warns of entries that match no break. Left in the file, they would hide that break if it came back. */
export function staleAcceptances(
  findings: readonly CompatFinding[],
  entries: readonly AcceptedBreak[],
): Diagnostic[] {
  return entries
    .filter((entry) => !findings.some((finding) => covers(entry, finding)))
    .map(({ check, subject, location }) =>
      warning("stale-acceptance", `${check} finds no break of "${subject}" in this comparison`, location, [
        "remove the entry, unless it is for another comparison",
      ]),
    );
}
