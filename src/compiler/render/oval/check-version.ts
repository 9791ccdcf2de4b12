// The version of OVAL that the stream declares. The scanner validates against one schema whatever it says, but it
// must have the right form, and some probes refuse to work under an old one.
import { formatLocation, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { ovalVersionOf } from "../../../model/namespaces.ts";
import { textToSearch } from "../../../tree/files.ts";
import { propertyFiles } from "../../../tree/index.ts";
import { errorAt, verbatim, type Place } from "../../../tree/read/place.ts";
import type { Resolution } from "../../resolve/product.ts";
import { quoted } from "./faults.ts";
import type { OvalDocument } from "./findings.ts";
import { tagOf } from "./schema.ts";

const PROPERTY = "target_oval_version_str";
const VERSION = /^(\d+)\.(\d+)(\.\d+)?(:\d+\.\d+(\.\d+)?)?$/;
const SINCE_5_11 = [
  "linux.systemdunitdependency_object",
  "linux.systemdunitproperty_object",
  "unix.symlink_object",
];

export async function checkVersion(
  resolution: Resolution,
  documents: readonly OvalDocument[],
): Promise<void> {
  const { session, sources } = resolution;
  if (documents.every(({ shipped }) => shipped.size === 0)) return;
  const version = ovalVersionOf(sources.product.properties);
  const [, major, minor] = VERSION.exec(version) ?? [];
  if (!major) {
    const message = `${PROPERTY} must be a version such as "5.11.2", not ${quoted(version)}`;
    return session.report(errorAt(placeOfProperty(resolution), "oval-schema", message));
  }
  if (Number(major) > 5 || (Number(major) === 5 && Number(minor) >= 11)) return;
  for (const { index, shipped } of documents) {
    for (const { id, type = "" } of shipped) {
      if (!SINCE_5_11.includes(type)) continue;
      const message = `${tagOf(type)} needs OVAL 5.11, and the product declares ${version}`;
      const notes = [`${PROPERTY} is set at ${formatLocation(placeOfProperty(resolution).location)}`];
      session.report(errorAt(await index.placeOf(id), "oval-scanner", message, notes));
    }
  }
}

/** Properties keep no origin, so this is the last of the product's files, or else of the shared ones, that sets it. */
function placeOfProperty({ session, sources: { product } }: Resolution): Place {
  for (const file of [...propertyFiles(session), ...product.files].toReversed()) {
    const offset = textToSearch(session, file).search(new RegExp(`\\b${PROPERTY}\\b["']?\\s*:`));
    if (offset >= 0) return verbatim(session, file).placeOf(offset, PROPERTY.length);
  }
  return { location: startOf(product.file), notes: [] };
}
