import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formerIdsIn } from "../../src/model/migrations/formerly.ts";
import {
  allRules,
  askIndex,
  currentRuleNamed,
  linkedFiles,
  ruleNamed,
  sourceFiles,
} from "../../src/tree/index.ts";
import { Reader } from "../../src/tree/reader.ts";
import { Tree } from "../../src/tree/tree.ts";
import { content } from "../support/cli.ts";
import { BASE, FOO, resolved, VAR_X } from "../support/resolve.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../support/tree.ts";

const ask = (root, question) => askIndex(new Tree(root, { python: false }), question);

const GROUP = "title: Some\ndescription: What.\n";
const PICTURE = Buffer.from("89504e470d0a1a0afffe80", "hex");

/** A layer on a tree that lies inside it. */
function layered(lower, upper) {
  const root = writeFiles(scratch(), { "content.yml": "extends: base\n", ...upper });
  writeFiles(join(root, "base"), {
    "content.yml": "version: 1.0.0\n",
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\n",
    [BASE]: profile(["foo"]),
    [FOO]: rule(),
    ...lower,
  });
  return root;
}

test("a rule is listed once, with what higher layers add to it", () => {
  const root = layered({}, { "content/guide/any/foo/rule.yml": "severity: high\n" });
  expect(ask(root, allRules)).toEqual([
    {
      id: "foo",
      file: `base/${FOO}`,
      dir: "base/content/guide/foo",
      overrides: ["content/guide/any/foo/rule.yml"],
      overlayDirs: ["content/guide/any/foo"],
      groups: [],
      productIds: ["acme"],
    },
  ]);
});

test("an override of something in one benchmark adds nothing to another", async () => {
  const root = layered(
    {
      "products/zeta/product.yml": "product: zeta\nfull_name: Zeta\nbenchmark_root: ../../other\n",
      "other/some/group.yml": GROUP,
      "other/some/bar/rule.yml": rule(),
    },
    {
      "content/guide/some/group.yml": "title: Ours\n",
      "content/guide/some/bar/rule.yml": "severity: high\n",
    },
  );
  expect((await buildTree(root)).messages).toBe("");
  expect(ask(root, (reader) => ruleNamed(reader, "bar"))).toMatchObject({ productIds: ["zeta"] });
});

test("a template that a layer replaces is no source file", () => {
  const template = { "content/templates/t/template.yml": "supported_languages: []\n" };
  const root = layered({ ...template, "content/templates/t/bash.template": "" }, template);
  const files = ask(root, (reader) => sourceFiles(reader, { areas: ["templates"], scenarios: true }));
  expect(files).toEqual(Object.keys(template));
});

test("both ends of a link are known as linked", () => {
  const root = makeTree({ "content/guide/bar/rule.yml": rule(), "content/guide/foo/bash/shared.sh": "" });
  symlinkSync("../foo/bash", join(root, "content/guide/bar/bash"));
  expect(ask(root, (reader) => linkedFiles(reader, sourceFiles(reader, { scenarios: false })))).toEqual(
    new Set(["content/guide/bar/bash/shared.sh", "content/guide/foo/bash/shared.sh"]),
  );
});

test("a reader that gets a remembered answer still depends on what was read for it", () => {
  const tree = new Tree(makeTree(), { python: false });
  const [first, second] = [new Reader({ tree }), new Reader({ tree })];
  expect(allRules(second)).toBe(allRules(first));
  expect(first.reads).toContain("dir:content/guide/foo");
  expect(first.reads).toEqual(second.reads);
});

test.each([
  ["formerly: [a, 'b.c']  # d\n", ["a", "b.c"]],
  ["formerly:\n  - a  # b\n\n  # - c\n  - d\nother: [e]\n", ["a", "d"]],
  ["formerly:\n- a\n", ["a"]],
  ["formerly: [\n  a,  # b\n  c,\n]\n", ["a", "c"]],
  ['formerly:\n{{% if product == "x" %}}\n  - a\n{{% endif %}}\n  - {{{ b }}}\n', ["a"]],
  ["description: |-\n  formerly: [a]\n{{# formerly: [b] #}}\n", []],
])("former ids are read from %j", (text, ids) => expect(formerIdsIn(text)).toEqual(ids));

test("a former id leads to its rule, unless the rule is to be edited", () => {
  const root = makeTree({
    [FOO]: rule("formerly: [old]\n"),
    "migrations.yml": "migrations: [{ version: 1.0.0, kind: rule, from: older, to: old }]\n",
  });
  expect(ask(root, (reader) => currentRuleNamed(reader, "older")).id).toBe("foo");
  expect(content(root, ["rule", "rename", "older", "bar"]).stderr).toBe(
    'error[usage]: no rule "older"\n  note: it became "foo"\n',
  );
});

test("a variable may have a dot in its id, also in a control and under a former id", async () => {
  const variable = { "content/guide/var_net.ttl.var": Object.values(VAR_X)[0] };
  const policy = "id: p\ntitle: P\ncontrols:\n  - { id: a, rules: [foo, var_net.ttl=two] }\n";
  const direct = await resolved({
    ...variable,
    [BASE]: profile(["foo", "foo.role=full", "var_net.ttl=ten"]),
  });
  expect(direct.values).toEqual({ "var_net.ttl": "ten" });
  expect(direct.base.refinements.get("foo")).toEqual({ role: "full" });
  expect(
    (await resolved({ ...variable, "controls/p.yml": policy, [BASE]: profile(["p:all"]) })).values,
  ).toEqual({ "var_net.ttl": "two" });

  const { messages, read } = await buildTree(
    makeTree({
      ...variable,
      [BASE]: profile(["foo", "var_old.ttl=ten"]),
      "migrations.yml":
        "migrations: [{ version: 1.0.0, kind: variable, from: var_old.ttl, to: var_net.ttl }]\n",
      "content/guide/foo/ansible/shared.yml": "# platform = multi_platform_all\n- (xccdf-var var_net.ttl)\n",
    }),
  );
  expect(read()).toContain('value_var_net.ttl" selector="ten"');
  expect(messages).toContain(
    'shared.yml:2:14 warning[invalid-id]: Ansible will refuse "var_net.ttl" as the name of a variable',
  );
});

test.each([
  "build -p acme",
  "component show ssh",
  "lint --fix",
  "migrate",
  "rule rename foo bar",
  "rule show foo",
])("pictures beside the sources do not stop: %s", (line) => {
  const pictures = [
    "guide/foo/a.png",
    "guide/foo/bash/a.png",
    "guide/foo/tests/a.png",
    "templates/t/a.png",
    "macros/a.png",
  ];
  const root = makeTree({
    ...VAR_X,
    ...Object.fromEntries(pictures.map((path) => [`content/${path}`, PICTURE])),
    "content.yml": "version: 1.0.0\n",
    [FOO]: rule("template: { name: t, vars: { nam: x } }\n"),
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\necho (bash-populate var_old)\n",
    "content/templates/t/template.yml": "supported_languages: [ansible]\n",
    "content/templates/t/ansible.template":
      "# platform = multi_platform_all\n- debug: {msg: '{{{ NAME or NAM }}}'}\n",
    "content/components/ssh.yml": "name: ssh\nrules: [foo]\n",
    "migrations.yml": "migrations: [{ version: 1.0.0, kind: variable, from: var_old, to: var_x }]\n",
  });
  const { status, stderr } = content(root, line.split(" "));
  expect(status, stderr).toBe(0);
});
