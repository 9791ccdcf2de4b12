import type { Product, Prose } from "../../model/content.ts";
import { xccdfCategoryOf } from "../../model/warnings.ts";
import { xccdfId } from "../../model/ids.ts";
import { xccdfElement } from "../../model/namespaces.ts";
import type { ResolvedGroup, ResolvedRule } from "../../model/resolved.ts";
import type { Attributes, Markup, XmlElement } from "../../syntax/xml/nodes.ts";
import { writeInline } from "../../syntax/xml/write.ts";

export function textElement(name: string, text: Markup, attributes: Attributes = {}): Markup {
  return writeInline(xccdfElement(name, attributes, text));
}

export function proseElements({ title, description, warnings }: Prose): Markup[] {
  return [
    textElement("title", title),
    textElement("description", description),
    ...warnings.map(({ category, text }) =>
      textElement("warning", text, { category: xccdfCategoryOf(category) }),
    ),
  ];
}

/** Where a rule or a group applies, and which others it needs or excludes. */
export function linkElements(
  product: Product,
  kind: "rule" | "group",
  item: ResolvedRule | ResolvedGroup,
): XmlElement[] {
  return [
    ...item.applicability.map(({ id }) => xccdfElement("platform", { idref: `#${id}` })),
    ...item.requiredIds.map((ids) =>
      xccdfElement("requires", { idref: ids.map((id) => xccdfId(product, kind, id)).join(" ") }),
    ),
    ...item.conflictingIds.map((id) => xccdfElement("conflicts", { idref: xccdfId(product, kind, id) })),
  ];
}
