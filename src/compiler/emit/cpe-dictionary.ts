import type { Benchmark } from "../../model/benchmark.ts";
import { streamFile } from "../../model/ids.ts";
import { CHECK_SYSTEM, declarations } from "../../model/namespaces.ts";
import { element, type XmlElement } from "../../syntax/xml/nodes.ts";

/** Nothing, if the benchmark tests no platform: it then applies to every system. */
export function emitCpeDictionary({ product, dictionary }: Benchmark): XmlElement | undefined {
  if (dictionary.length === 0) return undefined;
  const check = { system: CHECK_SYSTEM.oval, href: streamFile(product.id, "cpe-oval") };
  const items = dictionary.map(({ name, title, checkId }) =>
    element(
      "cpe-dict:cpe-item",
      { name },
      element("cpe-dict:title", { "xml:lang": "en-us" }, title),
      element("cpe-dict:check", check, checkId),
    ),
  );
  return element("cpe-dict:cpe-list", declarations("cpe-dict"), items);
}
