import { DEFAULT_PACKAGE_NAME } from "../../model/upstream/names.ts";
import type { Files } from "../../tree/files.ts";
import { findLayers } from "../../tree/layers.ts";
import { ofKind, type Output } from "../emit/output-file.ts";
import { emitDocuments } from "../packaging/documents.ts";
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
  publish(out, outputs);
  return listedFiles(outputs);
}
