import { posix } from "node:path";
import { CONTRIBUTORS_FILE } from "../../model/upstream/names.ts";
import { elementsOf, parseFragment, textOf, XmlError } from "../../syntax/xml/fragment.ts";
import { verbatim, warningAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";

/** The people whom the layers list in upstream's way, the lowest layer's first. */
export function listedContributors(reader: Reader): string[] {
  const files = reader.layers.map(({ root }) => posix.join(root, CONTRIBUTORS_FILE));
  const names = files.flatMap((file) => {
    if (reader.text(file) === undefined) return [];
    const source = verbatim(reader, file);
    try {
      const lists = elementsOf(parseFragment(source.text));
      return lists.flatMap(({ children }) => elementsOf(children, "contributor").map(textOf));
    } catch (cause) {
      if (!(cause instanceof XmlError)) throw cause;
      reader.report(
        warningAt(
          source.placeOf(cause.offset),
          "xml",
          `${cause.message}, so these contributors are left out`,
        ),
      );
      return [];
    }
  });
  return [...new Set(names)];
}
