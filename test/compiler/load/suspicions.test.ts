import { describe, expect, test } from "vitest";
import { BASE, FOO, product, PRODUCT, templated } from "../../support/resolve.ts";
import { fileCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, writeFiles } from "../../support/tree.ts";

const BASH = "content/guide/foo/bash/shared.sh";
const ANSIBLE = "content/guide/foo/ansible/shared.yml";
const HOOK = "content/templates/pkg/template.py";
const fix = (body, platform = "multi_platform_all") => `# platform = ${platform}\n${body}\n`;
const brief = (messages) => messages.replace(/\n[ \d]{5} \|.*/g, "");

/** What a build says, without the excerpts of the source. */
async function said(files, options = {}) {
  return brief((await buildTree(makeTree(files), options)).messages);
}

describe("an undefined name", () => {
  test("in a macro is one warning for all its callers, and an error in a strict build", async () => {
    const root = makeTree({
      [BASE]: profile(["foo", "goo"]),
      "content/guide/goo/rule.yml": rule(),
      "content/macros/m.jinja":
        "{{% macro m(directory) %}}\nchmod -R go-w {{{ dirctory }}}/\n{{% endmacro %}}\n",
      [BASH]: fix('{{{ m("/srv") }}}'),
      "content/guide/goo/bash/shared.sh": fix('{{{ m("/opt") }}}'),
    });
    const built = await buildTree(root);
    expect(built.read()).toContain("chmod -R go-w /\n");
    expect(built.messages).toMatchInlineSnapshot(`
      "content/macros/m.jinja:2:19 warning[undefined-name]: "dirctory" is undefined, so it is taken as empty
          2 | chmod -R go-w {{{ dirctory }}}/
            |                   ^^^^^^^^
        note: did you mean "directory"?
        note: in "m", called at content/guide/foo/bash/shared.sh:2:5"
    `);
    expect((await buildTree(root, { strict: true })).ok).toBe(false);
  });

  test("is reported where it was written, and an argument where it was left out", async () => {
    const files = {
      [PRODUCT]: product("app_dir: /srv\n"),
      "content/macros/m.jinja": "{{% macro m(directory) %}}\nls {{{ directory }}}/\n{{% endmacro %}}\n",
      [BASH]: fix("{{{ m(app_dri) }}}\n{{{ m() }}}"),
    };
    expect(await said(files)).toMatchInlineSnapshot(`
      "content/guide/foo/bash/shared.sh:2:7 warning[undefined-name]: "app_dri" is undefined, so it is taken as empty
        note: did you mean "app_dir"?
        note: it is used at content/macros/m.jinja:2:4
        note: in "m", called at content/guide/foo/bash/shared.sh:2:5
      content/guide/foo/bash/shared.sh:3:5 warning[undefined-name]: this call of "m" lacks the argument "directory", so it is taken as empty
        note: it is used at content/macros/m.jinja:2:4
        note: in "m", called at content/guide/foo/bash/shared.sh:3:5"
    `);
  });

  test("is no mistake in what the product does not use, unless it is misspelt", async () => {
    const files = {
      "products/other/product.yml": "product: other\nfull_name: Other\nkey_file: /k\n",
      [BASH]: fix("ls {{{ key_file }}}", "Other"),
      "content/guide/goo/rule.yml": rule("ocil: See {{{ key_file }}}.\n"),
      "content/guide/goo/bash/shared.sh": fix("ls {{{ key_file }}}"),
    };
    expect(await said(files, { strict: true })).toBe("");
    expect(await said({ ...files, [BASE]: profile(["goo"]) })).toMatchInlineSnapshot(`
      "content/guide/goo/bash/shared.sh:2:8 warning[undefined-name]: "key_file" is undefined, so it is taken as empty
      content/guide/goo/rule.yml:5:15 warning[undefined-name]: "key_file" is undefined, so it is taken as empty"
    `);
    expect(await said(files, { rule: "goo" })).toContain("goo/rule.yml:5:15 warning[undefined-name]");
    const misspelt = { "content/guide/goo/rule.yml": rule("ocil: See {{{ full_nme }}}.\n") };
    expect(await said(misspelt, { strict: true })).toContain('did you mean "full_name"?');
  });

  test("stays unreported when an unselected rule's check is rendered again for another warning", async () => {
    const check = fileCheck("goo", "{{{ key_file }}}/k").replace('check="all"', 'check="most"');
    const files = { "content/guide/goo/rule.yml": rule(), "content/guide/goo/oval/shared.xml": check };
    const messages = await said(files, { strict: true });
    expect(messages).toContain("most");
    expect(messages).not.toContain("undefined-name");
  });

  test("gives the same warnings from the cache as without it", async () => {
    const root = makeTree({ [FOO]: rule("ocil: See {{{ app_dir }}}.\n"), [BASH]: fix("ls {{ app_home }}") });
    for (const properties of ["", "app_dri: /srv\n", "app_home: /srv\n", "app_dir: /srv\n"]) {
      writeFiles(root, { [PRODUCT]: product(properties) });
      const { diagnostics } = await buildTree(root);
      expect(diagnostics).toEqual((await buildTree(root, { cache: false, out: `${root}/cold` })).diagnostics);
      expect(diagnostics).toHaveLength({ "app_home: /srv\n": 2, "app_dir: /srv\n": 0 }[properties] ?? 1);
    }
  });

  test("in a template names the rule, and a misspelt parameter is reported only as that", async () => {
    expect(await said(templated("other: a"))).toMatchInlineSnapshot(`
      "content/templates/pkg/bash.template:2:13 warning[undefined-name]: "PKGNAME" is undefined, so it is taken as empty
        note: in the template "pkg", used by content/guide/foo/rule.yml"
    `);
    expect(await said(templated("pkgnme: a"))).toMatchInlineSnapshot(`
      "content/guide/foo/rule.yml:8:5 error[template-parameter]: the template "pkg" has no parameter "pkgnme"
        note: did you mean "pkgname"?"
    `);
  });
});

