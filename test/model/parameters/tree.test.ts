import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { buildTree, makeTree, rule, writeFiles } from "../../support/tree.ts";

function makeSite(files = {}) {
  const base = makeTree({
    "content.yml": "parameters:\n  ssh: {ciphers: [c]}\n",
    "content/properties/ssh.yml": `
      default: {shell: sh}
      parameters:
        ssh:
          port: 22
          strict: false
          ciphers: [a, b]
          listen: {{{ product }}}:\${ssh:port}
      `,
    "products/acme/product.yml":
      "product: acme\nfull_name: Acme\nshell: ${SHELL}\nparameters:\n  ssh: {port: 23}\n",
    "content/guide/foo/rule.yml": rule(),
    "content/guide/foo/bash/shared.sh": `# platform = multi_platform_all
echo {{{ parameters.ssh.listen }}} {{{ parameters.ssh.ciphers | join }}} {{{ "on" if parameters.ssh.strict else "off" }}} {{{ shell }}}\n`,
  });
  return writeFiles(join(base, "site"), {
    "content.yml": `
      extends: ..
      parameters:
        ssh: {ciphers: [~a]}
      targets:
        - id: edge
          product: acme
          parameters: {ssh: {port: 2222, strict: true}}
      `,
    ...files,
  });
}

const fixOf = async (root, options = {}) => {
  const { read, messages } = await buildTree(root, options);
  expect(messages).toBe("");
  return /^echo acme.*/m.exec(read("bash/acme-script-base.sh"))[0];
};

test("templates read the merged parameters, and the cache tells targets and edits apart", async () => {
  const root = makeSite();
  expect(await fixOf(root)).toBe("echo acme:23 bc off ${SHELL}");
  expect(await fixOf(root, { target: "edge" })).toBe("echo acme:2222 bc on ${SHELL}");
  expect(await fixOf(root)).toBe("echo acme:23 bc off ${SHELL}");
  writeFiles(root, { "../content.yml": "parameters:\n  ssh: {port: 24}\n" });
  expect(await fixOf(root)).toBe("echo acme:24 b off ${SHELL}");
});

test("a cycle names its path and its places", async () => {
  const root = makeSite({ "content.yml": "extends: ..\nparameters:\n  ssh:\n    port: ${ssh:listen}\n" });
  expect((await buildTree(root)).messages.split("\n")).toEqual([
    "content.yml:4:11 error[parameter-cycle]: parameters refer to each other in a cycle: ssh:port -> ssh:listen -> ssh:port",
    expect.stringContaining("port: ${ssh:listen}"),
    expect.stringContaining("^^^"),
    '  note: "ssh:listen" is set at ../content/properties/ssh.yml:7:5',
  ]);
});

test("an old name is migrated before the merge", async () => {
  const root = makeSite({
    "content.yml": "extends: ..\nparameters:\n  ssh_port: 99\n",
    "migrations.yml": "migrations:\n  - {version: 1.0.0, kind: parameter, from: ssh_port, to: ssh.port}\n",
  });
  const { explanation, diagnostics } = JSON.parse(
    content(root, ["product", "show", "acme", "--explain", "ssh.port", "--json"]).stdout,
  );
  expect(explanation.value).toBe(99);
  expect(explanation.steps.at(-1)).toEqual({
    action: "sets",
    level: "site",
    layer: ".",
    file: "content.yml",
    line: 3,
    value: 99,
  });
  expect(diagnostics).toMatchObject([{ code: "old-form", location: { line: 3 } }]);
});

test("product show tells where values come from", () => {
  const root = makeSite();
  const show = (...args) => content(root, ["product", "show", "acme", ...args]).stdout;
  expect(show()).toMatch(/^ {2}ssh:listen +"acme:23"$/m);
  expect(show("--target", "edge", "--explain", "ssh:port")).toBe(`parameter ssh:port = 2222
  defaults  ../content/properties/ssh.yml:4  sets  22
  product   ../products/acme/product.yml:5   sets  23
  target    content.yml:7                    sets  2222
`);
  expect(show("--explain", "shell")).toBe(`property shell = "\${SHELL}"
  defaults  ../content/properties/ssh.yml:1  sets  "sh"
  product   ../products/acme/product.yml:3   sets  "\${SHELL}"
`);
});

test("a target names its product, and a wrong name is a usage error", () => {
  const root = makeSite();
  expect(content(root, ["build", "--target", "edge"]).stdout).toMatch(/^acme: 1 rule/);
  expect(content(root, ["build", "--target", "egde"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "edge"?'),
  });
  expect(content(root, ["product", "show", "acme", "--explain", "ssh:prot"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "ssh:port"?'),
  });
});
