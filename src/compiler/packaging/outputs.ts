import type { OutputKind } from "../../model/output-kinds.ts";
import { ofKind, type Output, type OutputFile } from "../emit/output-file.ts";
import type { CompiledProduct } from "./compiled-product.ts";

type Packager = (product: CompiledProduct) => OutputFile[] | Promise<OutputFile[]>;

/** Each is loaded when its kind is wanted, so that a plain build pays for none. */
const PACKAGERS: Partial<Record<OutputKind, () => Promise<Packager>>> = {
  cel: async () => (await import("./cel-content.ts")).celContent,
  derivatives: async () => (await import("./derivatives/outputs.ts")).derivativeOutputs,
  kickstarts: async () => (await import("./kickstarts.ts")).kickstarts,
  manifest: async () => (await import("./manifest.ts")).manifestOutputs,
  roles: async () => (await import("./roles.ts")).emitRoles,
  "rule-playbooks": async () => (await import("./rule-playbooks.ts")).emitRulePlaybooks,
  tables: async () => (await import("./tables/tables.ts")).packageTables,
  tailoring: async () => (await import("./tailoring.ts")).packageTailoring,
  "thin-streams": async () => (await import("./thin-streams.ts")).thinStreams,
};

/** The wanted files that need more than the benchmark. Mistakes are reported to the resolution's session. */
export async function packagedOutputsOf(product: CompiledProduct): Promise<Output[]> {
  const byKind: Output[][] = [];
  for (const kind of product.kinds) {
    const packager = await PACKAGERS[kind]?.();
    if (packager) byKind.push(ofKind(kind, await packager(product)));
  }
  return byKind.flat();
}
