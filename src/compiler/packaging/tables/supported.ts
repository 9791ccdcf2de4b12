import { rulesIn } from "../../../model/resolved.ts";
import { filesIn } from "../../../tree/files.ts";
import type { Reader } from "../../../tree/reader.ts";
import { givesReferences } from "../../load/product-policies.ts";
import { stigFile } from "../../load/stig.ts";
import type { CompiledProduct } from "../compiled-product.ts";
import { STIG_PROFILE } from "../disa.ts";
import { inNaturalOrder } from "./order.ts";
import { requestFor, type TableRequest, type TableSubject } from "./request.ts";

/** The tables of a product that declares none: all for which it has the sources. */
export function supportedTables({ resolution, benchmark }: CompiledProduct): TableRequest[] {
  const { session, policies } = resolution;
  const { product, profiles } = benchmark;
  const subjects: TableSubject[] = [{ kind: "cces" }, { kind: "all-references" }];

  const types = new Set(rulesIn(resolution).flatMap(({ references }) => Object.keys(references)));
  // The "stigref" kinds are derived from "stigid", and would repeat its table.
  for (const type of types) if (!type.startsWith("stigref")) subjects.push({ kind: "references", type });

  const sources = policies.filter((policy) => givesReferences(policy, product.lineage));
  for (const { id: profile, policyIds } of profiles) {
    const drawnOn = sources.flatMap(
      ({ id, referenceType }) => (policyIds.includes(id) && referenceType) || [],
    );
    for (const type of new Set(drawnOn)) subjects.push({ kind: "profile-references", type, profile });
    if (profile === STIG_PROFILE || profile.startsWith(`${STIG_PROFILE}_`))
      subjects.push({ kind: "test-info", profile });
  }

  if (stigFile(session)) subjects.push({ kind: "stig" }, { kind: "stig-manual" });
  if (types.has("srg") && profiles.some(({ id }) => id === STIG_PROFILE) && srgFile(session))
    subjects.push({ kind: "srg-map" }, { kind: "srg-map-flat" });
  return subjects.map((subject) => requestFor(product.id, subject));
}

/** DISA's SRG for operating systems: the newest release in the highest layer that has one. */
export function srgFile(reader: Reader): string | undefined {
  const isSrg = (name: string): boolean => /^disa-os-srg-v\d+r\d+\.xml$/.test(name);
  return reader.layers
    .flatMap(({ references }) => inNaturalOrder(filesIn(reader, references, isSrg), String))
    .at(-1);
}
