import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { count } from "../../base/diagnostics/format.ts";
import type { ExportOptions, ExportResult } from "../../delivery/kubernetes/export.ts";
import { ruleLines } from "../export-summary.ts";
import { type Invocation, invoke, withExamples } from "../invocation.ts";

interface Flags extends Pick<
  ExportOptions,
  "product" | "profile" | "enforce" | "target" | "skip" | "keep" | "results"
> {
  readonly out?: string;
  readonly role?: string[];
  readonly ocpVersion?: string;
  readonly k8sVersion?: string;
  readonly passing?: string[];
  readonly fact?: string[];
}

export function addExportCommands(program: Command): void {
  const group = program.command("export").description("turn a profile's fixes into input for other tools");
  withExamples(group, "content export kubernetes --help");
  const command = group
    .command("kubernetes")
    .description("write manifests that keep a profile's Kubernetes fixes in place")
    .requiredOption("-p, --product <id>", "the product")
    .requiredOption("--profile <id>", "the profile")
    .addOption(
      new Option("--enforce <operator>", "what keeps the fixes in place")
        .choices(["espejote", "resource-locker"])
        .makeOptionMandatory(),
    )
    .option("-t, --target <id>", "add the parameters of a target")
    .option("-o, --out <dir>", "the output folder (default: build/kubernetes/PRODUCT-PROFILE)")
    .option("--role <name...>", "the pools of nodes (default: master worker)")
    .option("--ocp-version <version>", "the cluster's OpenShift version")
    .option("--k8s-version <version>", "the cluster's Kubernetes version")
    .option("--results <file...>", "scans of the cluster (ARF or XCCDF); rules that pass are left out")
    .option("--passing <rule...>", "rules that the cluster passes, whose fixes are left out")
    .option("--skip <rule...>", "other rules whose fixes are left out")
    .option("--keep <rule...>", "rules whose fixes are exported even if they pass")
    .option("--fact <name...>", "platform facts that hold; !NAME for one that does not")
    .action((flags: Flags) => invoke(command, (invocation) => runExport(invocation, flags)));
  withExamples(
    command,
    "content export kubernetes --product ocp4 --profile cis --enforce espejote --results arf.xml",
    "content export kubernetes -p rhcos4 --profile moderate --enforce espejote --ocp-version 4.16",
  );
}

async function runExport({ terminal, workspace, python }: Invocation, flags: Flags): Promise<boolean> {
  const { exportKubernetes } = await import("../../delivery/kubernetes/export.ts");
  const { root, out: buildDir } = workspace();
  const { role = ["master", "worker"], passing = [], fact: facts = [], ocpVersion, k8sVersion } = flags;
  const out = resolve(flags.out ?? `${buildDir}/kubernetes/${flags.product}-${flags.profile}`);
  const cluster = { roles: role, passing, facts, ocpVersion, k8sVersion };
  const results = flags.results?.map((file) => resolve(file));
  const result = await exportKubernetes({ ...flags, root, buildDir, out, cluster, results, python });
  terminal.diagnostics(result.diagnostics);
  terminal.result({ ok: true, out, ...result }, () => summaryOf(result, out));
  return true;
}

function summaryOf(result: ExportResult, out: string): string[] {
  const { exported, skipped, upgrades, objects } = result;
  return [
    ...ruleLines(result),
    ...upgrades.map(({ step, assumed: open }) => `upgrade step ${step}${open ? `: assumed ${open}` : ""}`),
    `${count(exported.length, "rule")} exported as ${count(objects, "object")}, ${skipped.length} skipped -> ${out}`,
  ];
}
