import type { Benchmark, OvalEntity } from "../../model/benchmark.ts";
import { declarations, OVAL_PREFIXES, ovalElement, ovalVersionOf } from "../../model/namespaces.ts";
import { element, type XmlElement } from "../../syntax/xml/nodes.ts";
import { entityPiece } from "./pieces.ts";

const SECTIONS = { def: "definitions", tst: "tests", obj: "objects", ste: "states", var: "variables" };

export function emitOval(
  benchmark: Benchmark,
  entities: readonly OvalEntity[],
  timestamp: string,
): XmlElement {
  const generator = {
    product_name: benchmark.publisher,
    product_version: benchmark.version,
    schema_version: ovalVersionOf(benchmark.product.properties),
    timestamp,
  };
  const sections = Object.entries(SECTIONS).map(([kind, name]) =>
    ovalElement(name, {}, entities.filter(({ id }) => id.endsWith(`:${kind}:1`)).map(entityPiece)),
  );
  return ovalElement(
    "oval_definitions",
    declarations(...OVAL_PREFIXES),
    ovalElement(
      "generator",
      {},
      Object.entries(generator).map(([name, text]) => element(`oval:${name}`, {}, text)),
    ),
    sections.filter(({ children }) => children.length > 0),
  );
}
