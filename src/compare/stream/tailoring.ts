import { parseDocument, type DocumentElement } from "../../syntax/xml/document.ts";
import { textOf, XmlError } from "../../syntax/xml/fragment.ts";
import { localName } from "../../syntax/xml/nodes.ts";
import { childrenOf, descendantsOf, readBytes, requiredAttribute, withLocation } from "./document.ts";
import { decodeXml } from "./encoding.ts";
import type { AttributeSpan, TailoredProfile, Tailoring, TailoringStatement } from "./model.ts";
import { readSettings } from "./settings.ts";

const KINDS = ["select", "set-value", "refine-value", "refine-rule"] as const;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/gy;

/** Reads an XCCDF tailoring, alone or inside a data stream, from a file or from its bytes. */
export function readTailoring(
  source: string | Uint8Array,
  file = typeof source === "string" ? source : "<tailoring>",
): Tailoring {
  const { text, encoding } = decodeXml(typeof source === "string" ? readBytes(source) : source, file);
  const contents = withLocation(file, text, () => {
    const root = parseDocument(text);
    const tailoring = localName(root) === "Tailoring" ? root : descendantsOf(root, "Tailoring")[0];
    if (!tailoring) throw new XmlError(`expected an XCCDF tailoring, found <${root.name}>`, root.offset);
    return {
      benchmarkHref: childrenOf(tailoring, "benchmark")[0]?.attributes.href,
      profiles: childrenOf(tailoring, "Profile").map((profile) => readProfile(profile, text)),
    };
  });
  return { file, text, encoding, ...contents };
}

function readProfile(profile: DocumentElement, text: string): TailoredProfile {
  const statements = childrenOf(profile).flatMap((element): TailoringStatement[] => {
    const kind = KINDS.find((candidate) => candidate === localName(element));
    if (!kind) return [];
    return [
      {
        kind,
        start: element.offset,
        end: element.end,
        idref: locateAttribute(text, element, "idref"),
        selector: "selector" in element.attributes ? locateAttribute(text, element, "selector") : undefined,
        attributes: element.attributes,
        text: kind === "set-value" ? textOf(element) : "",
      },
    ];
  });
  return {
    id: requiredAttribute(profile, "id"),
    extends: "extends" in profile.attributes ? locateAttribute(text, profile, "extends") : undefined,
    statements,
    ...readSettings(profile),
  };
}

/** The library gives the places of elements only, so the attribute is looked up in its start tag. */
function locateAttribute(text: string, element: DocumentElement, name: string): AttributeSpan {
  const value = requiredAttribute(element, name);
  const afterName = element.offset + 1 + element.name.length;
  const found = [...text.slice(afterName, element.end).matchAll(ATTRIBUTE)].find(([, key]) => key === name);
  const [whole = "", , quoted = ""] = found ?? [];
  const afterQuote = afterName + (found?.index ?? 0) + whole.length;
  return { value, start: afterQuote - quoted.length + 1, end: afterQuote - 1 };
}
