import { expect, test } from "vitest";
import { parse } from "yaml";
import { ignitionConfig } from "../../../src/delivery/kubernetes/fields/ignition.ts";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { file, forNodes, ignition, resultOf, run, treeOf } from "./fixture.ts";

const ROLE = "machineconfiguration.openshift.io/role";
const unit = (fields, version?) => ignition(`systemd: {units: [{name: a.service, ${fields} }]}`, version);

describeWith(["ignition"], "ignition-validate", () => {
  const validate = (config) =>
    runSync("ignition-validate", "ignition-validate", ["-"], { input: JSON.stringify(config) });

  test("accepts the one MachineConfig that holds all the fixes of a pool", () => {
    const root = treeOf({
      a: file("data:,{{ level%20%7B%7B.var_level%7D%7D%0A }}"),
      b: file("data:;base64,bGV2ZWwgQWxsUmVxdWVzdEJvZGllcwo="),
      c: `${file("data:,other", "/etc/c")}metadata: {name: 99-own-name}\n`,
      d: unit("enabled: true, dropins: [{name: d.conf, contents: ''}]", "3.2.0"),
      e: unit("dropins: [{name: e.conf, contents: ''}]"),
      f: forNodes("MachineConfig", "{kernelArguments: [size=1G, pages=4], extensions: [usbguard]}"),
      g: forNodes("MachineConfig", "{kernelArguments: [size=2M, pages=4], extensions: [usbguard, kerberos]}"),
      h: forNodes("MachineConfig", "kernelArguments: [size=1G, pages=4]"),
    });
    const configs = run(root).targets();
    expect(configs.map(({ metadata }) => metadata.labels[ROLE])).toEqual(["master", "worker"]);
    const written = { mode: 0o600, overwrite: true };
    const dropins = ["d.conf", "e.conf"].map((name) => ({ name, contents: "" }));
    for (const { spec } of configs) {
      expect(spec).toEqual({
        config: {
          ignition: { version: "3.2.0" },
          storage: {
            files: [
              { path: "/etc/a", ...written, contents: { source: "data:,level%20AllRequestBodies%0A" } },
              { path: "/etc/c", ...written, contents: { source: "data:,other" } },
            ],
          },
          systemd: { units: [{ name: "a.service", enabled: true, dropins }] },
        },
        kernelArguments: ["size=1G", "pages=4", "size=2M", "pages=4"],
        extensions: ["usbguard", "kerberos"],
      });
      expect(validate(spec.config)).toEqual({ status: 0, stdout: "", stderr: "" });
    }
  });

  const source = (url) => `storage: {files: [{path: /a, contents: {source: ${JSON.stringify(url)}}}]}`;
  const printable = Array.from({ length: 95 }, (_, code) => String.fromCharCode(32 + code));
  test("refuses exactly the configs that the export refuses", () => {
    const cases = [
      ...printable.map((sign) => source(`data:,a${sign}b`)),
      ...[
        "data:,é",
        "data:,a\nb",
        "data:,%41",
        "data:,%4",
        "data:a",
        "data:;base64,YQ==",
        "data:;base64,Y",
        "data:;base64,YQ",
        "data:;base64,Y Q==",
      ].map(source),
      ...[
        "data:text/plain;charset=utf-8;base64,YQ==",
        "https://example.com/a",
        "ftp://example.com/a",
        "/etc/a",
        "",
      ].map(source),
      "storage: {files: [{path: a}]}",
      "storage: {files: [{path: /a/../b}]}",
      "storage: {files: [{path: /a//b}]}",
      "storage: {directories: [{path: /a/}]}",
      "storage: {files: [{mode: 420}]}",
      "storage: {files: [{path: /a, mode: '0644'}]}",
      "storage: {files: [{path: /a, mode: 9999}]}",
      "storage: {files: [{path: /a, overwrite: true}]}",
      "storage: {files: [{path: /a, contents: text}]}",
      "storage: {files: [{path: /a, append: true}]}",
      "storage: {files: [{path: /a, user: root}]}",
      "storage: {files: [{path: /a, user: {id: 0, name: root}}]}",
      "storage: {files: [{path: /a, filesystem: root}]}",
      "storage: {files: [{path: /a, contents: {source: 'data:,', compression: xz}}]}",
      "storage: {files: [{path: /a}, {path: /a}]}",
      "storage: {files: [{path: /a}], directories: [{path: /a}]}",
      "storage: {files: {path: /a}}",
      "storage: {links: [{path: /a, target: /b}]}",
      "systemd: {units: [{name: sshd, mask: true}]}",
      "systemd: {units: [{name: sshd.socket, mask: true}]}",
      "systemd: {units: [{name: a.service, enabled: 'true'}]}",
      "systemd: {units: [{name: a.service, dropins: [{name: a}]}]}",
      "systemd: {units: [{name: a.service}, {name: a.service}]}",
      ...[
        "[Unit]\nA=b \\\n  c\n# d\n\n[Install]\n",
        "before\n[Unit]\n",
        "[Unit]\nword\n",
        "[Unit\nA=b\n",
        "[Unit] A=b\n",
      ].map((contents) => `systemd: {units: [{name: a.service, contents: ${JSON.stringify(contents)}}]}`),
      "passwd: {users: [{name: core, sshAuthorizedKeys: key}]}",
    ].map((text) => ({ ignition: { version: "3.2.0" }, ...parse(`{${text}}`) }));
    const disagreements = [
      ...cases,
      {},
      { ignition: { version: 3.1 } },
      { ignition: { version: "3.1.1" } },
    ].filter(
      (config) =>
        (validate(config).status !== 0) !== ignitionConfig(config).some(({ level }) => level === "wrong"),
    );
    expect(disagreements.map((config) => JSON.stringify(config))).toEqual([]);
  });
});

