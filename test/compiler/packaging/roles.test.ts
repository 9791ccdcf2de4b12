import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "../../support/debian-root.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile } from "../../support/tree.ts";
import { BASE, readYaml, ruleWith, variable } from "./ansible-fixture.ts";

const build = (files) => buildTree(makeTree(files), { only: "roles" });
const partOf = (built, part, role = "acme_base") =>
  readYaml(built.read(`ansible_roles/${role}/${part}/main.yml`));

test("a task depends on a switch for its rule, its STIG id and each tag that is no reference", async () => {
  const built = await build({
    ...ruleWith("no-usb", ["(xccdf-var v)", "{command: a, when: own, tags: [DISA-STIG-A-1, NIST-1]}"]),
    ...variable("v", { default: "1", other: "010" }),
    [BASE]: profile(["no-usb", "v=other"]),
  });
  const switches = ["DISA_STIG_A_1", "low_severity", "no_reboot_needed", "no_usb"];
  expect(partOf(built, "defaults")).toEqual({
    v: "010",
    ...Object.fromEntries(switches.map((name) => [name, true])),
  });
  expect(partOf(built, "tasks")).toMatchObject([
    { when: [...switches.map((name) => `${name} | bool`), "own"] },
  ]);
});

test("a switch never takes the name of a value, of a result, or of something of Ansible's", async () => {
  const built = await build({
    ...ruleWith("foo", ["(xccdf-var v)", "{command: a, register: foo, tags: [v, packages, 2fa]}"]),
    ...variable("v", { default: "1" }),
  });
  expect(partOf(built, "defaults")).toEqual({
    v: "1",
    apply_2fa: true,
    apply_foo: true,
    apply_packages: true,
    apply_v: true,
    low_severity: true,
    no_reboot_needed: true,
  });
});

test("a role names the tree's publisher and licence, and the collections of its modules", async () => {
  const built = await build({
    ...ruleWith("foo", ["block: [{acme.tools.frob: {}}, {sysctl: {}}]", "ansible.builtin.command: a"]),
    "content.yml": "name: Acme Security\n",
    LICENSE: "SPDX-License-Identifier: MIT\n",
    "products/acme/profiles/PCI-dss.profile": profile(["foo"]).replace("A profile", '"&lt;b&gt;: *all*"'),
    "products/acme/profiles/quiet.profile": profile(["foo"], "hidden: true\n"),
  });
  expect(built.messages).toBe("");
  expect(new Set(built.products[0].files.map((path) => path.split("/")[1]))).toEqual(
    new Set(["acme_base", "acme_pci_dss"]),
  );
  expect(partOf(built, "meta", "acme_pci_dss")).toMatchObject({
    galaxy_info: { author: "Acme Security", license: "MIT", description: "<b>: *all*" },
    collections: ["acme.tools", "ansible.posix"],
  });
  expect(built.read("ansible_roles/acme_pci_dss/README.md")).toContain("# \\<b\\>: \\*all\\*\n");
});

test("two profiles cannot have one role", async () => {
  const { messages } = await build({
    "products/acme/profiles/a-b.profile": profile(["foo"]),
    "products/acme/profiles/a_b.profile": profile(["foo"]),
  });
  expect(messages).toContain(
    'error[duplicate-id]: the profiles "a-b" and "a_b" would both be the Ansible role "acme_a_b"',
  );
});

describeWith([...DEBIAN_TOOLS], "on Debian", () => {
  beforeAll(prepareDebian);

  test("a role obeys its user's switches and values, even after a fix has overwritten one", async () => {
    const built = await build({
      ...ruleWith("a", ["(xccdf-var v)", "(xccdf-var w)", "set_fact: {v: mine, w: mine}"]),
      ...ruleWith("b", [
        "(xccdf-var v)",
        "(xccdf-var w)",
        `copy: {dest: /out-b, content: "<{{ v }}|{{ w }}>"}`,
      ]),
      ...ruleWith("c", ["copy: {dest: /out-c, content: unwanted}"]),
      ...variable("v", { default: "profile" }),
      ...variable("w", { default: "{{ 6 * 7 }}" }),
      [BASE]: profile(["a", "b", "c"]),
    });
    const { stdout, stderr } = await runInDebian(
      "ansible-playbook -i localhost, -c local /play.yml >&2; cat /out-?",
      {
        ...Object.fromEntries(built.products[0].files.map((path) => [`/${path}`, built.read(path)])),
        "/play.yml":
          "- {hosts: all, gather_facts: false, vars: {v: user, c: false}, roles: [/ansible_roles/acme_base]}\n",
      },
    );
    expect(stdout, stderr).toBe("<user|{{ 6 * 7 }}>");
  });
});
