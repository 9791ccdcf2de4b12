import { expect, test } from "vitest";
import { copyStarter } from "../../starter/fixture.ts";
import { buildTree, rule, scratch, writeFiles } from "../../support/tree.ts";
import { FOO, read, split, SSH, vendorTree } from "./split-fixture.ts";

const NEW = "content/guide/foo/variants/b";
const fix = (line) => `# platform = multi_platform_all\n${line}\n`;
const created = ({ changes }) =>
  changes.filter(({ before }) => !before).map(({ path }) => path.replace(`${NEW}/`, ""));
const scaffold = (root, parts = true) => split(root, `${SSH}>=9`, { names: "a,b", scaffold: parts });
const TEMPLATE = {
  "content/templates/say/template.yml": "supported_languages: [bash]\n",
  "content/templates/say/bash.template": fix("echo {{{ WORD }}} {{{ _RULE_ID }}}"),
};

test("a template's files become the variant's own, change no output, and warn until they are adapted", async () => {
  const id = "sshd_disable_x11_forwarding";
  const folder = `content/guide/services/ssh_server/${id}/variants/since_10_0`;
  const [plain, root] = [copyStarter(scratch()), copyStarter(scratch())];
  const build = (tree) => buildTree(tree, { products: ["debian12"], only: "datastream" });
  await split(plain, "package[openssh-server]>=10.0", { rule: id });
  const plan = await split(root, "package[openssh-server]>=10.0", { rule: id, scaffold: true });
  const files = created(plan);
  expect(plan.warnings).toEqual([]);
  expect(new Set(files.map((file) => file.split("/").at(-2)))).toEqual(
    new Set(["ansible", "bash", "oval", "tests"]),
  );

  const [expected, built] = [await build(plain), await build(root)];
  expect(built.read()).toBe(expected.read());
  expect(built.diagnostics.map(({ code, location }) => `${code} ${location.file}`).sort()).toEqual(
    files.map((file) => `scaffold ${file}`).sort(),
  );

  for (const file of files) writeFiles(root, { [file]: read(root, file).replace(/.*\n/, "") });
  const check = `${folder}/oval/shared.xml`;
  writeFiles(root, { [check]: read(root, check).replace('"X11Forwarding"', '"Adapted"') });
  const adapted = await build(root);
  expect(adapted.messages).toBe("");
  expect(adapted.read()).toContain("Adapted");
});

test("the rule's own files are copied for each product, and a template's values can differ by product", async () => {
  const root = vendorTree({
    ...TEMPLATE,
    [FOO]: rule("template:\n  name: say\n  vars:\n    word: hello\n    word@sle15: servus\n    unused: x\n"),
    "content/guide/foo/bash/debian.sh": fix("echo own"),
    "content/guide/foo/tests/bad.fail.sh": "#!/bin/bash\ntrue\n",
  });
  expect(created(await scaffold(root, "bash")).sort()).toEqual(["bash/debian.sh", "bash/shared.sh"]);
  expect(read(root, `${NEW}/bash/shared.sh`).split("\n").slice(1, 7)).toEqual([
    '{{% if product == "sle15" -%}}',
    '{{% set WORD = "servus" -%}}',
    "{{% else -%}}",
    '{{% set WORD = "hello" -%}}',
    "{{% endif -%}}",
    "{{% set _RULE_ID = rule_id -%}}",
  ]);
});

test("a copy that would give a product a fix that it did not have is left out", async () => {
  const root = vendorTree({
    ...TEMPLATE,
    [FOO]: rule('{{% if product != "sle15" %}}\ntemplate: {name: say, vars: {word: hello}}\n{{% endif %}}\n'),
    "content/guide/foo/tests/bad.fail.sh": "#!/bin/bash\ntrue\n",
  });
  const plan = await scaffold(root);
  expect(created(plan)).toEqual(["tests/bad.fail.sh"]);
  expect(plan.warnings).toEqual([expect.stringContaining(`${NEW}/bash is not scaffolded`)]);
  expect(plan.notes).toContain("The rule has no oval, no ansible to copy.");
});
