import { createHash } from "node:crypto";
import { type Expression, formatExpression, join, not } from "../../model/applicability/expression.ts";
import type { DocumentElement } from "../../syntax/xml/document.ts";
import { textOf } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { platformTestOf, namedAtom } from "./atoms.ts";
import type { StreamParts } from "./components.ts";
import { childrenOf, isTrue, requiredAttribute } from "./document.ts";
import type { Platform, SelectableItem, Stream } from "./model.ts";
import { outlineOval } from "./oval.ts";

/** Turns a reference to an OVAL definition into part of an expression. */
type AtomReader = (href: string, id: string, cpeName?: string) => Expression;

/** Gives the reader of an item's `platform` children. Each platform is worked out once. */
export function platformReader({
  benchmark,
  files,
  dictionary,
}: StreamParts): (item: DocumentElement) => Platform[] {
  const tests = new Map(
    childrenOf(childrenOf(benchmark, "platform-specification")[0], "platform").map((platform) => [
      `#${requiredAttribute(platform, "id")}`,
      childrenOf(platform, "logical-test")[0],
    ]),
  );
  const named = (name: string, readAtom: AtomReader): Expression => {
    const check = dictionary.get(name);
    return check ? readAtom(check.attributes.href ?? "", textOf(check).trim(), name) : namedAtom(name);
  };
  const condition = (element: DocumentElement, readAtom: AtomReader): Expression => {
    const { href = "", name = "", operator, negate, "id-ref": id = "" } = element.attributes;
    if (localName(element) === "check-fact-ref") return readAtom(href, id);
    if (localName(element) === "fact-ref") return named(name, readAtom);
    const operands = childrenOf(element)
      .map((child) => condition(child, readAtom))
      .sort((a, b) => (formatExpression(a) < formatExpression(b) ? -1 : 1));
    const joined = join(operator === "OR" ? "or" : "and", operands);
    return isTrue(negate) ? not(joined) : joined;
  };
  const byMeaning: AtomReader = (href, id) => platformTestOf(files.get(href), id);
  const byDigest: AtomReader = (href, id, cpeName) => {
    const component = files.get(href);
    const outline = component && outlineOval(component, id);
    const hash = outline && createHash("sha256").update(outline.join("\n")).digest("hex").slice(0, 12);
    return namedAtom(`${cpeName ?? formatExpression(byMeaning(href, id))}@${hash ?? "unresolved"}`);
  };

  const known = new Map<string, Platform>();
  const platformOf = (idref: string): Platform => {
    const test = tests.get(idref);
    const read = (readAtom: AtomReader): Expression =>
      test ? condition(test, readAtom) : named(idref, readAtom);
    let checked: Expression | undefined;
    const platform = { expression: read(byMeaning), checked: () => (checked ??= read(byDigest)) };
    known.set(idref, platform);
    return platform;
  };
  return (item) =>
    childrenOf(item, "platform")
      .map((reference) => requiredAttribute(reference, "idref"))
      .map((idref) => known.get(idref) ?? platformOf(idref));
}

/** Where the item and all groups around it apply. Undefined if none of them has a platform. */
export function applicabilityOf(stream: Stream, item: SelectableItem): Expression | undefined {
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
