/** A manual check is plain text. Its tags are removed, and so is anything else that stands between "<" and ">". */

import { decodeReferences, XmlError } from "../../syntax/xml/fragment.ts";

/** Upstream's trees are written for exactly this, and the Compliance Operator shows the result. */
const TAG_LIKE = /<\/?[^>]+>/g;
const TAG = /^<(\/?)([A-Za-z][\w:.-]*)(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*\/?>$/;
/** The elements that authors leave open, as HTML allows. Any other lone tag is a placeholder, such as `<user>`. */
const COMMON_ELEMENTS = ["b", "br", "code", "em", "hr", "i", "li", "ol", "p", "pre", "tt", "ul"];

export interface Loss {
  /** What is written. */
  readonly text: string;
  readonly kind: "value" | "link" | "text";
}

export function withoutTags(text: string): string {
  return text.replace(TAG_LIKE, "");
}

/** What `withoutTags` removes besides formatting and comments. */
export function lossesOf(text: string): Loss[] {
  return (text.match(TAG_LIKE) ?? []).flatMap((written): Loss[] => {
    const kind = kindOfLoss(written, text);
    return kind ? [{ text: written, kind }] : [];
  });
}

function kindOfLoss(written: string, whole: string): Loss["kind"] | undefined {
  if (/^<!--[^]*-->$/.test(written)) return undefined;
  const [, closes, name] = TAG.exec(written) ?? [];
  if (name === undefined) return "text";
  if (/\sidref\s*=/.test(written)) return "value";
  const address = /\shref\s*=\s*["']([^"']+)/.exec(written)?.[1];
  if (address !== undefined && !withoutTags(whole).includes(address)) return "link";
  const isFormatting = closes || COMMON_ELEMENTS.includes(name.toLowerCase()) || whole.includes(`</${name}>`);
  return isFormatting ? undefined : "text";
}

/** The `<sub>` tags of a text that cannot show the values of variables. */
export function valuesIn(text: string): Loss[] {
  return (text.match(/<(?:\w+:)?sub\s+idref\s*=[^<>]*>/g) ?? []).map((tag) => ({ text: tag, kind: "value" }));
}

/** Cuts a text at its `<sub>` tags, and converts what stands between them. */
export function aroundValues(
  text: string,
  convert: (between: string) => string,
): (string | { variable: string })[] {
  return text.split(/(<(?:\w+:)?sub\s+idref\s*=[^<>]*>)/).map((part) => {
    const variable = /^<(?:\w+:)?sub\s+idref\s*=\s*["']([^"']*)/.exec(part)?.[1];
    return variable === undefined ? convert(part) : { variable };
  });
}

/** A piece of a manual check's steps as plain text. A wrong entity stays as written: the check of the whole reports it. */
export function stepsText(piece: string): string {
  const text = withoutTags(piece);
  try {
    return decodeReferences(text, 0);
  } catch (cause) {
    if (cause instanceof XmlError) return text;
    throw cause;
  }
}
