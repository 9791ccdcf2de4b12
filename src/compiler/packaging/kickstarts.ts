import { posix } from "node:path";
import { startOf, warning } from "../../base/diagnostics/diagnostic.ts";
import { DEFAULT_ID_NAMESPACE } from "../../model/upstream/names.ts";
import type { OutputFile } from "../emit/output-file.ts";
import type { CompiledProduct } from "./compiled-product.ts";
import { listedText } from "./listed-text.ts";

/**
 * The files `kickstart/ssg-<product>-<profile>-ks.cfg` of the product's folders. A higher layer's replaces
 * a lower one's. Those of a product that this one extends name that product's stream, so they are not inherited.
 */
export function kickstarts({
  resolution: { session },
  benchmark: { product },
}: CompiledProduct): OutputFile[] {
  const byName = new Map<string, string>();
  for (const { products } of session.layers) {
    const dir = posix.join(products, product.id, "kickstart");
    for (const name of session.list(dir).files) {
      const file = `${dir}/${name}`;
      if (name.startsWith(`ssg-${product.id}-`) && name.endsWith("-ks.cfg"))
        byName.set(name, withNamespace(listedText(session, file), product.idNamespace));
      else if (/\.(cfg|ks)$/i.test(name)) {
        const notes = [`call it ssg-${product.id}-<profile>-ks.cfg`];
        session.report(warning("unread-file", "this kickstart file is not packaged", startOf(file), notes));
      }
    }
  }
  return [...byName].map(([name, text]) => ({ path: `kickstart/${name}`, chunks: [text] }));
}

/** A kickstart file names its profile by the full id, which must be that of the stream beside it. */
function withNamespace(text: string, idNamespace: string): string {
  return text.replaceAll(`xccdf_${DEFAULT_ID_NAMESPACE}.content_`, `xccdf_${idNamespace}.content_`);
}
