/** A tree whose files follow from a few choices, so that an edit is the change of one choice. */
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileCheck, variable } from "../../support/stream.ts";
import { profile, rule, writeFiles } from "../../support/tree.ts";

const fix = (body) => `# platform = multi_platform_all\n${body}\n`;
const policy = (rules) =>
  `id: p\ntitle: P\nreference_type: nist\ncontrols:\n  - {id: AC-1, rules: [${rules}]}\n`;
const say = (body) => `{{% macro say(x) %}}${body}{{% endmacro %}}`;

/** The choices within one rule. The first of each is where it starts. Some break the tree. */
const WITHIN_A_RULE = {
  title: ["A rule", "A rulf", "Ünï & <more>", "On {{{ full_name }}}"],
  description: [
    "What.",
    "Some <tt>more</tt> text.",
    'Set <sub idref="var_x"/>.',
    'Set <sub idref="var_y"/>.',
    "<b>open",
  ],
  manualCheck: ["", "ocil: Look.\nocil_clause: it is off\n", "ocil: Look again.\n"],
  severity: ["low", "high"],
  linesAbove: ["", "# one\n", "# one\n\n# two\n"],
  warning: ["rationale: Twice.\n", ""],
  bash: [
    "echo one",
    "echo two",
    '{{{ say("it") }}}',
    "x='(bash-populate var_x)'\necho \"$x\"",
    "y='(bash-populate var_y)'\necho \"$y\"",
    "if true; then",
    "x='(bash-populate var_unknown)'",
    null,
  ],
  ansible: [
    null,
    "- name: One\n  ansible.builtin.command: one",
    '- (xccdf-var var_y)\n- name: Two\n  ansible.builtin.command: "two {{ var_y }}"',
    "- name: [",
  ],
  pattern: ["^a$", "^b$", "^longer\\s+&lt;one$", "^(open"],
  sharedObject: ["/same", null, "/other"],
};

const RULES = ["foo", "qux"];

const ELSEWHERE = {
  macro: [say("echo {{{ x }}} {{{ shell }}}"), say("printf {{{ x }}}"), say("{{% if %}}")],
  laterMacro: [null, say("later {{{ x }}}")],
  template: ["{{{ say(WORD) }}}", "true {{{ WORD }}}{{{ extra }}}"],
  properties: ["shell: sh, extra: ''", "shell: ksh, extra: ''", "shell: sh, extra: '!'", "shell: sh"],
  control: ["bar, baz", "bar", "bar, foo, var_x=strict"],
  productFix: [null, fix("echo mine")],
  ownFix: [null, fix("echo own"), fix("echo (bash-populate var_x)")],
  baz: ["baz", "zab", null],
  group: ["G", "H"],
  value: ["5", "6"],
  product: ["full_name: Acme Linux", "full_name: Acme 2\nshell: dash"],
  profile: [null, profile(["foo"])],
  version: ["1.0.0", "1.2.3"],
  layer: ["../one", "../two", "../current"],
  layerLink: ["one", "two"],
  lowerTitle: ["Low", "Lower"],
  override: [null, "severity: high"],
  folderLink: ["a", "b", "nowhere"],
  fileLink: ["a", "b"],
  linkedText: ["x", "y"],
};

const HOOKS = {
  hook: ["", "h"],
  module: ["m", "n"],
  dataAtImport: ["1", "2"],
  dataKept: ["3", "4"],
  dataOutside: ["5", "6", null],
  listed: [null, "a", ".b", "c.bak"],
  lookedFor: [null, ""],
  optionalModule: [null, "WORD = 'o'"],
};

const HOOK = `
import os, words
try:
    from optional import WORD
except ImportError:
    WORD = ""
def preprocess(data, lang):
    seen = [words.AT_IMPORT, words.kept(), WORD, str(os.path.exists("flag")), *sorted(os.listdir("listed"))]
    return {"word": data["word"] + "".join(seen) + open("../outside.txt").read() + SUFFIX}
`;

const MODULE = `
import functools
AT_IMPORT = open("at-import.txt").read()
kept = functools.lru_cache(None)(lambda: open("kept.txt").read() + MARK)
`;

/** The options of each choice, in groups that are edited equally often. */
export function choicesOf({ hooks }) {
  const ofRule = (id) =>
    Object.fromEntries(Object.entries(WITHIN_A_RULE).map(([name, options]) => [`${id}.${name}`, options]));
  return [...RULES.map(ofRule), ELSEWHERE, ...(hooks ? [HOOKS] : [])];
}

