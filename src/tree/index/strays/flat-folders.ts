// Folders in which every file is a source of one kind, such as those of profiles and of macros.
import { posix } from "node:path";
import { isSlipOf } from "../../../base/diagnostics/slip.ts";
import { isYamlName, pathIn, type FileSource } from "../../files.ts";
import type { FolderInUse } from "./folders.ts";
import { isPlainlyNoSource, looksLikeSource, withExtension } from "./names.ts";
import { filesNearTop, listingOf, meant, strayFile, strayFolder, type Stray } from "./stray.ts";

interface FlatFolder {
  readonly extension: string;
  /** The one folder inside it that is read too. */
  readonly inner?: { readonly name: string; readonly extension: string };
}

const FLAT_FOLDERS: Readonly<Partial<Record<FolderInUse["area"], FlatFolder>>> = {
  profiles: { extension: ".profile" },
  macros: { extension: ".jinja", inner: { name: "private", extension: ".jinja" } },
  applicability: { extension: ".yml", inner: { name: "oval", extension: ".xml" } },
  checks: { extension: ".xml" },
  components: { extension: ".yml" },
  properties: { extension: ".yml" },
};

/** `isFolderInUse` tells the folders inside it that are read for another reason. */
export function straysInFlatFolder(
  source: FileSource,
  { area, dir }: FolderInUse,
  isFolderInUse: (dir: string) => boolean,
): Stray[] {
  if (area === "references") return misnamedStigs(source, dir);
  const visit = (folder: string, { extension, inner }: FlatFolder): Stray[] => [
    ...wrongExtensions(source, folder, extension, inner),
    ...listingOf(source, folder).dirs.flatMap((name) => {
      const path = pathIn(folder, name);
      if (name === inner?.name) return visit(path, inner);
      if (name === "tests" || isFolderInUse(path)) return [];
      const advice =
        inner && isSlipOf(name, inner.name)
          ? meant(inner.name)
          : `only the files directly in ${posix.basename(folder)}/ are read`;
      return strayFolder(path, filesNearTop(source, path, looksLikeSource), advice);
    }),
  ];
  const kind = FLAT_FOLDERS[area];
  return kind ? visit(dir, kind) : [];
}

/** The files of a folder that lack the one extension which is read there. */
export function wrongExtensions(
  source: FileSource,
  dir: string,
  extension: string,
  inner?: FlatFolder["inner"],
): Stray[] {
  const isRead = (name: string): boolean =>
    extension === ".yml" ? isYamlName(name) : name.endsWith(extension);
  return listingOf(source, dir)
    .files.filter((name) => !isRead(name) && !isPlainlyNoSource(name))
    .map((name) => {
      const rightName =
        inner && name.endsWith(inner.extension) ? `${inner.name}/${name}` : withExtension(name, extension);
      return strayFile(pathIn(dir, name), meant(rightName));
    });
}

/** The references may hold any document, so only one that calls itself a manual STIG must have the right name. */
function misnamedStigs(source: FileSource, dir: string): Stray[] {
  const isManualStig = (name: string): boolean =>
    /stig/i.test(name) && /manual/i.test(name) && /\.xml$/i.test(name);
  return listingOf(source, dir)
    .files.filter((name) => isManualStig(name) && !/^disa-stig-.+-xccdf-manual\.xml$/.test(name))
    .map((name) =>
      strayFile(pathIn(dir, name), "a manual STIG is called disa-stig-<product>-<release>-xccdf-manual.xml"),
    );
}
