import { findLayers } from "../../tree/layers.ts";
import type { Session } from "../cache/session.ts";
import { isPathRead, type TrackedFiles } from "../cache/tracked-files.ts";

/** A tree reads these once for all products, so a later product's use of them would go unrecorded. */
export function countSharedReads(files: TrackedFiles, session: Session): void {
  findLayers(files);
  for (const file of session.scope.tree.macroFiles()) files.fingerprint(`file:${file}`);
  for (const read of session.reads) if (isPathRead(read)) files.fingerprint(read);
}
