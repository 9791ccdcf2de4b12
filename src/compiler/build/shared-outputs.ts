import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_PACKAGE_NAME } from "../../model/upstream/names.ts";
import type { Files } from "../../tree/files.ts";
import { findLayers } from "../../tree/layers.ts";
import { ofKind, type Output } from "../emit/output-file.ts";
import { emitDocuments, licencesOf } from "../packaging/documents.ts";
import { listedFiles, type ListedFile, type ProductListing } from "../packaging/listing.ts";
import { emitManPage } from "../packaging/man-page.ts";
import { kindsOf, type BuildOptions } from "./options.ts";
import { publish } from "./publish.ts";

/** Writes the outputs that belong to all products of a build together. They are quick to make, and are not cached. */
export async function writeSharedOutputs(
  files: Files,
  products: readonly [ProductListing, ...ProductListing[]],
  options: BuildOptions,
): Promise<ListedFile[]> {
  const { out, time = new Date(), installation = { name: DEFAULT_PACKAGE_NAME, prefix: "/usr" } } = options;
  const kinds = kindsOf(options);
  const layers = findLayers(files);
  const outputs: Output[] = [];
  if (kinds.includes("docs")) outputs.push(...ofKind("docs", emitDocuments(files, layers)));
  if (kinds.includes("man")) outputs.push(...ofKind("man", [emitManPage(products, installation, time)]));
  if (kinds.includes("collection")) {
    const { emitCollection } = await import("../packaging/collection.ts");
    const roles = products
      .flatMap((product) => product.files)
      .flatMap(({ kind, path }) => (kind === "roles" ? { path, bytes: readFileSync(join(out, path)) } : []));
    const licences = licencesOf(files, layers);
    const licence = licences.length > 0 ? Buffer.from(licences.join("\n")) : undefined;
    outputs.push(...ofKind("collection", await emitCollection(roles, { ...products[0], licence, time })));
    // It is read as a folder, so the roles of an earlier build's products must not stay in it.
    rmSync(join(out, "ansible_collection"), { recursive: true, force: true });
  }
  publish(out, outputs);
  return listedFiles(outputs);
}
