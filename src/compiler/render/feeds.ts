import type { Rule } from "../../model/content.ts";
import { STREAM_PARTS, streamFile } from "../../model/ids.ts";

/**
 * A name in the data stream's catalog for each remote OVAL feed, by its URL. It is the feed's path, with a number
 * before it if another feed or a part of the stream has that name.
 */
export function nameFeeds(
  productId: string,
  rules: readonly Pick<Rule, "externalOval">[],
): Map<string, string> {
  const taken = new Set(STREAM_PARTS.map((part) => streamFile(productId, part)));
  const names = new Map<string, string>();
  for (const url of new Set(rules.flatMap(({ externalOval }) => externalOval ?? []))) {
    const stem = new URL(url).pathname.slice(1).replace(/[^\w.-]/g, "-") || "feed.xml";
    let name = stem;
    for (let count = 2; taken.has(name); count++) name = `${count}-${stem}`;
    taken.add(name);
    names.set(url, name);
  }
  return names;
}