function ruleFiles(id, chosen) {
  const of = (name) => chosen[`${id}.${name}`];
  const dir = `top/content/guide/${id}`;
  const shared = of("sharedObject");
  return {
    [`${dir}/rule.yml`]:
      `${of("linesAbove")}title: '${of("title")}'\ndescription: |-\n  ${of("description")}\n` +
      `${of("manualCheck")}rationale: Why.\nseverity: ${of("severity")}\n${of("warning")}`,
    [`${dir}/bash/shared.sh`]: of("bash") && fix(of("linesAbove") + of("bash")),
    [`${dir}/ansible/shared.yml`]: of("ansible") && fix(of("ansible")),
    [`${dir}/oval/shared.xml`]: `<def-group>
      <definition class="compliance" id="${id}" version="1">
        <metadata><title>T</title><description>D</description></metadata>
        <criteria><criterion test_ref="t_${id}"/>${shared ? `<criterion test_ref="u_${id}"/>` : ""}</criteria>
      </definition>
      <ind:textfilecontent54_test id="t_${id}" check="all" comment="c" version="1">
        <ind:object object_ref="o_${id}"/>
      </ind:textfilecontent54_test>
      <ind:textfilecontent54_object id="o_${id}" version="1">
        <ind:filepath>/etc/${id}</ind:filepath>
        <ind:pattern operation="pattern match">${of("pattern")}</ind:pattern>
        <ind:instance datatype="int">1</ind:instance>
      </ind:textfilecontent54_object>
      ${
        shared
          ? `<unix:file_test id="u_${id}" check="all" comment="c" version="1"><unix:object object_ref="o_both"/></unix:file_test>
            <unix:file_object id="o_both" version="1"><unix:filepath>${shared}</unix:filepath></unix:file_object>`
          : ""
      }
    </def-group>`,
  };
}

function hookFiles(chosen) {
  return {
    "top/content/templates/t/template.py": `SUFFIX = "${chosen.hook}"${HOOK}`,
    "top/words.py": `MARK = "${chosen.module}"${MODULE}`,
    "top/at-import.txt": chosen.dataAtImport,
    "top/kept.txt": chosen.dataKept,
    "outside.txt": chosen.dataOutside,
    "top/listed/always": "",
    ...(chosen.listed && { [`top/listed/${chosen.listed}`]: "" }),
    "top/flag": chosen.lookedFor,
    "top/optional.py": chosen.optionalModule,
  };
}

/** The tree `top`, and what lies beside it. A path is a text, a `{ link }`, or null if it is not there. */
export function filesOf(chosen) {
  const templated = (word) => word && rule(`template: {name: t, vars: {word: ${word}}}`);
  return {
    "top/content.yml": `version: ${chosen.version}\nextends: ${chosen.layer}\n`,
    "top/products/acme/product.yml": `product: acme\n${chosen.product}\n`,
    "top/products/acme/profiles/base.profile": profile(["p:all", ...RULES, "low", "linked"]),
    "top/products/acme/profiles/more.profile": chosen.profile,
    "top/products/other/product.yml": "product: other\nfull_name: Other Linux\nshell: zsh\n",
    "top/products/other/profiles/base.profile": profile(["p:all", "qux"]),
    "top/controls/p.yml": policy(chosen.control),
    "top/content/properties/a.yml": `default: {${chosen.properties}}`,
    "top/content/macros/b.jinja": chosen.macro,
    "top/content/macros/c.jinja": chosen.laterMacro,
    "top/content/templates/t/template.yml": "supported_languages: [bash, oval]",
    "top/content/templates/t/bash.template": fix(chosen.template),
    "top/content/templates/t/oval.template": fileCheck("{{{ rule_id }}}", "/{{{ WORD }}}"),
    "top/content/guide/foo/bash/acme.sh": chosen.productFix,
    "top/content/guide/g/group.yml": `title: ${chosen.group}`,
    "top/content/guide/g/var_x.var": variable().replace("5", chosen.value),
    "top/content/guide/g/var_y.var": variable(),
    "top/content/guide/g/bar/rule.yml": templated("bar"),
    "top/content/guide/g/bar/bash/shared.sh": chosen.ownFix,
    "top/content/guide/g/baz/rule.yml": templated(chosen.baz),
    ...Object.assign({}, ...RULES.map((id) => ruleFiles(id, chosen))),

    "one/content.yml": "version: 1.0.0",
    "one/content/guide/low/rule.yml": rule().replace("A rule", chosen.lowerTitle),
    "two/content.yml": "version: 1.0.0",
    "two/content/guide/low/rule.yml": rule(),
    current: { link: chosen.layerLink },
    "top/content/guide/low/rule.yml": chosen.override,

    "top/content/guide/linked/rule.yml": rule(),
    "top/content/guide/linked/oval": { link: `../../../../targets/${chosen.folderLink}` },
    "top/content/guide/linked/bash/shared.sh": { link: `../../../../../targets/${chosen.fileLink}.sh` },
    "targets/a/shared.xml": fileCheck("linked", `/a${chosen.linkedText}`),
    "targets/b/shared.xml": fileCheck("linked", "/b"),
    "targets/a.sh": fix(`echo a${chosen.linkedText}`),
    "targets/b.sh": fix("echo b"),

    ...("hook" in chosen && hookFiles(chosen)),
  };
}

/** Touches only the paths that differ. A folder goes with its last file. */
export function applyEdit(dir, before, after) {
  for (const path of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [was, is] = [before[path] ?? null, after[path] ?? null];
    if (JSON.stringify(was) === JSON.stringify(is)) continue;
    if (is === null) {
      const isLast = !Object.keys(after).some(
        (other) => after[other] !== null && other.startsWith(`${dirname(path)}/`),
      );
      writeFiles(dir, { [isLast && path.includes("/") ? dirname(path) : path]: null });
    } else if (typeof is === "object") {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      rmSync(join(dir, path), { force: true });
      symlinkSync(is.link, join(dir, path));
    } else writeFiles(dir, { [path]: is });
  }
}
