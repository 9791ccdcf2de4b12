import { isFields } from "../base/data.ts";
import { ContentError, type Diagnostic, hasErrors } from "../base/diagnostics/diagnostic.ts";
import { formatDiagnostic } from "../base/diagnostics/format.ts";
import { didYouMean } from "../base/diagnostics/suggest.ts";
import { coversProduct } from "../compiler/load/product-names.ts";
import { platformCondition, renderPlatformTests } from "../compiler/render/applicability.ts";
import { renderBenchmark } from "../compiler/render/benchmark.ts";
import { dataTest } from "../compiler/render/headers/data-spans.ts";
import type { Resolution } from "../compiler/resolve/product.ts";
import { formatExpression } from "../model/applicability/expression.ts";
import type { Benchmark } from "../model/benchmark.ts";
import { shortId } from "../model/ids.ts";
import {
  rulesIn,
  valueUnder,
  type LiveVariant,
  type PlacedRule,
  type Platform,
  type ResolvedProfile,
} from "../model/resolved.ts";
import { scenarioReader, sharedFolder, testFolder, type TestFolder } from "./discover.ts";
import { mistakesIn } from "./mistakes.ts";
import {
  expectationOf,
  parseHeader,
  PROBE_FILE,
  SCENARIO_HEADERS,
  type Outcome,
  type Remediation,
  type ScenarioHeader,
  type ScenarioIdentity,
} from "./scenario.ts";
import { matches } from "./select.ts";
import { enginesOf, withScenarioSettings } from "./stream.ts";

/** Everything that is needed to run one scenario. */
export interface ScenarioJob {
  readonly benchmark: Benchmark;
  readonly folder: TestFolder;
  readonly shared: TestFolder;
  readonly packages: readonly string[];
  /** Absent if the scenario ends with the first scan. */
  readonly remediation?: Remediation;
  /** True if the fix is expected to fail, and to change nothing. */
  readonly declines: boolean;
  /** Absent if no probe is to run. `excuses` are the words of the `# probe` header. */
  readonly probe?: { readonly excuses: readonly string[] };
  /** Platforms that together make the rule apply. */
  readonly platforms: readonly Platform[];
  readonly variant?: {
    /** The variant's platform expression, for messages. */
    readonly platform: string;
    /** A Bash command that succeeds where the variant applies. */
    readonly condition: string;
    readonly merged: boolean;
  };
}

/** A scenario has either a job, or an outcome that is known without running it. */
export interface PlannedScenario {
  readonly identity: ScenarioIdentity;
  readonly work: ScenarioJob | Outcome;
}

export interface PlanOptions {
  readonly remediateUsing: Remediation;
  /** Globs for the names of the scenarios to run. */
  readonly scenarios?: readonly string[];
}

const skip = (reason: string): Outcome => ({ status: "skipped", stage: "prepare", reason });
const fail = (reason: string, output?: string): Outcome => ({
  status: "failed",
  stage: "prepare",
  reason,
  output,
});

export async function planScenarios(
  resolution: Resolution,
  rules: readonly PlacedRule[],
  { remediateUsing, scenarios: globs = ["*"] }: PlanOptions,
): Promise<{ planned: PlannedScenario[]; warnings: Diagnostic[] }> {
  const reader = scenarioReader(resolution);
  const shared = sharedFolder(reader);
  const facts = await renderPlatformTests(resolution);
  const planned: PlannedScenario[] = [];
  const warnings = new Map<string, Diagnostic>();
  for (const rule of rules) {
    let oneRuleBenchmark: Benchmark | undefined;
    for (const variant of rule.variant ? [rule.variant] : (rule.family?.live ?? [undefined])) {
      const folder = await testFolder(resolution, reader, rule, variant);
      // The rules of one template meet the same mistakes.
      for (const found of mistakesIn(reader, folder)) warnings.set(JSON.stringify(found), found);
      const variantPlatform = variant && {
        platform: formatExpression(variant.platform.expression),
        condition: platformCondition(variant.platform, "bash", facts),
        merged: !rule.variant,
      };
      for (const [name, { file, text }] of [...folder].sort(([a], [b]) => (a < b ? -1 : 1))) {
        const expected = expectationOf(name);
        if (!expected || !globs.some((glob) => matches(glob, name))) continue;
        const add = (work: ScenarioJob | Outcome, profile?: string): void => {
          planned.push({
            identity: { rule: rule.id, variant: variant?.name, name, file, profile, expected },
            work,
          });
        };
        if (typeof text !== "string") {
          add(unrenderable(file, text));
          continue;
        }
        const header = parseHeader(text, dataTest({ file, text }));
        if (header.platform.length > 0 && !coversProduct(reader, header.platform)) {
          add(skip(`it is for other products: ${header.platform.join(", ")}`));
          continue;
        }
        oneRuleBenchmark ??= await renderBenchmark(resolution, { sce: true, rule: rule.id });
        const probe = header.probe.includes("none") ? undefined : folder.get(PROBE_FILE);
        if (probe && typeof probe.text !== "string") {
          add(unrenderable(probe.file, probe.text));
          continue;
        }
        const probePackages = typeof probe?.text === "string" ? parseHeader(probe.text).packages : [];
        const languages = header.remediation.filter((word) => word !== "declined");
        const runsFix = ["fail", "error"].includes(expected) && allows(languages, "all", remediateUsing);
        const remediation = runsFix ? remediateUsing : undefined;
        const job = {
          folder,
          shared,
          remediation,
          variant: variantPlatform,
          platforms: platformsOf(rule, variant),
          declines: header.remediation.includes("declined"),
          probe: probe && { excuses: header.probe },
          packages: packagesOf(resolution, [...header.packages, ...probePackages]),
        };
        const profiles = profilesOf(resolution, rule, header);
        if (profiles.length === 0)
          add(skip(`none of its profiles selects the rule: ${header.profiles.join(", ")}`));
        for (const profile of profiles) {
          const benchmark = benchmarkFor(resolution, oneRuleBenchmark, header, profile);
          add("status" in benchmark ? benchmark : { ...job, benchmark }, profile?.id);
        }
      }
    }
  }
  const diagnostics = [...resolution.session.diagnostics, ...reader.diagnostics];
  if (hasErrors(diagnostics)) throw new ContentError(...diagnostics);
  return { planned, warnings: [...warnings.values()] };
}

