import { describeComponents, likelyProducts } from "../../authoring/components/describe.ts";
import { loadComponents } from "../../authoring/components/find.ts";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import type { Tree } from "../../tree/tree.ts";
import type { ChangeIndex } from "../open.ts";
import { queryChanges } from "../query.ts";

import type { ComponentReport, ReportContext } from "./model.ts";

/** All that a report shows, and in `others` the products whose rules it shows only if `--product` names them. */
export async function gatherReport(
  tree: Tree,
  index: ChangeIndex,
  product?: string,
): Promise<{ context: ReportContext; reports: ComponentReport[]; others: string[] }> {
  const components = loadComponents(tree);
  if (components.length === 0)
    throw new UsageError("this tree has no components to report on", [
      `describe one in ${tree.layout.components}/<name>.yml`,
    ]);
  const { chosen, others } = product
    ? { chosen: [product], others: [] }
    : likelyProducts(tree, { rules: components.flatMap(({ rules }) => rules) });
  const views = await describeComponents(tree, components, chosen);
  const releases = index.db
    .prepare<[], ReportContext["releases"][number]>(
      "SELECT DISTINCT tag, date FROM releases WHERE position IS NOT NULL ORDER BY time, position",
    )
    .all();
  return {
    context: {
      products: chosen,
      onlyProduct: product,
      releases,
      complete: index.complete,
      notices: index.notices,
    },
    reports: views.map((view) => ({ ...queryChanges(index, view.name, { product }), view })),
    others,
  };
}
