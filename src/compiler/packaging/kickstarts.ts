import { posix } from "node:path";
import { startOf, warning } from "../../base/diagnostics/diagnostic.ts";
import type { OutputFile } from "../emit/output-file.ts";
import type { CompiledProduct } from "./compiled-product.ts";

/**
 * The files `kickstart/ssg-<product>-<profile>-ks.cfg` of the product's folders, as they are. A higher layer's replaces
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
        byName.set(name, session.text(file) ?? "");
      else if (/\.(cfg|ks)$/i.test(name)) {
        const notes = [`call it ssg-${product.id}-<profile>-ks.cfg`];
        session.report(warning("unread-file", "this kickstart file is not packaged", startOf(file), notes));
      }
    }
  }
  return [...byName].map(([name, text]) => ({ path: `kickstart/${name}`, chunks: [text] }));
}
