import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { render, Template } from "../../../src/syntax/jinja/index.ts";
import { describeWith } from "../../support/tools.ts";
import { environment, place } from "./fixture.ts";

const CONTEXT = {
  rule_id: "foo",
  site: { path: "/srv", off: "no" },
  users: [{ name: "a", admin: "false" }],
  flag: "false",
  on: "true",
  real: true,
};

function watched(source, { macros = "", files = {}, writesJinja = false } = {}) {
  const env = environment({ macros: { "m.jinja": macros }, files });
  const found = [];
  const watcher = {
    writesJinja,
    supplies: (name, isCall) => name in CONTEXT || (isCall && env.macros.find(name) !== undefined),
    // Whether a name is a misspelling is for the watcher to judge, and is tested with the build.
    suspect: (suspicion) =>
      suspicion.onlyIfMisspelt ||
      found.push({ ...suspicion, ...suspicion.locate().cause, use: suspicion.locate().use }),
  };
  const template = new Template(source, "f");
  expect(render(template, env, CONTEXT, watcher)).toBe(render(template, env, CONTEXT));
  return found;
}

/** In a case, "»" marks each place that must be reported, and no other place may be. */
function expectMarked(kind, marked, options = {}) {
  const source = marked.replaceAll("»", "");
  const expected = [...marked.matchAll(/»/g)].map(({ index }, count) => `${kind} f:1:${index - count + 1}`);
  expect(watched(source, options).map((found) => `${found.kind} ${place(found.at)}`)).toEqual(expected);
}

const USED = [
  "{{{ »dir }}}",
  "{{{ »site.pth }}} {{{ »site['pth'] }}} {{{ »users[3] }}}",
  "{{{ »dir | upper }}} {{{ »dirs | join(' ') }}} {{{ »dirs | sort | length }}}",
  "{{{ ['a', »dir] | join }}} {{{ ['a'] | join(»sep) }}} {{{ 'a' | replace('a', »b) }}}",
  "{{{ users | »join(',', attribute='nme') }}}",
  "{{{ users | map(attribute='nme') | »join }}}",
  "{{{ [»dir] | map('upper') | list }}}",
  "{{{ '/' ~ »dir ~ '/' }}}",
  "{{{ '%s/' % »dir }}} {{{ '%s%s' % ('a', »b) }}} {{{ '%(k)s' % {'k': »c} }}}",
  "{{{ '%s' | format(»dir) }}} {{{ '{}'.format(»b) }}} {{{ '{k}'.format(k=»c) }}}",
  "{{% set a = »dir %}}{{% set b = a %}}{{{ b }}}",
  "{{% with a = »dir %}}{{{ a }}}{{% endwith %}}",
  "{{% set ns = namespace(a=»dir) %}}{{{ ns.a }}}",
  "{{% set a %}}{{{ »dir }}}{{% endset %}}{{{ a }}}",
  "{{% for a in »dirs %}}{{% endfor %}}",
  "{{% for a in [1, 2] %}}{{{ »dir }}}{{% endfor %}}",
  "{{% for a in [»dir] %}}{{{ a }}}{{% endfor %}}",
  "{{% macro m(a) %}}{{{ a }}}{{% endmacro %}}{{{ m(»dir) }}}{{{ m(a=»b) }}}{{{ »m() }}}",
  "{{% macro m(a=»dir) %}}{{{ a }}}{{% endmacro %}}{{{ m() }}}",
  "{{{ a or »b }}} {{{ c | default(»d) }}} {{{ »e if real else 1 }}} {{{ real and »f }}}",
  "{{{ ('/' ~ »dir) or 'a' }}}",
  "{{% if dir %}}a{{% endif %}}{{{ »dir }}}",
  "{{% if false %}}{{% set dir = '/x' %}}{{% endif %}}{{{ »dir }}}/",
];

