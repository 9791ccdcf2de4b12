import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { buildStream, definition, errorsOf, fileCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const FOO = "content/guide/foo";
const BASH = `${FOO}/bash/shared.sh`;
const ANSIBLE = `${FOO}/ansible/shared.yml`;
const PROFILE = "products/acme/profiles/base.profile";
const VARIABLE = "content/guide/v.var";
const fix = (body) => `# platform = multi_platform_all\n${body}\n`;
const variable = (options) =>
  `title: V\ndescription: V\ntype: string\noptions:\n${Object.entries(options)
    .map(([selector, value]) => `  ${selector}: ${JSON.stringify(value)}\n`)
    .join("")}`;
const headlines = ({ messages }) => messages.split("\n").filter((line) => /^\S/.test(line));
const build = (files, options = {}) => buildTree(makeTree(files), options);

afterEach(() => void vi.unstubAllEnvs());

describe("a shell syntax error", () => {
  const NO_FI = 'this "if" has no "fi"';

  test("is reported where the author wrote it", async () => {
    const { messages } = await build({
      [BASH]: fix("# reboot = false\n{{# a\nb #}}\ntrue\n  if a; then b\nc"),
    });
    expect(messages).toBe(
      `${BASH}:6:3 error[shell-syntax]: Bash cannot parse this fix: ${NO_FI}\n    6 |   if a; then b\n      |   ^^`,
    );
  });

  test("in a template is one error, which names the macros and the rule behind it", async () => {
    const built = await build({
      "content/macros/outer.jinja": "{{% macro outer() %}}{{{ inner() }}}{{% endmacro %}}",
      "content/macros/inner.jinja": "{{% macro inner() %}}if a; then b{{% endmacro %}}",
      "content/templates/t/template.yml": "supported_languages: [bash]\n",
      "content/templates/t/bash.template": fix("echo {{{ rule_id }}}\n{{{ outer() }}}"),
      [`${FOO}/rule.yml`]: rule("template: {name: t}\n"),
      "content/guide/bar/rule.yml": rule("template: {name: t}\n"),
      [PROFILE]: profile(["foo", "bar"]),
    });
    expect(headlines(built)).toEqual([
      expect.stringMatching(/^content\/templates\/t\/bash.template:3:1 error\[shell-/),
    ]);
    expect(built.messages).toMatch(
      /at content.macros.outer.jinja:1:22\n.* at content.macros.inner.jinja:1:22/,
    );
    expect(built.messages).toMatch(/used at content\/guide\/\w+\/rule.yml:5/);
  });

  test("is found in a fix for an image", async () => {
    const file = `${FOO}/hummingbird/shared.sh`;
    const product = "product: acme\nfull_name: Acme Linux\nfix_languages: [hummingbird]\n";
    expect(await errorsOf({ "products/acme/product.yml": product, [file]: fix("if a; then b") })).toEqual([
      `${file}:2:1 error[shell-syntax]: Bash cannot parse this fix: ${NO_FI}`,
    ]);
  });

  test.each([
    ["", true],
    ["#!/bin/sh\n", true],
    ["#!/usr/bin/env bash\n", true],
    ["#!/usr/bin/python3\n", false],
    ["#!/bin/zsh\n", false],
  ])("in an SCE check that starts with %j: %s", async (shebang, isFound) => {
    const { messages } = await build({ [`${FOO}/sce/shared.sh`]: `${shebang}if a; then b\n` });
    expect(messages.includes(`Bash cannot parse this check: ${NO_FI}`)).toBe(isFound);
  });

  test("of a rule that is wanted only for its OVAL counts only with --strict", async () => {
    const root = makeTree({
      [`${FOO}/oval/shared.xml`]: definition("foo", '<extend_definition definition_ref="bar"/>'),
      "content/guide/bar/rule.yml": rule(),
      "content/guide/bar/oval/shared.xml": fileCheck("bar", "/bar"),
      "content/guide/bar/bash/shared.sh": fix("if a; then b"),
    });
    expect((await buildTree(root)).messages).toBe("");
    expect((await buildTree(root, { strict: true })).messages).toContain(
      "bar/bash/shared.sh:2:1 error[shell-syntax]",
    );
  });

  const PLATFORM = "content/applicability/p.yml";
  const guarded = (condition) => ({
    [PLATFORM]: `name: cpe:/a:p\ncheck_id: present\nbash_conditional: ${condition}\n`,
    "content/checks/present.xml": fileCheck("present", "/etc/passwd"),
    [`${FOO}/rule.yml`]: rule("platform: p\n"),
    [BASH]: fix("true"),
  });

  test.each([
    [
      '|\n  a &&\n  test "b',
      '5:8 error[shell-syntax]: Bash cannot parse this condition: this " is never closed',
    ],
    ["'a # why'", '3:20 error[shell-syntax]: this condition cannot be followed by "; then"'],
    [
      "'a; then :; fi; if b'",
      '3:23 error[shell-syntax]: Bash cannot parse this condition: unexpected token "then"',
    ],
  ])("in the condition %j is the platform's, if it guards a fix", async (condition, message) => {
    expect(await errorsOf(guarded(condition))).toEqual([`${PLATFORM}:${message}`]);
    expect((await build({ ...guarded(condition), [BASH]: null })).messages).toBe("");
  });

  test("is not made of a condition that ends with a semicolon", async () => {
    expect((await buildStream(guarded("'test -d /;'"))).fix("sh").text).toContain("if test -d /; then");
  });

  test.each([
    [
      "|\n      true\n      if a; then b",
      `9:7 error[shell-syntax]: Bash cannot parse this upgrade step: ${NO_FI}`,
    ],
    [
      "\n      bash: x=(bash-populate v)",
      '8:15 error[placeholder]: "(bash-populate v)" is no placeholder in an upgrade step',
    ],
    [
      "\n      bash: a\n      ansible: |\n        - name: x",
      "10:11 error[ansible-task]: this Ansible task names no module",
    ],
  ])("is found in the upgrade step %j", async (step, message) => {
    const file = "content/components/c.yml";
    const record = `  - id: moved\n    version: p\n    summary: Moved.\n    upgrade: ${step}\n    kind: config-moved\n`;
    const files = guarded("a\nansible_conditional: b");
    expect(await errorsOf({ ...files, [file]: `name: c\nrules: [foo]\nchangelog:\n${record}` })).toEqual([
      expect.stringContaining(`${file}:${message}`),
    ]);
  });
});

describe("without a usable Bash", () => {
  const broken = () => {
    const root = makeTree({ [BASH]: fix("if a; then b"), [`${FOO}/sce/shared.sh`]: "true\n" });
    // A file that has just been written is never taken to be unchanged.
    for (const path of ["", ...readdirSync(root, { recursive: true, encoding: "utf8" })])
      utimesSync(join(root, path), 1e9, 1e9);
    return root;
  };

  test("the build warns once, and the cache does not take that for a pass", async () => {
    const root = broken();
    vi.stubEnv("PATH", scratch());
    const blind = await buildTree(root);
    expect(headlines(blind)).toEqual([
      "warning[shell-unchecked]: the syntax of shell scripts is not checked: bash was not found",
    ]);
    expect(blind.ok).toBe(true);
    vi.unstubAllEnvs();
    expect((await buildTree(root)).messages).toContain("error[shell-syntax]");
  });

  test("one that refuses modern syntax is not believed", async () => {
    const dir = writeFiles(scratch(), { bash: "#!/bin/sh\nexit 2\n" });
    chmodSync(join(dir, "bash"), 0o755);
    vi.stubEnv("PATH", dir);
    expect(headlines(await buildTree(broken()))).toEqual([
      expect.stringMatching(/^warning.* older than 4.2$/),
    ]);
  });

  test("what Bash has passed before is not asked again", async () => {
    const root = makeTree({ [BASH]: fix("x='(bash-populate v)'"), [VARIABLE]: variable({ default: "a b" }) });
    await buildTree(root);
    writeFiles(root, { [PROFILE]: profile(["foo"], "status: draft\n") });
    vi.stubEnv("PATH", scratch());
    expect(await buildTree(root)).toMatchObject({ messages: "", products: [{ upToDate: false }] });
  });
});

describe("a value that does not stay data", () => {
  const withValue = (value, more = {}) => ({
    [BASH]: fix("true\nx='(bash-populate v)'"),
    [VARIABLE]: variable({ default: "a", odd: value }),
    ...more,
  });
  const CHOSEN = { [PROFILE]: profile(["foo", "v=odd"]) };

  test("is an error that names both places, if a profile chooses it", async () => {
    expect((await build(withValue("Don't", CHOSEN))).messages.split("\n")).toEqual([
      `${VARIABLE}:6:8 error[fix-value]: the option "odd" of "v" ends the single quotes, in the bash fix of "foo"`,
      `    6 |   odd: "Don't"`,
      "      |        ^^^^^^^",
      `  note: it is pasted as it is at ${BASH}:3:4`,
      `  note: the profile "base" chooses it (${PROFILE})`,
    ]);
  });

  test("is an error as the first option of a variable without a default", async () => {
    const built = await build(withValue("", { [VARIABLE]: variable({ first: "Don't", second: "a" }) }));
    expect(built).toMatchObject({ ok: false, messages: expect.stringContaining("it is the default value") });
  });

  test("is a warning if only a tailoring can bring it there", async () => {
    const other = { "products/acme/profiles/other.profile": profile(["v=odd"]) };
    const built = await build(withValue("Don't", other));
    expect(built).toMatchObject({ ok: true, messages: expect.stringContaining("but a tailoring can") });
  });

  test.each([
    ["rock'n'roll", "warning", "loses its quotes"],
    ["don't; isn't", "error", "ends the single quotes"],
    ["a'$(id)'b", "error", "ends the single quotes"],
  ])("with the pair of quotes in %j is a %s", async (value, severity, effect) => {
    expect(headlines(await build(withValue(value, CHOSEN)))).toEqual([
      expect.stringContaining(`${severity}[fix-value]: the option "odd" of "v" ${effect},`),
    ]);
  });

  test.each([
    ["bash/shared.sh", "[[ a == (bash-populate v) ]]", "b c", "breaks the syntax"],
    ["bash/shared.sh", "(bash-populate v) a", "done", "breaks the syntax"],
    ["bash/shared.sh", "x=$(bash-populate v)", "b", "becomes the name of a shell variable"],
    ["blueprint/shared.toml", 'a = "b=(blueprint-populate v)"', 'c"', "ends the double quotes"],
    [
      "blueprint/shared.toml",
      'a = "(blueprint-populate v)"',
      "\\s",
      "has a backslash that is no valid escape",
    ],
    ["kickstart/shared.cfg", "bootloader a=(kickstart-populate v)", "b\nc", "ends the line"],
    ["puppet/shared.pp", 'a { "(puppet-populate v)": }', "${b}", "is expanded"],
  ])("in %s, %j with %j %s", async (file, text, value, effect) => {
    const files = { [`${FOO}/${file}`]: fix(text), [VARIABLE]: variable({ default: value }) };
    expect(await errorsOf(files)).toEqual([expect.stringContaining(`"default" of "v" ${effect}`)]);
  });

  test("is seen through the wrapping of a guarded fix that turns on extglob", async () => {
    const files = withValue("Don't", {
      "content/applicability/p.yml": "name: cpe:/a:p\ncheck_id: present\nbash_conditional: a\n",
      [`${FOO}/rule.yml`]: rule("platform: p\n"),
      [BASH]: fix("shopt -s extglob\nls !(a) '(bash-populate v)'"),
    });
    expect((await buildStream(files)).messages).toContain("ends the single quotes");
  });

  describeWith(["oscap"], "in Ansible", () => {
    test.each(["a b", "it's", "^(a|b)$", "a: b", "a #b", "'a'", "[a]", "a\nb"])(
      "%j is a warning exactly if the scanner's playbook loses it",
      async (value) => {
        const { messages, stream } = await buildStream({
          [ANSIBLE]: fix("- (xccdf-var v)\n- ping:"),
          [VARIABLE]: variable({ default: value }),
        });
        const args = ["xccdf", "generate", "fix", "--fix-type", "ansible", "--profile", "base", stream];
        const { status, stdout } = spawnSync("oscap", args, { encoding: "utf8" });
        expect(status).toBe(0);
        let arrived;
        try {
          arrived = parse(stdout, { logLevel: "error" })[0].vars.v;
        } catch {
          arrived = undefined;
        }
        expect(messages.includes("warning[fix-value]")).toBe(arrived !== value);
      },
    );
  });
});

describe("a placeholder", () => {
  test.each([
    [
      "bash/shared.sh",
      "x='(ansible-populate v)'",
      '2:4 "(ansible-populate v)" is no placeholder in a fix in bash',
    ],
    ["bash/shared.sh", "echo (xccdf-var v)", '2:6 "(xccdf-var v)" is no placeholder in a fix in bash'],
    ["bash/shared.sh", "x='(bash-popualte v)'", '2:4 "(bash-popualte v)" is misspelt'],
    ["bash/shared.sh", "x='(bash_populate v)'", '2:4 "(bash_populate v)" is misspelt'],
    ["bash/shared.sh", "x='(bash-populate v )'", '2:4 "(bash-populate v )" is malformed or misplaced'],
    ["bash/shared.sh", "x='(bash-populate)'", '2:4 "(bash-populate)" is malformed or misplaced'],
    ["bash/shared.sh", "x='(bash-populate v'", '2:4 "(bash-populate v" is malformed or misplaced'],
    ["bash/shared.sh", "x='bash-populate v)'", '2:4 "bash-populate v)" is malformed or misplaced'],
    ["bash/shared.sh", "x='( bash-populate v)'", '2:4 "( bash-populate v)" is malformed or misplaced'],
    [
      "ansible/shared.yml",
      "- shell: (bash-populate v)",
      '2:10 "(bash-populate v)" is no placeholder in a fix in ansible',
    ],
    ["ansible/shared.yml", "- block:\n  - (xccdf-var v)", '3:5 "(xccdf-var v)" is malformed or misplaced'],
    ["ansible/shared.yml", "- (xcddf-var v)", '2:3 "(xcddf-var v)" is misspelt'],
    [
      "kubernetes/shared.yml",
      "a: (kubernetes-populate v)",
      '2:4 "(kubernetes-populate v)" is no placeholder in a fix in kubernetes',
    ],
    ["sce/shared.sh", "x='(bash-populate v)'", '2:4 "(bash-populate v)" is no placeholder in an SCE check'],
  ])("in %s, %j is an error", async (file, text, message) => {
    const errors = await errorsOf({ [`${FOO}/${file}`]: fix(text), [VARIABLE]: variable({ default: "a" }) });
    expect(errors).toEqual([
      `${FOO}/${file}:${message.replace(" ", " error[placeholder]: ")}, and would stay as text`,
    ]);
  });

  test("is not seen in a comment, or in a command with a similar name", async () => {
    const script =
      "a # as (ansible-populate v)\nx=$(db-populate users)\n(ansible-pull x)\necho '(re-populate it)'\nbash_populate y";
    const tasks = "# as (bash-populate v)\n- debug: {msg: '{{ (xccdf_var | int) }}'}";
    expect((await build({ [BASH]: fix(script), [ANSIBLE]: fix(tasks) })).messages).toBe("");
  });
});

describeWith(["ansible"], "an Ansible task", () => {
  test.each([
    ["- ping:\n- just text", "3:3 an Ansible task must be a mapping"],
    ["- block:\n  - [ping]", "3:5 an Ansible task must be a mapping"],
    ["- block: {ping: {}}", '2:10 "block" must be a list of tasks'],
    ["- name: x\n- ping:", "2:3 this Ansible task names no module"],
  ])("that Ansible refuses is an error: %j", async (text, message) => {
    expect(await errorsOf({ [ANSIBLE]: fix(text) })).toEqual([
      expect.stringContaining(`${ANSIBLE}:${message.replace(" ", " error[ansible-task]: ")}`),
    ]);
    const cwd = writeFiles(scratch(), { "play.yml": JSON.stringify([{ hosts: "all", tasks: parse(text) }]) });
    const { status } = spawnSync("ansible-playbook", ["--syntax-check", "play.yml"], {
      cwd,
      stdio: "ignore",
    });
    expect(status).toBe(4);
  });
});

test.each([
  ["a: {{.v}}\n---\nb: data:,{{ c%20d }}", undefined],
  ["{{ range $x := .v }}\n- {{ $x }}\n{{ end }}", undefined],
  ["a: {{.v}}\n---\nb: c\nd", "5:1 warning[yaml]: this kubernetes fix is not YAML"],
])("the Kubernetes fix %j gives %s", async (text, message) => {
  const built = await build({ [`${FOO}/kubernetes/shared.yml`]: fix(text) });
  expect(headlines(built)).toEqual(message ? [expect.stringContaining(message)] : []);
});
