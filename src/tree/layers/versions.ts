// Holds a lower tree to the range of versions that the layer above it states.
import type * as Semver from "semver";
import { ContentError, type Diagnostic, error, formatLocation } from "../../base/diagnostics/diagnostic.ts";
import { type FileSource, pathIn } from "../files.ts";
import { type Layout, versionFromBuildFiles } from "../layout.ts";
import { QUOTE_THE_RANGE, type Setting, versionSettingOf } from "./settings-file.ts";

export interface StatedVersion {
  readonly text: string;
  /** The file that states it, with the line if there is just one. */
  readonly where: string;
  /** True for the version in upstream's CMakeLists.txt. */
  readonly isFromBuildFiles: boolean;
}

/** Every warm build finds the layers, without waiting for a promise. Only a tree with a range should pay for semver. */
function semver(): typeof Semver {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require("semver") as typeof Semver;
}

/** `1.2` and `v1.2.0` mean 1.2.0. Null for what is no semantic version. */
export function parseVersion(version: string): Semver.SemVer | null {
  return semver().parse(version) ?? (/^v?\d+(\.\d+)?$/.test(version) ? semver().coerce(version) : null);
}

/** The version that a build of these layers, the lowest first, writes into its outputs. */
export function versionOfLayers(source: FileSource, layers: readonly Layout[]): StatedVersion | undefined {
  const highestFirst = layers.toReversed();
  for (const { root } of highestFirst) {
    const setting = versionSettingOf(source, root);
    if (setting === null) break;
    if (setting)
      return { text: setting.text, where: formatLocation(setting.location()), isFromBuildFiles: false };
  }
  for (const { root } of highestFirst) {
    const text = versionFromBuildFiles(source, root);
    if (text) return { text, where: pathIn(root, "CMakeLists.txt"), isFromBuildFiles: true };
  }
  return undefined;
}

/** Throws for what is no range. To semver an empty text means any version, which nobody who writes one intends. */
export function requireValidRange({ text, location }: Setting): void {
  const isEmpty = text.split("||").some((alternative) => alternative.trim() === "");
  if (!isEmpty && semver().validRange(text) !== null) return;
  const examples = 'write it as npm does: "1.2.3", "^1.2.0", ">=1.2.0 <3" or "1.2.3 || 1.2.5"';
  throw new ContentError(
    error("invalid-value", `version: "${text}" is no range of versions`, location(), [
      text === "" ? QUOTE_THE_RANGE : examples,
    ]),
  );
}

/** The error for a lower tree whose version is not in the range. `tree` is its path, as the user knows it. */
export function objectionToVersion(
  range: Setting,
  tree: string,
  found: StatedVersion | undefined,
): Diagnostic | undefined {
  const objection = (fact: string, ...notes: string[]): Diagnostic =>
    error("layer-version", `this layer is for "${range.text}" of ${tree}, which ${fact}`, range.location(), [
      ...(found ? [`that version is stated in ${found.where}`] : []),
      ...notes,
    ]);
  if (!found)
    return objection(
      "states no version",
      'give that tree a "version" in its content.yml, or remove this range',
    );
  const version = parseVersion(found.text);
  if (!version)
    return objection(
      `has the version "${found.text}"`,
      'it is no semantic version, such as "1.2.0"; correct it, or remove this range',
    );
  if (semver().satisfies(version, range.text)) return undefined;
  const isOnlyUnreleased = semver().satisfies(version, range.text, { includePrerelease: true });
  return objection(
    `has the version ${found.text}`,
    ...(isOnlyUnreleased
      ? [`a prerelease is in a range only if that names one, as "^${version.version}" does`]
      : []),
    "check out a version in the range, or change the range",
    'to see what this version breaks, run "content compat OLD --lower NEW" in this layer, with a folder or a git ref of each version',
  );
}
