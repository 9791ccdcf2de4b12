import { elementsOf, textOf, type ParsedElement } from "../../../syntax/xml/fragment.ts";
import { stemOf } from "../../../tree/files.ts";
import { warningAt, type Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";
import { isForNoneByMistake, isForNoneOnPurpose, unknownNames } from "../../load/platform-names.ts";
import { covers, type NameMatching } from "../../load/product-names.ts";
import type { TemplateUser } from "../../load/template-instance.ts";

/** The names by which a file says which products it is for. */
export interface PlatformList {
  readonly names: readonly string[];
  /** Where the list starts in the file's text. */
  readonly offset: number;
  readonly matching: NameMatching;
}

/**
 * Warns if it looks like a mistake that a file does not cover the product being built. A name that costs no product
 * its check or fix, such as that of a retired one, is left to `lint`. The name of a rule's own file picks
 * products too, which that of a shared check does not.
 */
export function checkNotCovered(
  reader: Reader,
  source: Expansion,
  { names, offset, matching }: PlatformList,
  isForRule = true,
): void {
  const products = reader.product("treeProducts") ?? [];
  const warn = (message: string, at: number, length: number, notes: readonly string[]): void =>
    reader.report(warningAt(source.placeOf(at, length), "platform-header", message, notes));

  const isForNone = isForNoneByMistake(names, products, matching);
  const costly = unknownNames(names, products, matching).filter(
    ({ lost }) => isForNone || lost.includes(reader.product("id")),
  );
  for (const { name, message, suggestion, consequence } of costly)
    warn(message, Math.max(offset, source.text.indexOf(name, offset)), name.length, [
      ...suggestion,
      ...consequence,
    ]);
  if (costly.length > 0) return;
  if (isForNone) return warn("this names no product, so the file is for none", offset, 1, []);

  const stem = stemOf(source.file);
  if (!isForRule || source.file.endsWith(".template") || stem === "shared" || isForNoneOnPurpose(names))
    return;
  const picked = products.filter(({ lineage }) => lineage.some((id) => id.startsWith(stem)));
  if (picked.some((product) => covers(product, names, matching))) return;
  const ids = picked.map(({ id }) => id).join(", ");
  warn(`this leaves out ${ids}, for which the file is named, so no product gets the file`, offset, 1, [
    `did you mean "${[...new Set(picked.map(({ platformNames }) => platformNames[0]))].join(", ")}"?`,
  ]);
}

/** The same for the `<affected>` elements of an OVAL file, none of which covers the product. */
export function checkNotAffected(
  reader: Reader,
  source: Expansion,
  affected: readonly ParsedElement[],
  owner: TemplateUser | undefined,
): void {
  const [first] = affected;
  if (!first) return;
  const names = affected.flatMap(({ children }) => elementsOf(children).map(textOf));
  checkNotCovered(reader, source, { names, offset: first.offset, matching: "within" }, owner !== undefined);
}
