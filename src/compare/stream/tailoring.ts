import { elementsOf, type ParsedElement, textOf, XmlError } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import {
  childrenOf,
  descendantsOf,
  located,
  parseDocument,
  readBytes,
  required,
  withLineFeeds,
} from "./document.ts";
import { decodeXml } from "./encoding.ts";
import { parseWithLibrary } from "./library-tree.ts";
import type { Placed, Statement, TailoredProfile, Tailoring } from "./model.ts";
import { readSettings } from "./settings.ts";

const KINDS = ["select", "set-value", "refine-value", "refine-rule"] as const;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/gy;
const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(?:[^>"']|"[^"]*"|'[^']*')*>/gs;

/** Reads an XCCDF tailoring, alone or inside a data stream, from a file or from its bytes. */
export function readTailoring(
  source: string | Uint8Array,
  file = typeof source === "string" ? source : "<tailoring>",
): Tailoring {
  const { text, encoding } = decodeXml(typeof source === "string" ? readBytes(source) : source, file);
  const normal = withLineFeeds(text);
  const profiles = located(file, normal, () => {
    // The library accepts a DOCTYPE and some malformed XML, so the strict reader sees the text first.
    const { name, offset } = parseDocument(normal);
    const [root] = elementsOf(parseWithLibrary(normal));
    const tailoring = root && localName(root) === "Tailoring" ? root : descendantsOf(root, "Tailoring")[0];
    if (!tailoring) throw new XmlError(`expected an XCCDF tailoring, found <${name}>`, offset);
    const places = new Places(text, normal);
    return childrenOf(tailoring, "Profile").map((profile) => readProfile(profile, places));
  });
  return { file, text, encoding, profiles };
}

function readProfile(profile: ParsedElement, places: Places): TailoredProfile {
  const statements = childrenOf(profile).flatMap((element): Statement[] => {
    const kind = KINDS.find((candidate) => candidate === localName(element));
    if (!kind) return [];
    return [
      {
        kind,
        ...places.ofElement(element),
        idref: places.ofAttribute(element, "idref"),
        selector: "selector" in element.attributes ? places.ofAttribute(element, "selector") : undefined,
        attributes: element.attributes,
        text: kind === "set-value" ? textOf(element) : "",
      },
    ];
  });
  return {
    id: required(profile, "id"),
    extends: "extends" in profile.attributes ? places.ofAttribute(profile, "extends") : undefined,
    statements,
    ...readSettings(profile),
  };
}

/** Finds things in the text that was parsed, and answers with offsets in the text that still has its CRLFs. */
class Places {
  readonly #normal: string;
  /** Where, in the parsed text, a line feed lost its carriage return. */
  readonly #shortened: readonly number[];

  constructor(text: string, normal: string) {
    this.#normal = normal;
    this.#shortened = [...text.matchAll(/\r\n/g)].map(({ index }, before) => index - before);
  }

  ofElement({ offset }: ParsedElement): { start: number; end: number } {
    let depth = 0;
    for (const { 0: tag, index } of this.#normal.slice(offset).matchAll(MARKUP)) {
      if (tag.startsWith("</")) depth--;
      else if (!/^<[!?]|\/>$/.test(tag)) depth++;
      if (depth === 0) return this.#span(offset, offset + index + tag.length);
    }
    return this.#span(offset, this.#normal.length);
  }

  ofAttribute(element: ParsedElement, name: string): Placed {
    const value = required(element, name);
    const from = element.offset + 1 + element.name.length;
    const found = [...this.#normal.slice(from).matchAll(ATTRIBUTE)].find(([, key]) => key === name);
    const [whole = "", , quoted = ""] = found ?? [];
    const end = from + (found?.index ?? 0) + whole.length;
    return { value, ...this.#span(end - quoted.length + 1, end - 1) };
  }

  #span(start: number, end: number): { start: number; end: number } {
    const original = (offset: number): number =>
      offset + this.#shortened.findLastIndex((at) => at < offset) + 1;
    return { start: original(start), end: original(end) };
  }
}
