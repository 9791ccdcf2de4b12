import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { count } from "../../base/diagnostics/format.ts";
import type { ExportOptions } from "../../delivery/kubernetes/export.ts";
import { type Invocation, invoke, withExamples } from "../invocation.ts";

interface Flags extends Pick<ExportOptions, "product" | "profile" | "enforce" | "target" | "skip"> {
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
    .option("--role <name...>", "the pools of nodes (default: master worker)", addRole)
    .option("--ocp-version <version>", "the cluster's OpenShift version", fullVersion)
    .option("--k8s-version <version>", "the cluster's Kubernetes version", fullVersion)
    .option("--passing <rule...>", "rules that the cluster passes, whose fixes are left out")
    .option("--skip <rule...>", "other rules whose fixes are left out")
    .option("--fact <name...>", "platform facts that hold; !NAME for one that does not")
    .action((flags: Flags) => invoke(command, (invocation) => runExport(invocation, flags)));
  withExamples(
    command,
    "content export kubernetes --product ocp4 --profile cis --enforce espejote",
    "content export kubernetes -p rhcos4 --profile moderate --enforce espejote --ocp-version 4.16",
  );
}

async function runExport({ terminal, workspace, python }: Invocation, flags: Flags): Promise<boolean> {
  const { exportKubernetes } = await import("../../delivery/kubernetes/export.ts");
  const { root, out: buildDir } = workspace();
  const { role = ["master", "worker"], passing = [], fact: facts = [], ocpVersion, k8sVersion } = flags;
  const out = resolve(flags.out ?? `${buildDir}/kubernetes/${flags.product}-${flags.profile}`);
  const cluster = { roles: [...new Set(role)], passing, facts, ocpVersion, k8sVersion };
  const result = await exportKubernetes({ ...flags, root, buildDir, out, cluster, python });
  const { exported, skipped, objects } = result;
  terminal.diagnostics(result.diagnostics);
  terminal.result({ ok: true, out, ...result }, () => [
    ...skipped.map(({ rule, reason }) => `skipped ${rule}: ${reason}`),
    `${count(exported.length, "rule")} exported as ${count(objects, "object")}, ${skipped.length} skipped -> ${out}`,
  ]);
  return true;
}

function addRole(name: string, earlier: readonly string[] = []): string[] {
  if (!/^[a-z\d]([a-z\d.-]{0,61}[a-z\d])?$/.test(name))
    throw new InvalidArgumentError(
      "It must be the name of a pool, such as worker. Put spaces between several.",
    );
  return [...earlier, name];
}

function fullVersion(text: string): string {
  if (!/^(0|[1-9]\d*)(\.(0|[1-9]\d*)){1,2}$/.test(text))
    throw new InvalidArgumentError("It must look like 4.16 or 4.16.2.");
  return text.split(".").length === 2 ? `${text}.0` : text;
}
