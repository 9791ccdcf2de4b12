import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import type { Fix } from "../../model/benchmark.ts";
import { checkCharacters, XmlError } from "../../syntax/xml/fragment.ts";
import { errorAt, reportWarnings, type Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { Headers, type HeaderFormat } from "./headers/headers.ts";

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

const FORMAT: HeaderFormat = {
  code: "fix-header",
  keys: { platform: undefined, ...ATTRIBUTES },
  line: /^(?:#+[ \t]*(complexity|disruption|platform|reboot|strategy)[ \t]*=([^=\n]*)|# THIS FILE IS GENERATED.*)$\n?/gm,
};

/** A fix as its author wrote it, without its headers. */
export interface FixSource {
  readonly source: Expansion;
  readonly attributes: Fix["attributes"];
  readonly body: string;
}

/** Nothing, if the fix is for other products. */
export function readFix(reader: Reader, source: Expansion): FixSource | undefined {
  const headers = new Headers(source, FORMAT);
  const { body } = headers;
  const attributes: Record<string, string> = {};
  for (const { key, value, offset, length } of headers.all) {
    const allowed = ATTRIBUTES[key];
    if (!allowed || !value) continue;
    if (allowed.includes(value)) attributes[key] = value;
    else {
      const notes = [`it can be: ${allowed.join(", ")}`];
      reader.report(
        errorAt(source.placeOf(offset, length), "fix-header", `${key} cannot be "${value}"`, notes),
      );
    }
  }
  if (!headers.last("platform")?.value) {
    if (body.trim() === "") return undefined;
    const miss = headers.nearMisses().find(({ key }) => key === "platform");
    const place = source.placeOf(miss?.offset ?? 0, miss?.length);
    const notes = miss?.notes ?? ['for every product, start it with "# platform = multi_platform_all"'];
    throw new ContentError(
      errorAt(place, "fix-header", "this fix does not say which products it is for", notes),
    );
  }
  if (!headers.checkForProduct(reader)) return undefined;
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
