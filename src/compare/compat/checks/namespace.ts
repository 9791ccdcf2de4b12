import type { Check } from "../check.ts";

export const namespaceChanged: Check = {
  id: "namespace-changed",
  purpose: "The ids have another namespace (`id_namespace`). The other checks then compare by short name.",
  *run({ namespaceChange }) {
    if (!namespaceChange) return;
    const { from, to } = namespaceChange;
    yield {
      breaking: true,
      kind: "namespace",
      subject: from,
      message: `ids now start with "xccdf_${to}_" and not "xccdf_${from}_", so tailorings and whatever else names a full id must change`,
      successors: [to],
    };
  },
};
