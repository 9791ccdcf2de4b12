// The STIG delta tailoring is for those who scan with DISA's own SCAP content, and want the rest of the STIG checked too.
import type { Benchmark, BuiltProfile } from "../../model/benchmark.ts";
import { xccdfId } from "../../model/ids.ts";
import { declarations, xccdfElement } from "../../model/namespaces.ts";
import { rulesIn } from "../../model/resolved.ts";
import type { XmlElement } from "../../syntax/xml/nodes.ts";
import { writeIndented, XML_DECLARATION } from "../../syntax/xml/write.ts";
import { pathIn } from "../../tree/files.ts";
import { layerOf } from "../../tree/layers.ts";
import type { Reader } from "../../tree/reader.ts";
import type { OutputFile } from "../emit/output-file.ts";
import { textElement } from "../emit/xccdf-item.ts";
import { stigFile } from "../load/stig.ts";
import type { CompiledProduct } from "./compiled-product.ts";
import { automatedIdsUnit, STIG_PROFILE } from "./disa.ts";

/** A product has one if it has the STIG profile, and DISA's SCAP content is among its references. */
export async function packageTailoring({
  resolution,
  benchmark,
  time,
}: CompiledProduct): Promise<OutputFile[]> {
  const { session } = resolution;
  const { id, lineage } = benchmark.product;
  const profile = benchmark.profiles.find((candidate) => candidate.id === STIG_PROFILE);
  const file = profile && stigFile(session, "scap");
  if (!file || !buildFilesAllow(session, file, lineage)) return [];
  const automated = await session.run(automatedIdsUnit, file);
  if (!automated) return [];

  const { xml } = writeIndented(tailoringElement(benchmark, profile, new Set(automated), time));
  const path = `${id}/tailoring/${id}_${profile.id}_delta_tailoring.xml`;
  return [{ path, chunks: [XML_DECLARATION, xml, "\n"] }];
}

/**
 * Upstream keeps DISA's content for more products than it makes tailorings for, and a file that a package does not
 * expect fails its build. So the condition in the CMake files of the layer that has DISA's file is obeyed.
 */
function buildFilesAllow(reader: Reader, disaFile: string, lineage: readonly string[]): boolean {
  const { root } = layerOf(reader.layers, disaFile) ?? reader.layout;
  const macros = reader.text(pathIn(root, "cmake/SSGCommon.cmake")) ?? "";
  const names = /\bMATCHES "([\w|]+)"\s*\)\s*ssg_build_disa_delta\(/.exec(macros)?.[1]?.split("|");
  return names?.some((name) => lineage.some((id) => id.includes(name))) ?? true;
}

/** It keeps those of the profile's rules that have a STIG id which DISA does not check. */
function tailoringElement(
  benchmark: Benchmark,
  profile: BuiltProfile,
  automated: ReadonlySet<string>,
  time: Date,
): XmlElement {
  const { product } = benchmark;
  const dropped = rulesIn(benchmark)
    .filter(
      ({ id, references: { stigid = [] } }) =>
        profile.rules.has(id) && stigid.every((stigId) => automated.has(stigId)),
    )
    .map(({ id }) => xccdfId(product, "rule", id));
  const parent = xccdfId(product, "profile", profile.id);
  return xccdfElement(
    "Tailoring",
    { ...declarations("xccdf-1.2", "html"), id: "xccdf_content-disa-delta_tailoring_default" },
    xccdfElement("version", { time: `${time.toISOString().slice(0, 19)}+00:00` }, "1"),
    xccdfElement(
      "Profile",
      { id: `${parent}_delta_tailoring`, extends: parent },
      textElement("title", profile.prose.title, { override: "true" }),
      textElement("description", profile.prose.description, { override: "true" }),
      dropped.sort().map((idref) => xccdfElement("select", { idref, selected: "false" })),
    ),
  );
}
