import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import type { Fix } from "../../model/benchmark.ts";
import { checkCharacters, XmlError } from "../../syntax/xml/fragment.ts";
import { errorAt, reportWarnings, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { coversProduct } from "../load/product-names.ts";

export const RATINGS = ["unknown", "low", "medium", "high"];

/** The headers that become attributes of `<fix>`, and what XCCDF allows in them. */
const ATTRIBUTES: Readonly<Record<string, readonly string[]>> = {
  complexity: RATINGS,
  disruption: RATINGS,
  reboot: ["true", "false"],
  strategy: [
    "unknown",
    "configure",
    "combination",
    "disable",
    "enable",
    "patch",
    "policy",
    "restrict",
    "update",
  ],
};
const HEADER =
  /^(?:#+[ \t]*(complexity|disruption|platform|reboot|strategy)[ \t]*=([^=\n]*)|# THIS FILE IS GENERATED.*)$\n?/gm;

/** A fix as its author wrote it, without its headers. */
export interface FixSource {
  readonly source: Expansion;
  readonly attributes: Fix["attributes"];
  readonly body: string;
}

/** Nothing, if the fix is for other products. */
export function readFix(reader: Reader, source: Expansion): FixSource | undefined {
  const attributes: Record<string, string> = {};
  let platforms: string | undefined;
  const body = source.text.replace(
    HEADER,
    (line, key: string | undefined, raw: string | undefined, offset: number) => {
      const value = raw?.trim();
      if (key === "platform") platforms = value;
      else if (key && value && ATTRIBUTES[key]?.includes(value)) attributes[key] = value;
      else if (key && value) {
        const notes = [`it can be: ${ATTRIBUTES[key]?.join(", ")}`];
        reader.report(
          errorAt(source.placeOf(offset, line.length), "fix-header", `${key} cannot be "${value}"`, notes),
        );
      }
      return "";
    },
  );
  if (!platforms) {
    if (body.trim() === "") return undefined;
    const notes = ['for every product, start it with "# platform = multi_platform_all"'];
    throw new ContentError(
      errorAt(source.placeOf(0), "fix-header", "this fix does not say which products it is for", notes),
    );
  }
  if (!coversProduct(reader, platforms.split(","))) return undefined;
  reportWarnings(reader, source);
  checkText(source);
  return { source, attributes, body };
}

/** A script goes into the data stream, so it cannot have a character that XML forbids. */
export function checkText(source: Expansion): void {
  try {
    checkCharacters(source.text);
  } catch (cause) {
    throw cause instanceof XmlError
      ? new ContentError(errorAt(source.placeOf(cause.offset), "xml", cause.message))
      : cause;
  }
}
