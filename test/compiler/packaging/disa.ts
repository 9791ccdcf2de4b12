// Small documents in the form of DISA's.
const NAMESPACE = "http://checklists.nist.gov/xccdf/1.1";

/** A manual STIG or an SRG. */
export function disaManual(ids) {
  const groups = ids.map(
    (id, index) => `<Group id="V-${index + 1}"><title>SRG-OS-1</title>
      <Rule id="SV-${index + 1}r1_rule" severity="high"><version>${id}</version><title>Title of ${id}</title>
        <description>&lt;VulnDiscussion&gt;Q &amp; A.&lt;/VulnDiscussion&gt;&lt;Mitigations&gt;None&lt;/Mitigations&gt;</description>
        <ident system="legacy">V-99</ident><ident system="cci">CCI-1</ident><ident system="cci">CCI-2</ident>
        <fixtext>Remove &lt;user&gt;.</fixtext><check><check-content>Look.</check-content></check>
      </Rule></Group>`,
  );
  return `<?xml version="1.0"?><Benchmark xmlns="${NAMESPACE}"><title>Acme Guide</title>
    <plain-text id="release-info">Release: 3 Benchmark Date: 01 Jan 2026</plain-text><version>2</version>${groups.join("")}</Benchmark>`;
}

/** SCAP content. `checked` tells for each STIG id whether its rule has a check. */
export function disaScap(checked) {
  const groups = Object.entries(checked).map(
    ([id, hasCheck]) =>
      `<x:Group><x:Rule><x:version>${id}</x:version><x:check>${hasCheck ? "<x:check-content-ref/>" : " "}</x:check></x:Rule></x:Group>`,
  );
  return `<data-stream-collection xmlns:x="${NAMESPACE}"><component/><component><x:Benchmark>${groups.join("")}</x:Benchmark></component></data-stream-collection>`;
}

export const PRODUCT_WITH_REFERENCES = `
  product: acme
  full_name: Acme Linux
  reference_uris:
    nist: https://example.com/nist
    cui: https://example.com/cui
    os-srg: https://example.com/srg
    stigid: https://example.com/stig
    stigref: https://example.com/stig
`;