test("a property that says false is reported where it is tested", async () => {
  const files = {
    [PRODUCT]: product("use_fips: false\n"),
    [BASH]: fix("{{% if use_fips %}}echo FIPS{{% endif %}}"),
  };
  expect(await said(files)).toMatchInlineSnapshot(`
    "content/guide/foo/bash/shared.sh:2:8 warning[boolean-text]: "use_fips" is text, and counts as true although it says the opposite
      note: it is "false": booleans in YAML are read as text, so test it with != "false""
  `);
});

describe("a tag that is not run", () => {
  test("is reported in a file that does not go through Jinja, but for its comments", async () => {
    const files = { [PRODUCT]: product("# {{{ a }}}\ndirs:\n  - /etc/{{{ product }}}\n") };
    expect(await said(files)).toMatchInlineSnapshot(
      `"products/acme/product.yml:5:10 warning[unrendered-tag]: this file does not go through Jinja, so the tag stays in the value as it is"`,
    );
  });

  test("is reported in a parameter's default, and in a string that a rule passes", async () => {
    const declared = '{pkgname: {default: "a-{{{ rule_id }}}"}, other: {}}';
    expect(await said(templated("other: 1", { declared }))).toContain(
      "template.yml:3:26 warning[unrendered-tag]",
    );
    expect(await said(templated('pkgname: {{{ "a-{{{ rule_id }}}" }}}'))).toContain(
      "rule.yml:8:21 warning[unrendered-tag]",
    );
  });

  test("is reported in a fix that has no other tag, and Ansible's own are left alone", async () => {
    const files = {
      [BASH]: fix("echo {{ rule_id }}"),
      [ANSIBLE]: fix('- name: "{{ rule_title }}"\n  command: "echo {{ a }} {% if a %}b{% endif %}"'),
    };
    expect(await said(files)).toMatchInlineSnapshot(`
      "content/guide/foo/ansible/shared.yml:2:10 warning[unrendered-tag]: this has too few braces for a tag, and reaches the output as it is
        note: did you mean {{{ rule_title }}}?
        note: if it is for another tool, put it between {{% raw %}} and {{% endraw %}}
      content/guide/foo/bash/shared.sh:2:6 warning[unrendered-tag]: this has too few braces for a tag, and reaches the output as it is
        note: did you mean {{{ rule_id }}}?
        note: if it is for another tool, put it between {{% raw %}} and {{% endraw %}}"
    `);
  });
});

describe("an unquoted !", () => {
  const selecting = (entry) => ({ [BASE]: `title: P\ndescription: D\nselections:\n  - foo\n  - ${entry}\n` });
  const condition = (text) => ({
    "content/applicability/p.yml": `name: cpe:/a:p\nbash_conditional: ${text}\n`,
  });
  const task = (text) => ({ [ANSIBLE]: fix(`- name: a\n  ${text}`) });

  test.each([
    [selecting("! foo"), "base.profile:5:5 warning[yaml-tag]"],
    [selecting("!foo"), "base.profile:5:5 error[yaml]"],
    [{ [FOO]: rule("platform: ! container\n") }, "rule.yml:5:11 warning[yaml-tag]"],
    [{ [FOO]: rule("platform: !container\n") }, "rule.yml:5:11 error[yaml]"],
    [{ [FOO]: rule("platforms: [! container]\n") }, "rule.yml:5:13 warning[yaml-tag]"],
    [condition("! test -f /x"), "p.yml:2:19 warning[yaml-tag]"],
    [condition("\n  ! test -f /x"), "p.yml:3:3 warning[yaml-tag]"],
    [condition("! [ -f /x ]"), "p.yml:2:19 warning[yaml-tag]"],
    [condition("!test -f /x"), "p.yml:2:19 error[yaml]"],
    [task("shell: ! test -f /x"), "shared.yml:3:10 warning[yaml-tag]"],
    [task("shell: !test -f /x"), "shared.yml:3:10 warning[yaml-tag]"],
    [task("when:\n    - ! done"), "shared.yml:4:7 warning[yaml-tag]"],
  ])("is reported: %j", async (files, expected) => expect(await said(files)).toContain(expected));

  test("is fine in quotes, in a block, and as a tag that Ansible knows", async () => {
    const files = { ...selecting('"!foo"'), ...condition("|\n  ! test -f /x") };
    expect(await said(files)).not.toContain("yaml");
    expect(await said(task("shell: !unsafe a\n  args: {chdir: !!str 1}"))).toBe("");
  });
});

