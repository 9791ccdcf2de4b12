import type { Fields } from "../base/data.ts";

const OVAL = "http://oval.mitre.org/XMLSchema/oval-definitions-5";

export const NAMESPACE = {
  catalog: "urn:oasis:names:tc:entity:xmlns:xml:catalog",
  cpeDictionary: "http://cpe.mitre.org/dictionary/2.0",
  cpeLanguage: "http://cpe.mitre.org/language/2.0",
  dataStream: "http://scap.nist.gov/schema/scap/source/1.2",
  dublinCore: "http://purl.org/dc/elements/1.1/",
  ocil: "http://scap.nist.gov/schema/ocil/2.0",
  sce: "http://open-scap.org/page/SCE_xccdf_stream",
  xccdf: "http://checklists.nist.gov/xccdf/1.2",
  xhtml: "http://www.w3.org/1999/xhtml",
  xlink: "http://www.w3.org/1999/xlink",
};

export const CHECK_SYSTEM = {
  oval: OVAL,
  ocil: "http://scap.nist.gov/schema/ocil/2",
  sce: "http://open-scap.org/page/SCE",
};

export const CCE_SYSTEM = "https://ncp.nist.gov/cce";

/** The version of OVAL that a product with these properties declares. */
export function ovalVersionOf(properties: Fields): string {
  return String(properties.target_oval_version_str ?? "5.11.2");
}

/** The prefixes that OVAL shorthand may use without declaring them. */
export const OVAL_NAMESPACES: Readonly<Record<string, string>> = {
  xmlns: OVAL,
  "xmlns:oval": "http://oval.mitre.org/XMLSchema/oval-common-5",
  "xmlns:ind": `${OVAL}#independent`,
  "xmlns:unix": `${OVAL}#unix`,
  "xmlns:linux": `${OVAL}#linux`,
  "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
};
