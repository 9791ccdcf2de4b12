import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PRODUCT, product } from "../../support/resolve.ts";
import { buildTree, makeTree, profile, rule, writeFiles } from "../../support/tree.ts";

const FILE = "acme-cel-content.yaml";
const VM = "products/acme/profiles/vm_extra.profile";
const RULE = "content/guide/no_gpu/rule.yml";
const CHECK = "content/guide/no_gpu/cel/shared.yml";
const INPUT = "- {name: vms, kubernetes_input_spec: {api_version: v1, resource: pods}}\n";
const celProfile = (selections, more = "") => profile(selections, `scanner_type: CEL\n${more}`);

const treeWith = (files = {}) =>
  makeTree({
    [VM]: celProfile(["no_gpu"]),
    [RULE]: rule(),
    [CHECK]: `expression: vms.items.size() == 0\ninputs:\n${INPUT}`,
    ...files,
  });

async function contentOf(root) {
  const built = await buildTree(root, { only: "cel" });
  expect(built.ok, built.messages).toBe(true);
  return parse(built.read(FILE), { version: "1.1" });
}

test("holds the CEL profiles, every rule checked in CEL, and the manual rules that they select", async () => {
  const root = treeWith({
    [PRODUCT]: product("reference_uris: {std: 'https://acme.example'}\n"),
    [VM]: celProfile(["no_gpu", "Ask_first"]),
    [RULE]: rule('ocil: Run <pre>a &amp; b</pre>\nreferences: {std: "1.10,1e3"}\n'),
    [CHECK]: `
      check_type: Node
      failure_reason: "{{{ full_name }}} fails {{{ rule_id }}}: # twice"
      expression: |-
        n.items.all(x,
            !has(x.gpus))
      inputs:
        - name: n
          kubernetes_input_spec: {group: apps, api_version: v1, resource: pods, resource_name: "on", resource_namespace: b}
      `,
    "content/guide/Ask_first/rule.yml": rule(),
    "content/guide/spare/rule.yml": rule(`expression: "true"\ninputs:\n${INPUT}`),
  });
  const prose = { title: "A rule", description: "What.", rationale: "Why.", severity: "low" };
  expect(await contentOf(root)).toEqual({
    profiles: [
      {
        id: "vm_extra",
        name: "vm-extra",
        title: "A profile",
        description: "What.",
        productType: "Platform",
        rules: ["ask-first", "no-gpu"],
      },
    ],
    rules: [
      { id: "Ask_first", name: "ask-first", ...prose, checkType: "Platform" },
      {
        id: "no_gpu",
        name: "no-gpu",
        ...prose,
        checkType: "Node",
        instructions: "Run <pre>a &amp; b</pre>",
        failureReason: "Acme Linux fails no_gpu: # twice",
        expression: "n.items.all(x,\n    !has(x.gpus))",
        inputs: [
          {
            name: "n",
            kubernetesInputSpec: {
              group: "apps",
              apiVersion: "v1",
              resource: "pods",
              resourceName: "on",
              resourceNamespace: "b",
            },
          },
        ],
        controls: { std: ["1.10", "1e3"] },
      },
      {
        id: "spare",
        name: "spare",
        ...prose,
        checkType: "Platform",
        expression: "true",
        inputs: [{ name: "vms", kubernetesInputSpec: { apiVersion: "v1", resource: "pods" } }],
      },
    ],
  });
});

test("the keys of cel/shared.yml replace the rule's, and an edit of it reaches the next build", async () => {
  const root = treeWith({ [RULE]: rule("expression: old\nfailure_reason: Kept.\n") });
  expect((await contentOf(root)).rules).toMatchObject([
    { expression: "vms.items.size() == 0", failureReason: "Kept." },
  ]);
  writeFiles(root, { [CHECK]: `expression: edited\ninputs:\n${INPUT}` });
  expect((await contentOf(root)).rules[0].expression).toBe("edited");
});

