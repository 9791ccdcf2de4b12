import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tarball } from "../../base/archive/tar.ts";
import { zip } from "../../base/archive/zip.ts";
import { buildAndList } from "../../compiler/build/build.ts";
import type { Gate } from "../../compiler/build/compiler.ts";
import type { BuildOptions } from "../../compiler/build/options.ts";
import { publish } from "../../compiler/build/publish.ts";
import type { BuildResult } from "../../compiler/build/result.ts";
import type { OutputKind } from "../../model/output-kinds.ts";
import { archivedPath, placed } from "./places.ts";
import { sourceTime } from "./source-time.ts";

export interface ArchiveOptions extends Omit<BuildOptions, "installation"> {
  readonly kinds: readonly OutputKind[];
  /** The package's name. */
  readonly name: string;
}

export interface ArchiveResult extends BuildResult {
  /** The archives and their checksums, relative to the output folder. Empty if any product has errors. */
  readonly archives: readonly string[];
}

/** Builds the products, and packs their files as a zip and a tarball. The same sources give the same bytes. */
export async function archive(options: ArchiveOptions, gate: Gate): Promise<ArchiveResult> {
  const { root, out, name, kinds } = options;
  const time = options.time ?? (await sourceTime(root));
  const installation = { name, prefix: "/usr" };
  const { result, files, version } = await buildAndList({ ...options, time, installation }, gate);
  if (!result.ok || version === undefined) return { ...result, archives: [] };

  const stem = `${name}-${version.replace(/[^\w.+~-]/g, "_")}`;
  const entries = [...placed(files, kinds, archivedPath)].map(([path, file]) => ({
    path: `${stem}/${path}`,
    executable: file.executable,
    get bytes(): Buffer {
      return readFileSync(join(out, file.path));
    },
  }));
  const [zipped, tarred] = await Promise.all([zip(entries, time), tarball(entries, time)]);
  const outputs = Object.entries({ [`${stem}.zip`]: zipped, [`${stem}.tar.gz`]: tarred }).flatMap(
    ([file, bytes]) => [
      { path: `zipfile/${file}`, chunks: [bytes] },
      {
        path: `zipfile/${file}.sha512`,
        chunks: [`${createHash("sha512").update(bytes).digest("hex")}  ${file}\n`],
      },
    ],
  );
  return { ...result, archives: publish(out, outputs).map(({ path }) => path) };
}