const ONLY_TESTED = [
  "{{% if dir %}}{{{ dir }}}{{% elif not dir and site.pth %}}{{% endif %}}",
  "{{{ dir is defined }}} {{{ dir == 'a' }}} {{{ site.pth is string }}}",
  "{{{ dir | default('/') }}} {{{ site.pth | d('') | upper }}} {{{ dir or '/' }}}",
  "{{% set a = dir %}}{{% macro m(b) %}}{{{ b | default('') }}}{{% endmacro %}}{{{ m(a) }}}{{{ m() }}}",
  "{{{ {'a': dir} | xmlattr }}}",
  "{{{ users | map(attribute='nme') | map('default', '') | join }}}",
];

/** Jinja2 makes text of these, or iterates over them, but the author has allowed for that. */
const ALLOWED_FOR = [
  "{{{ 'a' if dir }}} {{{ ('a' if dir) | upper }}} {{{ dir and dir ~ '/' }}}",
  "{{% if dir | lower == 'a' or dirs | length > 0 or 'a' in dirs %}}{{% endif %}}",
  "{{{ dir | trim | default('/', true) }}} {{{ (dir | trim) or '/' }}}",
  "{{% if false %}}{{% set verbose = '-v ' %}}{{% endif %}}rm {{{ verbose }}}x",
  "{{% if site.mode %}}chmod{{% endif %}} {{{ site.mode }}}",
];

describe("an undefined name", () => {
  test.each([...USED, ...ONLY_TESTED, ...ALLOWED_FOR])("%s", (source) =>
    expectMarked("undefined-name", source),
  );

  test("is traced through the calls that pass it on", () => {
    const macros =
      "{{% macro a(x) %}}{{{ b(x) }}}{{% endmacro %}}\n{{% macro b(y) %}}{{{ y }}}{{% endmacro %}}";
    const [{ at, use, unknown }] = watched("{{% set dirs = 1 %}}{{{ a(dir) }}}", { macros });
    expect([place(at), place(use.at)]).toEqual(["f:1:27", "m.jinja:2:19"]);
    expect(use.calls.map((call) => `${call.macro} ${place(call)}`)).toEqual(["a f:1:25", "b m.jinja:1:23"]);
    expect(unknown).toEqual({ name: "dir", known: ["dirs"], global: true });
  });

  test("in an included file names the include", () => {
    const [{ at, calls }] = watched("{{% include 'part' %}}", { files: { part: "{{{ dir }}}" } });
    expect([place(at), calls[0].macro]).toEqual(["part:1:5", "part"]);
  });

  test("is found in a list that holds itself", () => {
    const source = "{{% set a = [»dir] %}}{{% set _ = a.append(a) %}}{{{ '%(k)s' % {'k': 1, 'l': a} }}}";
    expectMarked("undefined-name", source);
  });
});

describeWith(["jinja2"], "Jinja2", () => {
  test("uses an undefined value in just the cases that are reported", () => {
    const script = `
import jinja2, json, sys
class Counted(jinja2.Undefined):
    uses = 0
    def __str__(self):
        Counted.uses += 1
        return ""
    def __iter__(self):
        Counted.uses += 1
        return iter(())
env = jinja2.Environment("{{%", "%}}", "{{{", "}}}", "{{#", "#}}", undefined=Counted)
context, sources = json.load(sys.stdin)
def is_used(source):
    Counted.uses = 0
    env.from_string(source).render(context)
    return Counted.uses > 0
print(json.dumps([source for source in sources if is_used(source)]))`;
    const sources = [...USED, ...ONLY_TESTED].map((source) => source.replaceAll("»", ""));
    const input = JSON.stringify([CONTEXT, sources]);
    const used = JSON.parse(execFileSync("/usr/bin/python3", ["-c", script], { input, encoding: "utf8" }));
    expect(sources.filter((source) => watched(source).length > 0)).toEqual(used);
  });
});

