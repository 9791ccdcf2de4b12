import { basename, dirname, join } from "node:path";
import { type Diagnostic, warning } from "../../../base/diagnostics/diagnostic.ts";
import { writeAtomically } from "../../../base/files/atomic-write.ts";
import { entryAt, realPathOf } from "../../../base/files/real-path.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { Benchmark } from "../../../model/benchmark.ts";
import type { Mention } from "../../../model/content.ts";
import { xccdfId } from "../../../model/ids.ts";
import { Boundary } from "../../../tree/boundary.ts";
import { filesIn, stemOf } from "../../../tree/files.ts";
import { askIndex, successorsIn } from "../../../tree/index.ts";
import { placeOf, reportUnknown } from "../../../tree/read/document.ts";
import { errorAt } from "../../../tree/read/place.ts";
import { accept, ACCEPTED_BREAKS_FILE, readAcceptedBreaks } from "../accepted-breaks.ts";
import { runChecks } from "../check.ts";
import { STREAM_CHECKS } from "../checks.ts";
import { comparisonOf } from "../comparison.ts";
import { sideOfBuild } from "../releases/tree-side.ts";
import { readBaseline, writeBaseline } from "./baseline.ts";

/** These do not break, but a scan with the profile gives other results after them. */
const WORTH_A_WARNING = new Set(["selection-changed", "setting-changed", "default-changed"]);

interface StableProfile extends Mention {
  readonly file: string;
}

/** Holds the product's stable profiles to their baselines, or records those anew. It reports to the session. */
export function enforceStable(resolution: Resolution, benchmark: Benchmark, record: boolean): void {
  const { session, sources } = resolution;
  const { tree } = session.scope;
  const product = sources.product.id;
  const promised = stableProfiles(resolution);
  if (promised.length === 0 || session.diagnostics.some(({ severity }) => severity === "error")) return;

  const side = sideOfBuild(resolution, benchmark, askIndex(tree, successorsIn));
  const accepted = readAcceptedBreaks(tree);
  const command = `"content build --product ${product} --record-baseline"`;
  const baselines = new Map<string, string | undefined>();
  for (const { text: name, origin, file } of promised) {
    const profile = side.stream.profiles.get(xccdfId(sources.product, "profile", name));
    const place = placeOf(session, origin);
    const subject = `the stable profile "${name}" of ${product}`;
    const recorded = record ? undefined : tree.files.text(file);
    if (!profile && sources.profiles.byId.has(name) && recorded === undefined) {
      session.report(
        errorAt(
          place,
          "invalid-value",
          `${subject} is not in the data stream, so nothing can be promised of it`,
        ),
      );
    } else if (record) {
      baselines.set(file, profile && writeBaseline(side.stream, profile));
    } else if (recorded === undefined) {
      const remedy = `record it with ${command}, and commit ${file}`;
      session.report(errorAt(place, "missing-baseline", `${subject} has no baseline`, [remedy]));
    } else {
      const stream = readBaseline(recorded, file, `restore it, or record it again with ${command}`);
      // A baseline holds no code, so the checks that compare code do not run.
      const comparison = comparisonOf({ stream, facts: side.facts }, side);
      const findings = runChecks(STREAM_CHECKS, comparison).map((found) => ({ ...found, product }));
      for (const { check, subject: id, message, breaking, accepted: reason } of accept(findings, accepted)) {
        const remedy = `if that is meant, list ${check} of "${id}" in ${ACCEPTED_BREAKS_FILE}, or run ${command}`;
        const found: Diagnostic = breaking
          ? errorAt(place, "stable", `${subject} breaks: ${message}`, [remedy])
          : warning("stable", `${subject} differs from its baseline: ${message}`, place.location);
        if (breaking ? reason === undefined : WORTH_A_WARNING.has(check)) session.report(found);
      }
    }
  }
  if (record) recordBaselines(resolution, baselines);
}

/** A profile that is gone is still promised while its baseline is there. A name that means nothing is an error. */
function stableProfiles({ session, sources: { summary, product } }: Resolution): StableProfile[] {
  const stems = (dirs: readonly string[], suffix: string): string[] =>
    dirs.flatMap((dir) => filesIn(session, dir, (name) => name.endsWith(suffix))).map(stemOf);
  const known = new Map(
    summary.products.map(({ id, profileDirs }) => [
      id,
      [...stems(profileDirs, ".profile"), ...stems([`baselines/${id}`], ".json")],
    ]),
  );
  const promised = summary.stable.flatMap(({ text, origin }) => {
    const [name = "", owner] = text.split("/").reverse();
    const names = owner === undefined ? [...known.values()].flat() : known.get(owner);
    if (!names) reportUnknown(session, "product", owner ?? "", origin, known.keys());
    else if (!names.includes(name)) reportUnknown(session, "profile", name, origin, names);
    const applies = (owner ?? product.id) === product.id && known.get(product.id)?.includes(name);
    return applies ? [{ text: name, origin, file: `baselines/${product.id}/${name}.json` }] : [];
  });
  return [...new Map(promised.map((profile) => [profile.file, profile])).values()];
}

/** Writes all of a product's baselines or none. One without a text is removed; of a link, only the link. */
function recordBaselines({ session }: Resolution, texts: ReadonlyMap<string, string | undefined>): void {
  const { files, layers } = session.scope.tree;
  const boundary = new Boundary(files.root, layers);
  const writes = [...texts].map(([file, text]) => {
    const path = join(files.root, file);
    const real = text === undefined ? join(realPathOf(dirname(path)), basename(path)) : realPathOf(path);
    return { file, real, text };
  });
  const objections = writes.flatMap(({ file, real }) => boundary.objectionTo(file, real) ?? []);
  for (const objection of objections) session.report(objection);
  if (objections.length > 0) return;
  writeAtomically((batch) => {
    for (const { real, text } of writes) {
      if (text !== undefined) batch.file(real, [text]);
      else if (entryAt(real)) batch.remove(real);
    }
  });
}
