// Runs the scenarios of rules under the real scanner, as `content test` does.
//
// A scenario is a script that puts a system into a state, and whose name gives the verdict to expect.
// 1. plan.ts finds the scenarios (discover.ts), and builds a benchmark of one rule for each.
// 2. execute.ts gives each a throwaway root (sandbox.ts). That is an overlay file system, whose read-only "lower
//    directories" are a base system (base-root.ts) and the packages that the scenario asks for (package-overlays.ts).
//    They are made once and cached (store.ts). All that the scenario changes goes to the "upper directory".
// 3. stages.ts runs the script, scans, fixes, scans again, and checks that a second fix changes nothing. After each
//    scan the rule's probe, if it has one, asks the configured software whether the verdict is true (probe.ts).
import { setMaxListeners } from "node:events";
import { type Diagnostic, UsageError } from "../base/diagnostics/diagnostic.ts";
import { resolveProduct } from "../compiler/resolve/product.ts";
import type { Product } from "../model/content.ts";
import type { PlacedRule } from "../model/resolved.ts";
import { withTree } from "../tree/tree.ts";
import { givenRoot, suiteOf, type RootSetupOptions } from "./base-root.ts";
import { execute, type RunOptions } from "./execute.ts";
import { requireSandbox } from "./host.ts";
import { debianLowerDirs, givenLowerDirs, type LowerDirsFor } from "./package-overlays.ts";
import { planScenarios, type PlannedScenario, type PlanOptions } from "./plan.ts";
import type { ScenarioResult, TestReport } from "./scenario.ts";
import { selectRules } from "./select.ts";

export interface TestOptions extends PlanOptions, RunOptions, RootSetupOptions {
  readonly root: string;
  readonly product: string;
  /** Ids or globs. Without any, every rule of the product is tested. */
  readonly rules: readonly string[];
  readonly rootfs?: string;
  readonly jobs: number;
  readonly python?: boolean;
  /** Called before any scenario runs. */
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
  readonly onResult: (result: ScenarioResult, done: number, total: number) => void;
}

interface TestPlan {
  readonly product: Product;
  readonly rules: readonly PlacedRule[];
  readonly planned: readonly PlannedScenario[];
  readonly warnings: readonly Diagnostic[];
}

/** Whether it returns or throws, no root is left running. */
export async function runScenarios(options: TestOptions): Promise<TestReport> {
  const plan = await planFor(options);
  if (plan.planned.length === 0)
    throw new UsageError("there is no scenario to run", [
      "a scenario is a file such as tests/NAME.pass.sh or tests/NAME.fail.sh, in a rule's or a template's folder",
    ]);
  return reportOf(await runPlan(plan, options), untestedIn(plan, options), plan.warnings);
}

/** Tests the given rules of each product in turn. To have no scenario is no mistake here. */
export async function runForProducts(
  settings: Omit<TestOptions, "product" | "rules">,
  rulesByProduct: ReadonlyMap<string, readonly string[]>,
): Promise<TestReport> {
  const scenarios: ScenarioResult[] = [];
  const untested = new Set<string>();
  const warnings: Diagnostic[] = [];
  for (const [product, rules] of rulesByProduct) {
    const options = { ...settings, product, rules };
    const plan = await planFor(options);
    const planned = plan.planned.map(({ identity, work }) => ({ identity: { product, ...identity }, work }));
    if (planned.length > 0) scenarios.push(...(await runPlan({ ...plan, planned }, options)));
    for (const id of untestedIn(plan, options)) untested.add(id);
    warnings.push(...plan.warnings);
  }
  return reportOf(scenarios, [...untested], warnings);
}

function planFor(options: TestOptions): Promise<TestPlan> {
  return withTree(options.root, { python: options.python }, async (tree) => {
    const resolution = await resolveProduct(tree, options.product);
    const rules = selectRules(resolution, options.rules);
    const { planned, warnings } = await planScenarios(resolution, rules, options);
    if (warnings.length > 0) options.onWarnings?.(warnings);
    return { product: resolution.sources.product, rules, planned, warnings };
  });
}

async function runPlan({ product, planned }: TestPlan, options: TestOptions): Promise<ScenarioResult[]> {
  requireSandbox();

  const stop = new AbortController();
  const settings = { ...options, signal: AbortSignal.any([options.signal, stop.signal]) };
  setMaxListeners(0, settings.signal);
  const lowerDirsFor: LowerDirsFor =
    options.rootfs === undefined
      ? await debianLowerDirs(suiteOf(product), settings)
      : givenLowerDirs(givenRoot(options.rootfs), settings);

  const scenarios: ScenarioResult[] = [];
  const queue = planned.entries();
  let done = 0;
  const worker = async (): Promise<void> => {
    for (const [index, { identity, work }] of queue) {
      settings.signal.throwIfAborted();
      const outcome =
        "status" in work ? { ...work, seconds: 0 } : await execute(identity, work, lowerDirsFor, settings);
      scenarios[index] = { ...identity, ...outcome };
      options.onResult(scenarios[index], ++done, planned.length);
    }
  };
  const workers = Math.min(options.jobs, planned.length);
  await Promise.all(
    Array.from({ length: workers }, () => worker().catch((cause: unknown) => stop.abort(cause))),
  );
  settings.signal.throwIfAborted();
  return scenarios;
}

function untestedIn({ rules, planned }: TestPlan, { scenarios }: TestOptions): string[] {
  const tested = new Set(planned.map(({ identity }) => identity.rule));
  return scenarios ? [] : rules.flatMap(({ id }) => (tested.has(id) ? [] : id));
}

function reportOf(
  scenarios: readonly ScenarioResult[],
  untested: readonly string[],
  warnings: readonly Diagnostic[],
): TestReport {
  const total = (wanted: string): number => scenarios.filter(({ status }) => status === wanted).length;
  return {
    passed: total("passed"),
    failed: total("failed"),
    skipped: total("skipped"),
    scenarios,
    untested,
    warnings,
  };
}