test.each([
  ["no CEL profile", null],
  ["only a hidden one", celProfile(["no_gpu"], "hidden: true\n")],
])("a product with %s gets no file", async (_, text) => {
  const { ok, out } = await buildTree(treeWith({ [VM]: text }), { only: "cel" });
  expect([ok, existsSync(join(out, FILE))]).toEqual([true, false]);
});

test("each mistake is an error at its place", async () => {
  const mistakes = [
    { [CHECK]: `expresion: a\ninputs:\n${INPUT}` },
    { [CHECK]: "expression: a\n" },
    { [CHECK]: "expression: a\ninputs: []\n" },
    { [CHECK]: `expression: " "\ninputs:\n${INPUT}` },
    { [CHECK]: `check_type: Cluster\nexpression: a\ninputs:\n${INPUT}` },
    { [CHECK]: `expression: a\ninputs:\n${INPUT}${INPUT}` },
    { [CHECK]: `expression: a\ninputs:\n${INPUT.replace("vms", "my-vms")}` },
    { [CHECK]: `expression: a\ninputs:\n${INPUT.replace(", resource: pods", "")}` },
    { [CHECK]: null, "content/guide/no_gpu/cel/check.yml": "expression: a\n" },
    { [CHECK]: null, [RULE]: rule("expression: a\n") },
    { [CHECK]: null, [RULE]: rule("expression: a\ninputs: [vms]\n") },
    { [VM]: celProfile(["no_gpu", "!no_gpu"]) },
    { [VM]: celProfile(["no-gpu"]), "content/guide/no-gpu/rule.yml": rule() },
    { [VM]: celProfile(["last_"]), "content/guide/last_/rule.yml": rule() },
  ];
  const errors: string[] = [];
  for (const files of mistakes) {
    const { ok, messages } = await buildTree(treeWith(files), { only: "cel" });
    expect(ok, JSON.stringify(files)).toBe(false);
    errors.push(...messages.split("\n").filter((line) => /^\S+ error\[/.test(line)));
  }
  expect(errors).toMatchInlineSnapshot(`
    [
      "content/guide/no_gpu/cel/shared.yml:1:1 error[unknown-key]: unknown key "expresion"",
      "content/guide/no_gpu/cel/shared.yml:1:1 error[missing-key]: a check in CEL needs "inputs"",
      "content/guide/no_gpu/cel/shared.yml:2:9 error[invalid-value]: inputs: expected an input",
      "content/guide/no_gpu/cel/shared.yml:1:13 error[invalid-value]: expression: this cannot be empty",
      "content/guide/no_gpu/cel/shared.yml:1:13 error[invalid-value]: "Cluster" is not allowed in "check_type"",
      "content/guide/no_gpu/cel/shared.yml:4:10 error[duplicate-id]: the input "vms" is defined twice",
      "content/guide/no_gpu/cel/shared.yml:3:10 error[invalid-value]: name: "my-vms" is no name in CEL: use letters, digits and "_", and no digit first",
      "content/guide/no_gpu/cel/shared.yml:3:15 error[missing-key]: "resource" is required",
      "content/guide/no_gpu/rule.yml:1:1 error[missing-file]: this rule has no check, as there is no content/guide/no_gpu/cel/shared.yml",
      "content/guide/no_gpu/rule.yml:1:1 error[missing-key]: a check in CEL needs "inputs"",
      "content/guide/no_gpu/rule.yml:6:10 error[invalid-value]: inputs: expected a mapping",
      "products/acme/profiles/vm_extra.profile:3:1 error[invalid-value]: the CEL profile "vm_extra" selects no rule",
      "content/guide/no_gpu/rule.yml:1:1 error[duplicate-id]: in a cluster the rule "no_gpu" is called "no-gpu", and so is "no-gpu"",
      "content/guide/last_/rule.yml:1:1 error[invalid-id]: in a cluster the rule "last_" is called "last-", which Kubernetes refuses",
    ]
  `);
});