export function unrenderable(file: string, { diagnostics }: ContentError): Outcome {
  return fail(`${file} does not render`, diagnostics.map((found) => formatDiagnostic(found)).join("\n"));
}

/** Whether a list in a scenario's header admits the name. An empty list admits every name. */
function allows(listed: readonly string[], wildcard: string, name: string): boolean {
  return listed.length === 0 || listed.includes(wildcard) || listed.includes(name);
}

/** The platforms of one group or rule are alternatives, so the first of each will do. */
function platformsOf({ inherited, applicability }: PlacedRule, variant?: LiveVariant): Platform[] {
  const levels = [...inherited, applicability, variant ? [variant.platform] : []];
  return levels.flatMap((alternatives) => alternatives.slice(0, 1));
}

function packagesOf({ sources }: Resolution, packages: readonly string[]): string[] {
  const overrides = sources.product.properties.platform_package_overrides ?? null;
  return packages.map((name) => {
    const own = isFields(overrides) ? overrides[name] : undefined;
    return typeof own === "string" && own ? own : name;
  });
}

/**
 * The profiles under which a scenario runs, once each. `undefined` stands for no profile: variables keep their
 * defaults.
 */
function profilesOf(
  resolution: Resolution,
  rule: PlacedRule,
  header: ScenarioHeader,
): (ResolvedProfile | undefined)[] {
  if (header.profiles.length === 0) return [undefined];
  const names = header.profiles.map((name) => shortId("profile", name));
  return [
    ...(names.includes("(all)") ? [undefined] : []),
    ...resolution.profiles.filter(({ id, rules }) => rules.has(rule.id) && allows(names, "ALL", id)),
  ];
}

/** The benchmark to scan with, or the outcome if the header asks for something that the rule does not have. */
function benchmarkFor(
  { sources }: Resolution,
  oneRuleBenchmark: Benchmark,
  header: ScenarioHeader,
  profile?: ResolvedProfile,
): Benchmark | Outcome {
  const unknown =
    header.check.find((name) => !SCENARIO_HEADERS.check.includes(name)) ??
    header.remediation.find((name) => !SCENARIO_HEADERS.remediation.includes(name));
  if (unknown) return fail(`its header names "${unknown}", which is no kind of check or remediation`);
  const excuse = header.probe.find((name) => !SCENARIO_HEADERS.probe.includes(name));
  if (excuse) return fail(`"# probe" takes ${SCENARIO_HEADERS.probe.join(", ")}, not "${excuse}"`);
  const engines = rulesIn(oneRuleBenchmark).flatMap(enginesOf);
  const engine = engines.find((each) => allows(header.check, "any", each));
  if (!engine)
    return skip(`the rule has no ${engines.length > 0 ? header.check.join(" or ") : "automated"} check`);

  const variables = sources.variables.byId;
  const values = new Map<string, string>();
  for (const assignment of header.variables) {
    const [, id = "", value = ""] = /^([^=]*?)\s*=(.*)$/.exec(assignment) ?? [];
    if (!id) return fail(`"# variables" needs name=value, not "${assignment}"`);
    const variable = variables.get(id);
    if (!variable) return fail([`no variable "${id}"`, ...didYouMean(id, variables.keys())].join("; "));
    // For a numeric variable, a value that is not a number names one of its options.
    const isOption = variable.type === "number" && Number.isNaN(Number(value));
    const option = isOption ? variable.options.findLast(({ selector }) => selector === value) : undefined;
    values.set(id, option?.value ?? value);
  }
  for (const [id, variable] of variables) {
    if (profile?.variables.has(id)) values.set(id, valueUnder(profile, variable));
  }
  return withScenarioSettings(oneRuleBenchmark, values, engine);
}
