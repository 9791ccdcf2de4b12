/**
 * The URI of the document that a reference points into. There are three SRG documents; the form of the id tells which.
 */
export function referenceUri(
  uris: Readonly<Record<string, string>>,
  type: string,
  id: string,
): string | undefined {
  if (type !== "srg") return Object.hasOwn(uris, type) ? uris[type] : undefined;
  if (id.startsWith("SRG-OS-")) return uris["os-srg"];
  if (id.startsWith("SRG-APP-")) return uris[id.includes("-CTR-") ? "app-srg-ctr" : "app-srg"];
  return uris.srg;
}

/** The kinds of reference that become Ansible tags, with the prefix of each. */
export const REFERENCE_TAGS: Readonly<Record<string, string>> = {
  nist: "NIST-800-53",
  cui: "NIST-800-171",
  pcidss: "PCI-DSS",
  pcidss4: "PCI-DSSv4",
  cjis: "CJIS",
  stigid: "DISA-STIG",
};