test("what YAML drops from an Ansible fix is reported", async () => {
  const tasks = "- name: a\n  shell: grep -q ' #a' /x\n  when: b\n  when: c";
  expect(await said({ [ANSIBLE]: fix(tasks) })).toMatchInlineSnapshot(`
    "content/guide/foo/ansible/shared.yml:3:20 warning[yaml-comment]: YAML takes this "#" for a comment, and the value ends before it
      note: put the whole value in quotes
    content/guide/foo/ansible/shared.yml:5:3 warning[duplicate-key]: "when" is given twice; the last wins
      note: the first is at content/guide/foo/ansible/shared.yml:4:3"
  `);
  expect(await said({ [ANSIBLE]: fix("- name: a\n---\n- name: b") })).toContain(
    "a second document starts here",
  );
});

describeWith(["python3"], "a hook", () => {
  const withHook = (hook) => templated("pkgname: a", { hook });

  test.each([
    ['data["a"] = float("inf")', "ValueError: data['a'] is inf, which a template cannot be given"],
    ['data["a"] = [{"b": float("nan")}]', "ValueError: data['a'][0]['b'] is nan"],
    ['data["a"] = {float("-inf"): 1}', "ValueError: a key of data['a'] is -inf"],
    ['data["a"] = {b"x"}', "TypeError: data['a'][0] has the type bytes"],
    ['data["a"] = {object(): 1}', "TypeError: a key of data['a'] has the type object"],
    ['data["a"] = data', "ValueError: data['a'] is a dict that holds itself"],
    ['data["a"] = 2**53', "ValueError: data['a'] is an integer too large for a template"],
    ['data["a"] = 10**5000', "ValueError: data['a'] is an integer too large for a template"],
    ['for _ in range(500): data = {"a": data}', "ValueError: lists and dicts are nested more than 100 deep"],
    ["return [data]", "TypeError: preprocess() must return the parameters"],
    ["raise KeyboardInterrupt", "KeyboardInterrupt"],
    ["input()", "EOFError"],
  ])("fails clearly: %s", async (hook, reason) => {
    expect(await said(withHook(hook))).toContain(
      `${FOO}:6:9 error[template-hook]: the template "pkg" failed: ${reason}`,
    );
  });

  test.each([
    ['data["pkgname"] = {"b", "a"}', "['a', 'b']"],
    ['data["pkgname"] = {1, "a", None}', "['a', 1, None]"],
    ['data["pkgname"] = {"$map": [[1, 2]]}', "{'$map': [[1, 2]]}"],
    ['shared = [1]; data["pkgname"] = (shared, shared)', "[[1], [1]]"],
    ['import os, sys; os.chdir("/"); sys.stdin.read(); sys.stdout.close()', "a"],
  ])("works: %s", async (hook, printed) => {
    const built = await buildTree(makeTree(withHook(hook)));
    expect(built.messages).toBe("");
    expect(built.read()).toContain(`install ${printed}\n`);
  });

  test("that puts a tag into a parameter is reported", async () => {
    expect(await said(withHook('data["pkgname"] += "-{{{ rule_id }}}"'))).toContain(
      `${HOOK}:2:26 warning[unrendered-tag]`,
    );
  });

  test("that asks whether it has a parameter makes it optional", async () => {
    expect(await said(templated("other: a", { hook: 'if "pkgname" in data: pass' }))).toBe("");
    expect(await said(templated("other: a", { hook: "pass" }))).toContain("warning[undefined-name]");
  });
});

test.each([
  [
    '{{% if full_nmae == "Acme Linux" %}}a{{% endif %}}',
    ['"full_nmae" is undefined, so this comparison always comes out the same'],
  ],
  [
    '{{% if "Acme" in fulll_name %}}a{{% endif %}}',
    ['"fulll_name" is undefined, so this comparison always comes out the same'],
  ],
  ['{{% if of_another_product == "x" %}}a{{% endif %}}', []],
  ["chmod -R go-w {{{ left_empty }}}/", ['this has no value, so it prints the word "None"']],
])("a fix with %s warns of %j", async (line, expected) => {
  const { diagnostics } = await buildTree(
    makeTree({
      "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\nleft_empty:\n",
      "content/guide/foo/bash/shared.sh": `# platform = multi_platform_all\n${line}\n`,
    }),
  );
  expect(diagnostics.map(({ message }) => message)).toEqual(expected);
});
