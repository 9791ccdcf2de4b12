import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resolveProduct } from "../../src/compiler/resolve/product.ts";
import { rulesIn, sourceIdOf } from "../../src/model/resolved.ts";
import { runScenarios } from "../../src/testing/run.ts";
import { withTree } from "../../src/tree/tree.ts";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { PROCESS_LIMIT_MS, TEST_LIMIT_MS } from "../support/time-limits.ts";
import { describeWith } from "../support/tools.ts";
import { ROOT } from "./fixture.ts";

/** Each test here runs hundreds of processes. */
const LONG = 3 * TEST_LIMIT_MS;
const rules = rulesIn(await withTree(ROOT, {}, (tree) => resolveProduct(tree, "debian12")));

const sourceOf = (id) => sourceIdOf(rules.find((rule) => rule.id === id));

/** The scenarios that ran. It expects them all to pass. */
async function run(options) {
  const { scenarios } = await runScenarios({
    ...{ root: ROOT, product: "debian12", rules: [], jobs: availableParallelism() },
    timeout: PROCESS_LIMIT_MS / 1000,
    ...{ signal: new AbortController().signal, notice: () => {}, onResult: () => {} },
    ...options,
  });
  expect(scenarios.filter(({ status }) => status === "failed")).toEqual([]);
  return scenarios.filter(({ status }) => status === "passed");
}

describeWith([...DEBIAN_TOOLS], "the starter content's scenarios", () => {
  test(
    "every rule passes a right system, and fails and then mends a wrong one with Bash",
    async () => {
      const passed = await run({ remediateUsing: "bash" });
      const ids = new Set(rules.map(sourceIdOf));
      const lacking = (kind) =>
        [...ids].filter(
          (id) => !passed.some(({ rule, name }) => sourceOf(rule) === id && name.endsWith(kind)),
        );
      expect(ids.size).toBeGreaterThanOrEqual(80);
      expect({ pass: lacking(".pass.sh"), fail: lacking(".fail.sh") }).toEqual({ pass: [], fail: [] });
    },
    LONG,
  );

  test(
    "every template mends a wrong system with Ansible",
    async () => {
      const templates = readdirSync(join(ROOT, "content/templates")).filter(
        (name) => !name.startsWith("platform_"),
      );
      const uses = (rule, name) =>
        [rule, ...(rule.family?.live.map((variant) => variant.rule) ?? [])].some(
          ({ template }) => template?.name === name,
        );
      const fewestScenarios = rules.toSorted(
        (a, b) => readdirSync(join(ROOT, a.dir)).length - readdirSync(join(ROOT, b.dir)).length,
      );
      const samples = templates.map(
        (name) => fewestScenarios.find((rule) => !rule.variant && uses(rule, name)).id,
      );
      const passed = await run({ remediateUsing: "ansible", rules: samples, scenarios: ["*.fail.sh"] });
      expect(new Set(passed.map(({ rule }) => rule))).toEqual(new Set(samples));
    },
    LONG,
  );
});
