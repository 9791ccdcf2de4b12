import type { OutputKind } from "./output-kinds.ts";

const SCAP_CONTENT = "share/xml/scap/ssg/content";

/** Where each kind of output is installed, relative to the prefix. The package's name is part of most. */
export function installFolders(name: string): Record<OutputKind, string> {
  return {
    datastream: SCAP_CONTENT,
    components: SCAP_CONTENT,
    derivatives: SCAP_CONTENT,
    cel: SCAP_CONTENT,
    bash: `share/${name}/bash`,
    "image-scripts": `share/${name}/hummingbird_scripts`,
    playbooks: `share/${name}/ansible`,
    "rule-playbooks": `share/${name}/ansible/rule_playbooks`,
    kickstarts: `share/${name}/kickstart`,
    tailoring: `share/${name}/tailoring`,
    manifest: `share/${name}/manifests`,
    "thin-streams": `share/${name}/thin_ds`,
    roles: "share/ansible/roles",
    collection: "share/ansible/collections",
    docs: `share/doc/${name}`,
    guides: `share/doc/${name}/guides`,
    tables: `share/doc/${name}/tables`,
    coverage: `share/doc/${name}/tables`,
    man: "share/man/man8",
  };
}
