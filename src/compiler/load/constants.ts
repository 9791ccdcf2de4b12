import { isFields, isList, type Data, type Fields } from "../../base/data.ts";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { propertyOfConstant } from "../../model/upstream/properties.ts";
import type { Reader } from "../../tree/reader.ts";

/** Facts about products that an upstream tree keeps in Python, not in its product files. */
export interface Constants {
  readonly publisher?: string;
  readonly updateUrl?: string;
  readonly defaults: Fields;
  readonly referenceUris: Fields;
  readonly packageOverrides: Fields;
  readonly packageSystems: Fields;
  readonly packageManagerFiles: Fields;
  /** What `platform` headers call a family, such as "Red Hat Enterprise Linux" for rhel. */
  readonly familyNames: Fields;
  /** If a family has a name and is not listed here, even `multi_platform_all` leaves it out. */
  readonly multiPlatformFamilies: readonly Data[];
}

const BUILT_IN: Constants = {
  defaults: {},
  referenceUris: {
    nist: "http://nvlpubs.nist.gov/nistpubs/SpecialPublications/NIST.SP.800-53r4.pdf",
    "nist-csf": "https://nvlpubs.nist.gov/nistpubs/CSWP/NIST.CSWP.04162018.pdf",
    cui: "http://nvlpubs.nist.gov/nistpubs/SpecialPublications/NIST.SP.800-171.pdf",
    disa: "https://www.cyber.mil/stigs/cci/",
    pcidss4: "https://docs-prv.pcisecuritystandards.org/PCI%20DSS/Standard/PCI-DSS-v4_0.pdf",
  },
  packageOverrides: {},
  packageSystems: { apt_get: "dpkg", dnf: "rpm", yum: "rpm", zypper: "rpm" },
  packageManagerFiles: {},
  familyNames: {},
  multiPlatformFamilies: [],
};

export async function readConstants(reader: Reader): Promise<Constants> {
  const file = reader.layers.findLast(({ constants }) => constants)?.constants;
  if (!file) return BUILT_IN;
  const { result, failure } = await reader.askPython({ action: "constants", file });
  if (!isFields(result)) {
    const message = `this tree needs Python, for its template.py hooks and the product facts in this file: ${failure?.message}`;
    throw new ContentError(error("python", message, startOf(file)));
  }
  const table = (name: string, fallback: Fields): Fields =>
    isFields(result[name]) ? result[name] : fallback;
  const defaults = Object.entries(result).flatMap(([name, value]) => {
    const property = propertyOfConstant(name);
    return property ? [[property, value] as const] : [];
  });
  const text = (name: string): string | undefined =>
    typeof result[name] === "string" ? result[name] : undefined;
  return {
    publisher: text("SSG_PROJECT_NAME"),
    updateUrl: text("SSG_BENCHMARK_LATEST_URI"),
    defaults: { groups: {}, ...Object.fromEntries(defaults) },
    referenceUris: table("SSG_REF_URIS", BUILT_IN.referenceUris),
    packageOverrides: table("XCCDF_PLATFORM_TO_PACKAGE", {}),
    packageSystems: table("PKG_MANAGER_TO_SYSTEM", BUILT_IN.packageSystems),
    packageManagerFiles: table("PKG_MANAGER_TO_CONFIG_FILE", {}),
    familyNames: table("MAKEFILE_ID_TO_PRODUCT_MAP", {}),
    multiPlatformFamilies: isList(result.MULTI_PLATFORM_LIST) ? result.MULTI_PLATFORM_LIST : [],
  };
}
