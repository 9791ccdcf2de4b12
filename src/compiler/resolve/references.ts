import { own } from "../../base/data.ts";
import { append } from "../../base/multimap.ts";
import { within, type Rule } from "../../model/content.ts";
import type { ResolvedPolicy } from "../../model/resolved.ts";
import { reportUnknown } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import { givesReferences } from "../load/product-policies.ts";
import type { Sources } from "../load/sources.ts";

type References = Rule["references"];

/** A rule's own references, the ids of the controls that select it, and DISA's ids for its STIG entries. */
export function referenceResolver(
  reader: Reader,
  sources: Sources,
  policies: readonly ResolvedPolicy[],
): (rule: Rule) => References {
  const { product, stigRules } = sources;
  const fromControls = new Map<string, [type: string, id: string][]>();
  for (const policy of policies.filter((candidate) => givesReferences(candidate, product.lineage))) {
    const type = policy.referenceType ?? "";
    if (!Object.hasOwn(product.referenceUris, type)) {
      reportUnknown(
        reader,
        "reference",
        type,
        within(policy.origin, "reference_type"),
        Object.keys(product.referenceUris),
      );
      continue;
    }
    for (const control of policy.controls) {
      for (const rule of control.rules) append(fromControls, rule, [type, control.id]);
    }
  }

  return (rule) => {
    const references = { ...rule.references };
    const add = (type: string, id: string): void => {
      if (!references[type]?.includes(id)) references[type] = [...(references[type] ?? []), id];
    };
    for (const [type, id] of fromControls.get(rule.id) ?? []) add(type, id);
    for (const stigRule of (references.stigid ?? []).flatMap((id) => own(stigRules, id) ?? [])) {
      add("stigref", stigRule);
      const vulnerability = /^S(V-\d+)r\d+_rule/.exec(stigRule)?.[1];
      // Older trees do not know this kind, and a reference to no document would be of no use.
      if (vulnerability && Object.hasOwn(product.referenceUris, "stigref_vulnerability_id"))
        add("stigref_vulnerability_id", vulnerability);
    }
    return references;
  };
}
