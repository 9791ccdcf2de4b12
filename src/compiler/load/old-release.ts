import { posix } from "node:path";
import type { Fields } from "../../base/data.ts";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import {
  BUILDER_PROPERTIES,
  BUILDER_PROPERTY,
  BUILDER_SETTINGS,
  FIRST_PATCH_WITH_ISOLATED_MACROS,
  OLDEST_PATCH,
} from "../../model/upstream/releases.ts";
import { versionFromBuildFiles } from "../../tree/layout.ts";
import type { Reader } from "../../tree/reader.ts";

export interface OldRelease {
  /** What the builder of that release gave every product. */
  readonly properties: Fields;
  readonly macrosShareNames: boolean;
}

/** Nothing, unless a layer is one of upstream's releases up to v0.1.78. It throws for one that is too old to build. */
export function readOldRelease(reader: Reader): OldRelease | undefined {
  for (const { root } of reader.layers.filter(({ constants }) => constants)) {
    if (!reader.text(posix.join(root, BUILDER_SETTINGS))?.includes(BUILDER_PROPERTY)) continue;
    const version = versionFromBuildFiles(reader, root);
    const patch = Number(/^0\.1\.(\d+)$/.exec(version ?? "")?.[1] ?? Infinity);
    if (patch < OLDEST_PATCH) {
      const message = `this tree is ComplianceAsCode v${version}, and the oldest release that builds is v0.1.${OLDEST_PATCH}`;
      const notes = ["to compare with an older release, give compat or diff its data stream"];
      throw new ContentError(
        error("old-release", message, startOf(posix.join(root, "CMakeLists.txt")), notes),
      );
    }
    return { properties: BUILDER_PROPERTIES, macrosShareNames: patch < FIRST_PATCH_WITH_ISOLATED_MACROS };
  }
  return undefined;
}
