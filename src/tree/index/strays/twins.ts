import { posix } from "node:path";
import { stackedFiles, type SourceFile } from "../../layers.ts";
import type { Reader } from "../../reader.ts";
import { cpeItemFiles } from "../listings.ts";
import type { ProductFolders } from "./folders.ts";
import { isYamlNamed } from "./names.ts";
import { strayFile, type Stray } from "./stray.ts";

/** The files that are there as both `.yml` and `.yaml`, where that is no error and only one of them counts. */
export function strayTwins(reader: Reader, folders: Pick<ProductFolders, "guideDirs" | "cpeDirs">): Stray[] {
  const named = (dirs: readonly string[], stem: string): SourceFile[] =>
    stackedFiles(reader, dirs, (name) => isYamlNamed(name, stem));
  const templateDirs = reader.layers.map(({ templates }) => templates);
  const bestFirst = [
    cpeItemFiles(reader, folders).reverse(),
    named(folders.guideDirs, "benchmark"),
    named(templateDirs, "extra_ovals"),
  ];
  return bestFirst.flatMap((sources) =>
    sources.flatMap(({ id, file }) => {
      const best = sources.find((other) => other.id === id)?.file ?? file;
      return best === file
        ? []
        : strayFile(file, `${posix.basename(best)} is read in its place; keep one of them`);
    }),
  );
}
