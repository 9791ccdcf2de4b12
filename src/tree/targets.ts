import { ContentError, UsageError } from "../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../base/diagnostics/suggest.ts";
import { type Origin, within } from "../model/content.ts";
import type { KubernetesSettings } from "../model/schema/pipeline.ts";
import { settingsSchema } from "../model/schema/tree.ts";
import { productIds } from "./layout.ts";
import { originOf, placeOf, readDocument } from "./read/document.ts";
import { errorAt } from "./read/place.ts";
import type { Reader } from "./reader.ts";
import { settingsFiles } from "./settings.ts";

/** A place that content is built for, such as one cluster: a product, with parameters of its own. */
export interface Target {
  readonly id: string;
  readonly product: string;
  /** The Kubernetes export that it publishes. */
  readonly kubernetes?: KubernetesSettings;
  readonly origin: Origin;
}

/** Like any list in content.yml, the targets of a higher layer replace those of a lower one. */
export function readTargets(reader: Reader): Target[] {
  const targets = settingsFiles(reader)
    .filter((file) => reader.text(file)?.includes("targets"))
    .map((file) =>
      readDocument(reader, originOf(file), settingsSchema).targets?.map(
        ({ id, product, kubernetes }, index) => ({
          id,
          product,
          kubernetes,
          origin: within(originOf(file), "targets", index),
        }),
      ),
    )
    .findLast((list) => list !== undefined);
  if (!targets) return [];

  const products = productIds(reader, reader.layers);
  const problems = targets.flatMap(({ id, product, origin }, index) => {
    if (targets.findIndex((other) => other.id === id) < index)
      return errorAt(
        placeOf(reader, within(origin, "id")),
        "duplicate-id",
        `the target "${id}" is given twice`,
      );
    if (products.includes(product)) return [];
    const place = placeOf(reader, within(origin, "product"));
    return errorAt(place, "unknown-product", `no product "${product}"`, didYouMean(product, products));
  });
  if (problems.length > 0) throw new ContentError(...problems);
  return targets;
}

/** The target that a user named. If they named `products` too, each must be the target's product. */
export function requireTarget(reader: Reader, id: string, products: readonly string[]): Target {
  const targets = readTargets(reader);
  const target = targets.find((candidate) => candidate.id === id);
  if (!target) {
    const ids = targets.map((candidate) => candidate.id);
    const notes = [...didYouMean(id, ids), `content.yml has: ${ids.join(", ") || "no targets"}`];
    throw new UsageError(`no target "${id}"`, notes);
  }
  const other = products.find((product) => product !== target.product);
  if (other) throw new UsageError(`the target "${id}" is of the product "${target.product}", not "${other}"`);
  return target;
}
