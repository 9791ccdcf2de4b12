import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { alertObjects } from "../../../src/delivery/kubernetes/alerts.ts";
import { extensionsOf } from "../../../src/delivery/kubernetes/extensions/extensions.ts";
import { describeWith } from "../../support/tools.ts";
import { scratch, writeFiles } from "../../support/tree.ts";

const nowhere = () => undefined;

const FAILING = "ComplianceEnforcementFailing";
const NOT_READY = "ComplianceEnforcementNotReady";
const objectsOf = (enforcer, alerts = {}) =>
  alertObjects(
    enforcer,
    { name: "ours" },
    ["home", "web"],
    extensionsOf({ kubernetes: { alerts } }, nowhere).alerts,
    nowhere,
  );

test("settings change, disable and add alerts", () => {
  const [{ spec }] = objectsOf("espejote", {
    [FAILING]: { enabled: false },
    [NOT_READY]: { rule: { for: "1h", labels: { team: 7 } } },
    Own: { rule: { expr: "up == 0" } },
  });
  expect(spec.groups[0].rules).toMatchObject([
    { alert: NOT_READY, for: "1h", labels: { severity: "warning", team: "7" } },
    { alert: "Own", expr: "up == 0" },
  ]);
  expect(objectsOf("resource-locker", { [FAILING]: { enabled: false }, [NOT_READY]: {} })).toEqual([]);
  expect(() => objectsOf("espejote", { Typo: { enabled: false } })).toThrow(
    "kubernetes:alerts:Typo: is not a default alert",
  );
});

describeWith(["promtool"], "under promtool", () => {
  const errors = (name, namespace = "web") =>
    `espejote_reconcile_errors_total{exported_namespace="${namespace}",managedresource="${name}"}`;
  const ready = (name, namespace = "web") =>
    `espejote_managedresource_status_ready{exported_namespace="${namespace}",managedresource="${name}"}`;
  const controller = (name) => `controller_runtime_reconcile_errors_total{controller="${name}"}`;
  const [slowRetries, once] = ["0x16 1x16 2x16 3x16", "0x9 1x60"];

  test.each([
    [
      "espejote",
      {
        [errors("bad")]: slowRetries,
        [errors("once")]: once,
        [errors("bad", "other")]: "0+1x70",
        [ready("stuck")]: "0x70",
        [ready("fine")]: "1x70",
        [ready("stuck", "other")]: "0x70",
      },
      [
        `{alertname="${FAILING}",managedresource="bad"}`,
        `{alertname="${NOT_READY}",managedresource="stuck"}`,
      ],
    ],
    [
      "resource-locker",
      {
        [controller("patch-reconciler_bad")]: slowRetries,
        [controller("patch-reconciler_once")]: once,
        [controller("other")]: "0+1x70",
      },
      [`{alertname="${FAILING}",controller="patch-reconciler_bad"}`],
    ],
  ])(
    "the alerts for %s are valid, and fire only for a lasting failure of ours",
    (enforcer, series, firing) => {
      const expr =
        'count by (alertname, managedresource, controller) (count_over_time(ALERTS{alertstate="firing"}[1h]))';
      const cwd = writeFiles(scratch(), {
        "rules.yml": JSON.stringify(objectsOf(enforcer)[0].spec),
        "test.yml": JSON.stringify({
          rule_files: ["rules.yml"],
          tests: [
            {
              interval: "1m",
              input_series: Object.entries(series).map(([series, values]) => ({ series, values })),
              promql_expr_test: [
                { expr, eval_time: "60m", exp_samples: firing.map((labels) => ({ labels, value: 1 })) },
              ],
            },
          ],
        }),
      });
      for (const args of [
        ["check", "rules", "rules.yml"],
        ["test", "rules", "test.yml"],
      ]) {
        const { status, stdout, stderr } = spawnSync("promtool", args, { cwd, encoding: "utf8" });
        expect(status, stdout + stderr).toBe(0);
      }
    },
  );
});
