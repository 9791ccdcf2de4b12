import { entriesOf, isList, isMapping, type Data } from "../../base/data.ts";
import { warning } from "../../base/diagnostics/diagnostic.ts";
import type { Origin } from "../../model/content.ts";
import { wholeTagsIn } from "../../syntax/jinja/index.ts";
import type { Reader } from "../reader.ts";
import type { Expansion } from "./place.ts";
import { placeInSource } from "./yaml-source.ts";

/** Text for people, which may well speak of a tag. */
const EXPLANATIONS = new Set(["description", "summary"]);

/** Warns of Jinja tags in the values of a YAML file that does not go through Jinja, such as `product.yml`. */
export function checkVerbatimTags(
  reader: Reader,
  source: Expansion,
  data: Data,
  path: Origin["path"] = [],
): void {
  if (path.length === 0 && wholeTagsIn(source.text).length === 0) return;
  if (isList(data)) data.forEach((item, index) => checkVerbatimTags(reader, source, item, [...path, index]));
  else if (isMapping(data)) {
    for (const [key, value] of entriesOf(data))
      if (!EXPLANATIONS.has(key)) checkVerbatimTags(reader, source, value, [...path, key]);
  } else if (typeof data === "string") {
    for (const tag of wholeTagsIn(data)) {
      const { location } = placeInSource(source, path, "value", tag);
      const message = "this file does not go through Jinja, so the tag stays in the value as it is";
      reader.report(warning("unrendered-tag", message, location));
    }
  }
}