describe("a boolean that is text", () => {
  test.each([
    "{{% if »flag %}}a{{% endif %}}",
    "{{% if not on %}}{{% elif »site.off %}}{{% endif %}}",
    "{{{ 'a' if »flag else 'b' }}} {{{ not »flag }}}",
    "{{% if »flag and real %}}{{% endif %}}{{% if real and »flag %}}{{% endif %}}",
    "{{% if dir or »flag or real %}}{{% endif %}}",
    "{{{ »flag or 'a' }}} {{{ »flag | default('a', true) }}} {{{ »flag | d('a', boolean=true) }}}",
    "{{% if »flag | default(false) %}}{{% endif %}}{{% if »site.get('off') %}}{{% endif %}}",
    "{{% for user in users if »user.admin %}}{{{ user.name }}}{{% endfor %}}",
    "{{{ »users | selectattr('admin') | list }}} {{{ »[flag] | reject | list }}}",
    "{{{ »users | selectattr('admin', 'eq', false) | list }}} {{{ »[on] | select('true') | list }}}",
    "{{{ »flag == false }}} {{{ true != »on }}} {{{ »on in [true, 1] }}}",
    "{{{ »on is true }}} {{{ »flag is not false }}} {{{ »flag is sameas false }}}",
    "{{{ 'yes' if »flag == false else 'no' }}}",
    "{{% if rule_id == 'no' or »flag == false %}}{{% endif %}}",
    "{{{ »real == 'true' }}}",
    "{{% macro m(a) %}}{{% if a %}}{{% endif %}}{{% endmacro %}}{{{ m(»'off') }}}{{{ m(a=»'False') }}}",
    "{{% macro m(a) %}}{{% if »a %}}{{% endif %}}{{% endmacro %}}{{{ m(flag) }}}",
    "{{% if »flag %}}{{{ 'the flag' }}}{{% endif %}}{{{ flag }}}",

    "{{% if on and flag == 'false' and flag | lower != 'true' %}}{{% endif %}}",
    "{{% if flag and flag != 'false' %}}{{% endif %}}",
    "{{{ on == true or on == 'true' }}} {{{ on in [true, 'true'] }}} {{{ real == 'true' or real is true }}}",
    "{{{ (not real) == 'true' }}} {{{ flag | default('a') }}} {{{ rule_id == false }}}",
    "{{% if site.off %}}PermitRootLogin {{{ site.off }}}{{% endif %}}{{{ ' ' ~ flag if flag }}}",
    "{{% if not flag %}}{{% set flag = 'yes' %}}{{% endif %}}",
  ])("%s", (source) => expectMarked("boolean-text", source));
});

describe("a tag that is not run", () => {
  const macros = "{{% macro m(a) %}}{{{ a | upper | escape_regex }}}{{% endmacro %}}";

  test.each([
    '{{{ "echo »{{{ rule_id }}}" }}}',
    '{{{ "»{{% if a %}} »{{# b #}}" }}}',
    '{{% set a = "/»{{{ site.path }}}" %}}{{{ m(a) }}}',
    "echo »{{ rule_id }} »{{ site.path | upper }} »{{ m('a') }} »{{ dir }}}",
    "{{% for a in [1] %}}»{{ a }}{{% endfor %}}",
    "»{% if a %} »{%- endif %}} »{# note #}",
    "»{{# one #} echo {{# two #}}",
    "»{{# one }} echo {{# two #}}",

    '{{% raw %}}{{{ a }}} {{ rule_id }} {% if a %}{{% endraw %}} {{{ "{{{" }}} a {{{ "}}}" }}}',
    '{{{ "{{{ a }}}" | replace("{{{ a }}}", "b") }}} {{{ "{{{{ a }}}}".format() }}} {{{ "{{ a }}" }}}',
    "docker inspect -f '{{json .State}} {{ .rule_id }} {{ end }}' ${#a[@]} ${a%%b} date +{%d%}",
    "{{# as in {{{ a }}}, or {{# #}}",
  ])("%s", (source) => expectMarked("unrendered-tag", source, { macros }));

  test.each([
    "name: '»{{ rule_id }}'",
    "name: '»{% if rule_id == 1 %}a{% endif %}'",
    "name: '{{ result.rc }} {% if a %}b{% endif %} {# c #}' {a: {{ b }}}",
    "{register: site, name: '{{ site.rc }}'}",
    "{{% set a = 1 %}}{set_fact: {a: {{{ a }}} }, name: '{{ a }}'}",
    "{{% for item in [1] %}}name: '{{ item }}'{{% endfor %}}",
  ])("in Ansible: %s", (source) => expectMarked("unrendered-tag", source, { writesJinja: true }));
});
