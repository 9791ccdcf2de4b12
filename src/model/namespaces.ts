import type { Fields } from "../base/data.ts";
import { elementsWithPrefix } from "../syntax/xml/nodes.ts";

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

/**
 * The prefix that each namespace has in the output. They are upstream's: the Compliance Operator finds elements by
 * their literal prefix, and takes a stream with other prefixes for an empty one.
 */
const PREFIXES = {
  cat: NAMESPACE.catalog,
  "cpe-dict": NAMESPACE.cpeDictionary,
  "cpe-lang": NAMESPACE.cpeLanguage,
  dc: NAMESPACE.dublinCore,
  ds: NAMESPACE.dataStream,
  html: NAMESPACE.xhtml,
  ind: `${OVAL}#independent`,
  linux: `${OVAL}#linux`,
  ocil: NAMESPACE.ocil,
  oval: "http://oval.mitre.org/XMLSchema/oval-common-5",
  "oval-def": OVAL,
  sce: NAMESPACE.sce,
  unix: `${OVAL}#unix`,
  "xccdf-1.2": NAMESPACE.xccdf,
  xlink: NAMESPACE.xlink,
  xsi: "http://www.w3.org/2001/XMLSchema-instance",
};
export type Prefix = keyof typeof PREFIXES;

/** The attributes that declare the prefixes. */
export function declarations(...prefixes: readonly Prefix[]): Record<string, string> {
  return Object.fromEntries(prefixes.map((prefix) => [`xmlns:${prefix}`, PREFIXES[prefix]]));
}

/** Those that an OVAL document declares. */
export const OVAL_PREFIXES: readonly Prefix[] = ["oval-def", "oval", "ind", "unix", "linux", "xsi"];

export const xccdfElement = elementsWithPrefix("xccdf-1.2" satisfies Prefix);
export const ovalElement = elementsWithPrefix("oval-def" satisfies Prefix);
export const ocilElement = elementsWithPrefix("ocil" satisfies Prefix);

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
  ...declarations("oval", "ind", "unix", "linux", "xsi"),
};
