// Where a built file goes in an installation, and in an archive.
import { posix } from "node:path";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { ListedFile } from "../../compiler/packaging/listing.ts";
import { installFolders } from "../../model/installed-layout.ts";
import type { OutputKind } from "../../model/output-kinds.ts";
import { isInstalledTable } from "../../model/upstream/tables.ts";

/** Relative to the prefix. Nothing, for a file that is not installed. */
export function installedPath({ kind, path }: ListedFile, name: string): string | undefined {
  const folder = installFolders(name)[kind];
  const [top = "", ...below] = path.split("/");
  if (kind === "rule-playbooks") return posix.join(folder, top, ...below.slice(1));
  if (kind === "roles") return posix.join(folder, ...below);
  // The unpacked collection is installed, and its tarball is not.
  if (kind === "collection") return below.length > 1 ? posix.join(folder, ...below) : undefined;
  // The components in folders are SCE scripts. Scanners take them from the data stream.
  if (kind === "components" && below.length > 0) return undefined;
  if (kind === "tables" && !isInstalledTable(path)) return undefined;
  return posix.join(folder, posix.basename(path));
}

/** Relative to the archive's one top folder. */
export function archivedPath({ kind, path }: ListedFile): string {
  if (kind === "docs") return posix.basename(path);
  if (kind === "manifest") return `manifests/${posix.basename(path)}`;
  return path;
}

/** The files by their new paths. */
export function placed(
  files: readonly ListedFile[],
  kinds: readonly OutputKind[],
  pathOf: (file: ListedFile) => string | undefined,
): Map<string, ListedFile> {
  const byPath = new Map<string, ListedFile>();
  for (const file of files) {
    // Roles are also built where only their collection is wanted.
    const path = file.kind === "roles" && !kinds.includes("roles") ? undefined : pathOf(file);
    if (path === undefined) continue;
    if (byPath.has(path))
      throw new UsageError(`two of the products have a file ${path}`, ["package them apart"]);
    byPath.set(path, file);
  }
  return byPath;
}
