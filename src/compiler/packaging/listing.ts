import type { Benchmark } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { parseFragment, textOf } from "../../syntax/xml/fragment.ts";
import type { Output } from "../emit/output-file.ts";

export type ListedFile = Pick<Output, "path" | "kind" | "executable">;

/** What the outputs that span products need to know of one. It is plain data, and is kept with the cache. */
export interface ProductListing extends Pick<Benchmark, "publisher" | "version" | "updateUrl"> {
  readonly idNamespace: string;
  readonly fullName: string;
  readonly profiles: readonly { readonly id: string; readonly title: string; readonly description: string }[];
  readonly files: readonly ListedFile[];
}

export function listingOf(benchmark: Benchmark, outputs: readonly Output[]): ProductListing {
  const { product, publisher, version, updateUrl } = benchmark;
  return {
    publisher,
    version,
    updateUrl,
    idNamespace: product.idNamespace,
    fullName: product.fullName,
    profiles: benchmark.profiles.map(({ id, title, prose }) => ({
      id: xccdfId(product, "profile", id),
      title,
      description: parseFragment(prose.description.xml).map(textOf).join(""),
    })),
    files: listedFiles(outputs),
  };
}

export function listedFiles(outputs: readonly Output[]): ListedFile[] {
  return outputs.map(({ path, kind, executable }) => ({ path, kind, executable }));
}