test("a config that Ignition would refuse is kept out of the pool's", () => {
  expect(resultOf(treeOf({ a: file("data:,1"), b: file("data:,2", "etc/b") }))).toMatchObject({
    exported: ["a"],
    skipped: [
      {
        reason:
          "spec.config.storage.files.0.path of MachineConfig must be an absolute path in its shortest form",
      },
    ],
  });
});

test("Ignition's format 2 gets a MachineConfig of its own", () => {
  const root = treeOf({ a: file("data:,1"), b: unit("enabled: true", "2.2.0") });
  const configs = run(root, "espejote", "--role", "worker").targets();
  expect(configs.map(({ spec }) => spec.config.ignition.version).sort()).toEqual(["2.2.0", "3.1.0"]);
});

test.each([
  [file("data:,1"), file("data:,2"), 'the content of "/etc/a"'],
  [file("https://example.com/a"), file("https://example.com/b"), 'the content of "/etc/a"'],
  [file("data:,1"), ignition("storage: {files: [{path: /etc/a, mode: 0644}]}"), 'the mode of "/etc/a"'],
  [file("data:,1"), ignition("storage: {links: [{path: /etc/a, target: /b}]}"), 'the type of "/etc/a"'],
  [unit("enabled: true"), unit("enabled: false"), 'the enabled of "a.service"'],
  [unit("contents: a"), unit("contents: b"), 'the content of "a.service"'],
])("two fixes cannot both have their way on a node (%#)", (a, b, subject) => {
  expect(run(treeOf({ a, b }))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`the rules "a" and "b" disagree about ${subject} on master nodes`),
  });
});

test("pools follow --role, and a fix may limit itself to some of them", () => {
  const config = (id, metadata) =>
    `${forNodes("MachineConfig", `kernelArguments: [${id}]`)}metadata: ${metadata}\n`;
  const root = treeOf({
    annotated: config("annotated", "{annotations: {complianceascode.io/node-role: 'worker, infra'}}"),
    both: config("both", `{name: both, labels: {${ROLE}: master, ${ROLE}: worker}}`),
    masters: config("masters", `{name: masters, labels: {${ROLE}: master}}`),
    named: config("named", "{name: named}"),
  });
  const argumentsFor = (...roles) =>
    run(root, "espejote", "--role", ...roles)
      .targets()
      .map(({ metadata, spec }) => `${metadata.labels[ROLE]}: ${spec.kernelArguments}`);
  expect(argumentsFor("infra", "master")).toEqual([
    "infra: annotated,both,named",
    "master: both,masters,named",
  ]);
  expect(argumentsFor("worker")).toEqual(["worker: annotated,both,named"]);
});

test("the KubeletConfigs of a pool become one", () => {
  const root = treeOf({
    a: forNodes("KubeletConfig", "kubeletConfig: {a: 1}"),
    b: forNodes("KubeletConfig", "kubeletConfig: {b: true}"),
  });
  expect(
    run(root)
      .targets()
      .map(({ spec }) => spec),
  ).toEqual(
    ["master", "worker"].map((role) => ({
      kubeletConfig: { a: 1, b: true },
      machineConfigPoolSelector: {
        matchLabels: { [`pools.operator.machineconfiguration.openshift.io/${role}`]: "" },
      },
    })),
  );
});
