import { createHash } from "node:crypto";
import { type Expression, formatExpression, join, not } from "../../model/applicability/expression.ts";
import type { DocumentElement } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { factOf, opaque } from "./atoms.ts";
import type { Components } from "./components.ts";
import { childrenOf, isTrue, required } from "./document.ts";
import type { Platform, Selectable, Stream } from "./model.ts";
import { outlineOval } from "./oval.ts";

type Leaf = (href: string, id: string, cpeName?: string) => Expression;

/** Gives the reader of an item's `platform` children. Each platform is worked out once. */
export function platformReader({
  benchmark,
  files,
  dictionary,
}: Components): (item: DocumentElement) => Platform[] {
  const tests = new Map(
    childrenOf(childrenOf(benchmark, "platform-specification")[0], "platform").map((platform) => [
      `#${required(platform, "id")}`,
      childrenOf(platform, "logical-test")[0],
    ]),
  );
  const named = (name: string, leaf: Leaf): Expression => {
    const check = dictionary.get(name);
    return check ? leaf(check.attributes.href ?? "", textOf(check).trim(), name) : opaque(name);
  };
  const condition = (element: DocumentElement, leaf: Leaf): Expression => {
    const { href = "", name = "", operator, negate, "id-ref": id = "" } = element.attributes;
    if (localName(element) === "check-fact-ref") return leaf(href, id);
    if (localName(element) === "fact-ref") return named(name, leaf);
    const operands = childrenOf(element)
      .map((child) => condition(child, leaf))
      .sort((a, b) => (formatExpression(a) < formatExpression(b) ? -1 : 1));
    const joined = join(operator === "OR" ? "or" : "and", operands);
    return isTrue(negate) ? not(joined) : joined;
  };
  const fact: Leaf = (href, id) => factOf(files.get(href), id);
  const digest: Leaf = (href, id, cpeName) => {
    const component = files.get(href);
    const outline = component && outlineOval(component, id);
    const hash = outline && createHash("sha256").update(outline.join("\n")).digest("hex").slice(0, 12);
    return opaque(`${cpeName ?? formatExpression(fact(href, id))}@${hash ?? "unresolved"}`);
  };

  const known = new Map<string, Platform>();
  const platformOf = (idref: string): Platform => {
    const test = tests.get(idref);
    const read = (leaf: Leaf): Expression => (test ? condition(test, leaf) : named(idref, leaf));
    let checked: Expression | undefined;
    const platform = { expression: read(fact), checked: () => (checked ??= read(digest)) };
    known.set(idref, platform);
    return platform;
  };
  return (item) =>
    childrenOf(item, "platform")
      .map((reference) => required(reference, "idref"))
      .map((idref) => known.get(idref) ?? platformOf(idref));
}

/** Where the item and all groups around it apply; nothing, if that is wherever the benchmark does. */
export function applicabilityOf(stream: Stream, item: Selectable): Expression | undefined {
  const conditions = [...item.ancestors.map((id) => stream.groups.get(id)?.platforms ?? []), item.platforms]
    .filter((platforms) => platforms.length > 0)
    .map((platforms) =>
      join(
        "or",
        platforms.map(({ expression }) => expression),
      ),
    );
  return conditions.length > 0 ? join("and", conditions) : undefined;
}
