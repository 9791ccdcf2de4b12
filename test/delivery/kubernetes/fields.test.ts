import { expect, test } from "vitest";
import { apiServer, configMap, daemonSet, file, forNodes, resultOf, run, treeOf } from "./fixture.ts";

const AUDIT = apiServer("{audit: {profile: Default}}");

test("a fix with a wrong field is skipped with its place, and the others stay", () => {
  const wrong = {
    case: [
      apiServer("{tlsSecurityProfile: {Custom: {} } }"),
      'spec.tlsSecurityProfile.Custom of APIServer is not a field; did you mean "custom"?',
    ],
    choice: [
      apiServer("{encryption: {type: AESGCM}}"),
      'spec.encryption.type of APIServer cannot be "AESGCM"; did you mean "aesgcm"?',
    ],
    kubelet: [
      forNodes("KubeletConfig", "kubeletConfig: {eventRecordQPS: many}"),
      "spec.kubeletConfig.eventRecordQPS of KubeletConfig must be a whole number",
    ],
    label: [apiServer("{}", "labels: {a: 1}"), "metadata.labels.a of APIServer must be text"],
    number: [configMap("{port: 80}"), "data.port of ConfigMap must be text"],
    pool: [forNodes("MachineConfig", "reboot: true"), "spec.reboot of MachineConfig is not a known field"],
    second: [
      `${configMap("{a: b}")}---\n${apiServer("{audit: []}")}`,
      "spec.audit of APIServer must be a mapping",
    ],
  };
  const fixes = Object.fromEntries(Object.entries(wrong).map(([id, [fix]]) => [id, fix]));
  expect(resultOf(treeOf({ ...fixes, audit: AUDIT, good: file("data:,1") }))).toMatchObject({
    exported: ["audit", "good"],
    objects: 3,
    skipped: Object.entries(wrong).map(([rule, [, reason]]) => ({ rule, reason })),
  });
});

test("a field that a newer cluster may have is applied on its own, with a warning", () => {
  const known = { audit: AUDIT, encrypt: apiServer("{encryption: {type: aesgcm}}") };
  const { of, stderr } = run(treeOf({ a_new: apiServer("{quantumSafety: true}"), ...known }));
  expect(stderr).toContain(
    'the fix of "a_new" may be refused: spec.quantumSafety of APIServer is not a known field',
  );
  const nameFor = (resources, rules) =>
    resources.find(({ metadata }) => metadata.annotations["content/rules"] === rules).metadata.name;
  expect(of("ManagedResource")).toHaveLength(2);
  expect(nameFor(of("ManagedResource"), "audit,encrypt")).toBe(
    nameFor(run(treeOf(known)).of("ManagedResource"), "audit,encrypt"),
  );
});

test("fixes of a kind with no table go apart, unless they share a mapping that is applied whole", () => {
  const root = treeOf({
    a: daemonSet("{nodeSelector: {a: b}}"),
    b: daemonSet("{hostPID: false}"),
    c: daemonSet("{nodeSelector: {c: d}}"),
  });
  const { targets, stderr, stdout } = run(root);
  expect(targets().map(({ spec }) => spec.template.spec)).toEqual(
    expect.arrayContaining([{ nodeSelector: { a: "b", c: "d" } }, { hostPID: false }]),
  );
  expect([stderr, stdout]).toEqual(["", expect.stringContaining("3 rules exported as 1 object")]);
});
